package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"time"
)

// The ways in which values can be unreadable, besides a MismatchError.
var (
	ErrDamaged  = errors.New("the values are damaged")
	ErrTooLarge = errors.New("the values need too much memory")
)

// maxDepth is far beyond any real nesting, and keeps a damaged file from exhausting the stack.
const maxDepth = 100

// Decode reads what Encode wrote in the given layout, and takes no more than about memory bytes for it.
func Decode[T any](layout Layout, content []byte, memory int64) (*T, error) {
	goal := reflect.TypeFor[T]()
	p, err := planner{layout, map[pairing]*plan{}}.match(0, goal, goal.Name(), 0)
	if err != nil {
		return nil, err
	}
	value, d := new(T), decoder{rest: content, memory: memory}
	d.value(p, reflect.ValueOf(value).Elem(), 0)
	d.require(len(d.rest) == 0, "there is more than the layout describes")
	if d.err != nil {
		return nil, d.err
	}
	return value, nil
}

// decoder keeps its first error, and reads zeros after it.
type decoder struct {
	rest   []byte
	memory int64
	err    error
}

func (d *decoder) require(sound bool, fault string) bool {
	if !sound && d.err == nil {
		d.err, d.rest = fmt.Errorf("%w: %s", ErrDamaged, fault), nil
	}
	return d.err == nil
}

func (d *decoder) take(n int) []byte {
	if !d.require(n <= len(d.rest), "they end too soon") {
		return make([]byte, n)
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

func varint[N int64 | uint64](d *decoder, read func([]byte) (N, int)) N {
	n, size := read(d.rest)
	if !d.require(size > 0, "a whole number is unreadable") {
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *decoder) flag() bool {
	n := varint(d, binary.Uvarint)
	return d.require(n <= 1, "a flag is neither set nor clear") && n == 1
}

func (d *decoder) reserve(bytes int64) bool {
	if d.memory -= bytes; d.memory < 0 && d.err == nil {
		d.err, d.rest = ErrTooLarge, nil
	}
	return d.err == nil
}

// count reads a length, and checks it before any memory is taken for it. It is not present for nil.
func (d *decoder) count(each uintptr) (n int, present bool) {
	stored := varint(d, binary.Uvarint)
	if stored == 0 || !d.require(stored-1 <= uint64(len(d.rest)), "a list is longer than what remains") ||
		!d.reserve(int64(stored-1)*int64(each)) {
		return 0, false
	}
	return int(stored - 1), true
}

func (d *decoder) text() []byte {
	n, _ := d.count(1)
	return d.take(n)
}

func (d *decoder) value(p *plan, v reflect.Value, depth int) {
	if !d.require(depth <= maxDepth, "they are nested too deeply") {
		return
	}
	switch p.kind {
	case flag:
		v.SetBool(d.flag())
	case integer:
		n := varint(d, binary.Varint)
		d.require(!v.OverflowInt(n), "a whole number is out of range")
		v.SetInt(n)
	case natural:
		n := varint(d, binary.Uvarint)
		d.require(!v.OverflowUint(n), "a whole number is out of range")
		v.SetUint(n)
	case single:
		v.SetFloat(float64(math.Float32frombits(binary.LittleEndian.Uint32(d.take(4)))))
	case double:
		v.SetFloat(math.Float64frombits(binary.LittleEndian.Uint64(d.take(8))))
	case text:
		v.SetString(string(d.text()))
	case instant:
		when, _ := reflect.TypeAssert[*time.Time](v.Addr())
		d.require(when.UnmarshalBinary(d.text()) == nil, "a date is unreadable")
	case list:
		d.list(p.of, v, depth+1)
	case table:
		d.table(p.of, v, depth+1)
	case optional:
		if d.flag() && d.reserve(int64(v.Type().Elem().Size())) {
			v.Set(reflect.New(v.Type().Elem()))
			d.value(p.of, v.Elem(), depth+1)
		}
	case record:
		for _, field := range p.fields {
			d.value(field.plan, v.Field(field.index), depth+1)
		}
	}
}

func (d *decoder) list(element *plan, v reflect.Value, depth int) {
	n, present := d.count(v.Type().Elem().Size())
	if present && v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), n, n))
	}
	if d.require(n == v.Len(), "a list has the wrong length") {
		for i := range n {
			d.value(element, v.Index(i), depth)
		}
	}
}

func (d *decoder) table(element *plan, v reflect.Value, depth int) {
	n, present := d.count(v.Type().Elem().Size())
	if present {
		v.Set(reflect.MakeMap(v.Type()))
	}
	for i := 0; i < n && d.err == nil; i++ {
		key := reflect.ValueOf(string(d.text())).Convert(v.Type().Key())
		item := reflect.New(v.Type().Elem()).Elem()
		d.value(element, item, depth)
		v.SetMapIndex(key, item)
	}
}
