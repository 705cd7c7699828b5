// Package codec writes plain Go data compactly and reads it back bit for bit, NaN and nil included.
//
// The values are written without names, and a Layout that is kept beside them says what they are. A reader
// matches the layout to its own types by field name. A field that only the reader has stays zero; one that only
// the layout has is an error. That is the difference from encoding/gob, which drops such a field in silence.
package codec

import (
	"fmt"
	"reflect"
	"time"
)

// Layout describes a type and all those inside it. The first entry is the outermost.
type Layout []Type

// Type is one entry of a Layout. It refers to others by their index.
type Type struct {
	Kind Kind `json:"kind"`
	// Of is the element of a list, map or optional.
	Of     int     `json:"of,omitempty"`
	Fields []Field `json:"fields,omitempty"`
}

// Field is one field of a record.
type Field struct {
	Name string `json:"name"`
	Type int    `json:"type"`
}

// Kind says how a value is written. A count is an unsigned varint: 0 for nil, or else the length plus one.
type Kind string

const (
	flag     Kind = "flag"     // a byte, 0 or 1
	integer  Kind = "integer"  // a signed varint
	natural  Kind = "natural"  // an unsigned varint
	single   Kind = "float32"  // IEEE 754, little-endian
	double   Kind = "float64"  // IEEE 754, little-endian
	text     Kind = "text"     // a count, and that many bytes
	instant  Kind = "time"     // text that holds time.Time's binary form
	list     Kind = "list"     // a count, and that many values
	table    Kind = "map"      // a count, and that many pairs of text and value, in order of the text
	optional Kind = "optional" // a flag, and the value if it is set
	record   Kind = "record"   // the fields, in the layout's order
)

var timeType = reflect.TypeFor[time.Time]()

// kindOf returns "" for a type that is not plain data.
func kindOf(t reflect.Type) Kind {
	switch t.Kind() {
	case reflect.Bool:
		return flag
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return integer
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return natural
	case reflect.Float32:
		return single
	case reflect.Float64:
		return double
	case reflect.String:
		return text
	case reflect.Slice, reflect.Array:
		return list
	case reflect.Pointer:
		return optional
	case reflect.Map:
		if t.Key().Kind() == reflect.String {
			return table
		}
	case reflect.Struct:
		if t == timeType {
			return instant
		}
		return record
	}
	return ""
}

// Describe returns the layout of T, or names the part of it that could not be saved.
func Describe[T any]() (Layout, error) {
	d := describer{seen: map[reflect.Type]int{}}
	_, err := d.add(reflect.TypeFor[T]())
	return d.layout, err
}

type describer struct {
	layout Layout
	seen   map[reflect.Type]int
}

func (d *describer) add(t reflect.Type) (index int, err error) {
	if index, ok := d.seen[t]; ok {
		return index, nil
	}
	index, entry := len(d.layout), Type{Kind: kindOf(t)}
	d.seen[t] = index
	d.layout = append(d.layout, entry)
	switch entry.Kind {
	case "":
		err = fmt.Errorf("%v is not plain data", t)
	case list, table, optional:
		entry.Of, err = d.add(t.Elem())
	case record:
		entry.Fields, err = d.fields(t)
	}
	d.layout[index] = entry
	return index, err
}

func (d *describer) fields(t reflect.Type) ([]Field, error) {
	var fields []Field
	for field := range t.Fields() {
		if !field.IsExported() {
			return nil, fmt.Errorf("%v.%s is not exported, so it would be lost", t, field.Name)
		}
		index, err := d.add(field.Type)
		if err != nil {
			return nil, fmt.Errorf("in %v.%s: %w", t, field.Name, err)
		}
		fields = append(fields, Field{field.Name, index})
	}
	return fields, nil
}
