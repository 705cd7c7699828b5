package numbers

import (
	"math"
	"strconv"
	"testing"
)

// none stands for "not a number under this mark".
var none = math.Inf(1)

var spellings = map[string][2]float64{
	"12": {12, 12}, "+12": {12, 12}, "-.5": {-0.5, none}, "5.": {5, none}, "1,5": {none, 1.5}, "0,125": {none, 0.125},
	"1,234": {1234, 1.234}, "1.234": {1.234, 1234}, "1234.567": {1234.567, none}, "1,234,567": {1234567, none},
	"1.234,5": {none, 1234.5}, "1 234,5": {none, 1234.5}, "1\u202f234": {1234, 1234}, "1'234.5": {1234.5, none}, "12,34,567": {1234567, none},
	"−1.5": {-1.5, none}, "(1.5)": {-1.5, none}, "(1.5%)": {-1.5, none}, "1.5-": {-1.5, none}, "$(1.5)": {-1.5, none}, "-$1.5": {-1.5, none},
	"1,5 €": {none, 1.5}, "1.5 %": {1.5, none}, "1,5E-03": {none, 0.0015}, "'1.5": {1.5, none}, `="1.5"`: {1.5, none},
	"1.5 p": {1.5, none}, "1.5[e]": {1.5, none}, "1.5**": {1.5, none}, "-0.0": {0, none},

	"1.5k": {none, none}, "1.5 m": {none, none}, "1.5 bn": {none, none}, "1.2.3": {none, none}, "1,23,4": {none, none}, "1 2": {none, none},
	"--1": {none, none}, "(-1)": {none, none}, "1e": {none, none}, "1e999": {none, none}, "Inf": {none, none}, "0x10": {none, none},
	"1_000": {none, none}, "<0.1": {none, none}, "2020-01": {none, none}, ".": {none, none}, "1.5 (2)": {none, none},
}

func read(text string) (values [2]float64) {
	n, _ := Scan(text)
	for i, mark := range []Marks{Point, Comma} {
		if x, ok := n.Value(mark); ok {
			values[i] = x
		} else {
			values[i] = none
		}
	}
	return values
}

func TestSpellingsUnderEachMark(t *testing.T) {
	for text, want := range spellings {
		if got := read(text); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

// FuzzScan holds Scan to the standard library on plain numbers, and to its own word on what is ambiguous.
func FuzzScan(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := Scan(text)
		got := read(text)
		if math.IsNaN(got[0]) || math.IsNaN(got[1]) || (ok && Missing(text)) {
			t.Fatalf("%q gives %v", text, got)
		}
		if n.Marks == Either && !n.Ambiguous() && got[0] != got[1] {
			t.Fatalf("%q is %v, and is not called ambiguous", text, got)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && got[0] != none && got[0] != want {
			t.Fatalf("%q is %v, want %v", text, got[0], want)
		}
	})
}
