package codec

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"
)

// Encode writes a value in the layout that Describe gives for T. Equal values give equal bytes.
// It returns the memory that Decode will ask to hold the value.
func Encode[T any](w io.Writer, value *T) (memory int64, err error) {
	if _, err := Describe[T](); err != nil {
		return 0, err
	}
	e := encoder{w: bufio.NewWriterSize(w, 1<<16)}
	e.value(reflect.ValueOf(value).Elem())
	if e.err != nil {
		return 0, e.err
	}
	return e.memory, e.w.Flush()
}

// encoder leaves errors of writing to the buffer, which keeps the first until Flush.
type encoder struct {
	w       *bufio.Writer
	scratch [binary.MaxVarintLen64]byte
	memory  int64
	err     error
}

func (e *encoder) put(b []byte) { _, _ = e.w.Write(b) }

func (e *encoder) natural(n uint64) { e.put(binary.AppendUvarint(e.scratch[:0], n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.natural(1)
	} else {
		e.natural(0)
	}
}

func (e *encoder) count(n int, each uintptr) {
	e.natural(uint64(n) + 1)
	e.memory += int64(n) * int64(each)
}

func (e *encoder) text(s string) {
	e.count(len(s), 1)
	_, _ = e.w.WriteString(s)
}

func (e *encoder) value(v reflect.Value) {
	switch kindOf(v.Type()) {
	case flag:
		e.flag(v.Bool())
	case integer:
		e.put(binary.AppendVarint(e.scratch[:0], v.Int()))
	case natural:
		e.natural(v.Uint())
	case single:
		e.put(binary.LittleEndian.AppendUint32(e.scratch[:0], math.Float32bits(float32(v.Float()))))
	case double:
		e.put(binary.LittleEndian.AppendUint64(e.scratch[:0], math.Float64bits(v.Float())))
	case text:
		e.text(v.String())
	case instant:
		when, _ := reflect.TypeAssert[time.Time](v)
		form, err := when.MarshalBinary()
		if err != nil {
			e.err = err
		}
		e.text(string(form))
	case list:
		e.list(v)
	case table:
		e.table(v)
	case optional:
		if e.flag(!v.IsNil()); !v.IsNil() {
			e.memory += int64(v.Type().Elem().Size())
			e.value(v.Elem())
		}
	case record:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	}
}

func (e *encoder) list(v reflect.Value) {
	if v.Kind() == reflect.Slice && v.IsNil() {
		e.natural(0)
		return
	}
	e.count(v.Len(), v.Type().Elem().Size())
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

func (e *encoder) table(v reflect.Value) {
	if v.IsNil() {
		e.natural(0)
		return
	}
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	e.count(len(keys), v.Type().Elem().Size())
	for _, key := range keys {
		e.text(key.String())
		e.value(v.MapIndex(key))
	}
}
