package analysis

import (
	"strconv"
	"strings"
)

// Value is the value of an option: a word, number or flag as text, or a list. The zero Value is "not set".
type Value struct {
	Text  string
	Items []Value
}

// IsSet reports whether the value says anything.
func (v Value) IsSet() bool { return v.Text != "" || len(v.Items) > 0 }

// String writes the value as one would type it in a form: "0.5, 0.5; 1, -1".
func (v Value) String() string {
	if len(v.Items) == 0 {
		return v.Text
	}
	separator := ", "
	if len(v.Items[0].Items) > 0 {
		separator = "; "
	}
	return strings.Join(each(v.Items, Value.String), separator)
}

// Words returns a list's items as text.
func (v Value) Words() []string { return each(v.Items, Value.word) }

// List makes a list of words.
func List(words []string) Value { return listOf(words, text) }

// Options holds a model's options by key.
type Options map[string]Value

// The readers below are for values that an Option has checked, so they cannot fail.

func (v Value) word() string { return v.Text }
func (v Value) flag() bool   { return v.Text == "true" }

func (v Value) number() float64 {
	x, _ := strconv.ParseFloat(v.Text, 64)
	return x
}

func (v Value) integer() int {
	n, _ := strconv.Atoi(v.Text)
	return n
}

func (v Value) numbers() []float64 { return each(v.Items, Value.number) }

func text(s string) Value    { return Value{Text: s} }
func number(x float64) Value { return text(strconv.FormatFloat(x, 'g', -1, 64)) }
func integer(n int) Value    { return text(strconv.Itoa(n)) }

func numbers(x []float64) Value { return listOf(x, number) }

func listOf[T any](items []T, value func(T) Value) Value { return Value{Items: each(items, value)} }

// unlessZero leaves out a field that is at its zero value, which stands for the default.
func unlessZero[T comparable](field T, value func(T) Value) Value {
	var zero T
	if field == zero {
		return Value{}
	}
	return value(field)
}

func each[From, To any](items []From, convert func(From) To) []To {
	var converted []To
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}
