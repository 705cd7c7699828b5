package codec

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

type leaf struct {
	Name  string
	Count int
	Key   uint64
	Set   bool
	Small []float32
}

type tree struct {
	Values [][]float64
	Leaves map[string]leaf
	First  *leaf
	Pair   [2]int8
}

const plenty = 1 << 24

func convert[From, To any](t rapid.TB, value From) (*To, error) {
	layout, content := encoded(t, value)
	return Decode[To](layout, content, plenty)
}

func encoded[T any](t rapid.TB, value T) (Layout, []byte) {
	var out bytes.Buffer
	layout, err := Describe[T]()
	if err == nil {
		_, err = Encode(&out, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return layout, out.Bytes()
}

func TestAnyValueComesBackWithinTheMemoryAnnounced(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[tree]().Draw(t, "tree")
		layout, content := encoded(t, want)
		var again bytes.Buffer
		memory, _ := Encode(&again, &want)
		if !bytes.Equal(content, again.Bytes()) {
			t.Error("one value gave two encodings")
		}
		got, err := Decode[tree](layout, content, memory)
		if err != nil || !cmp.Equal(*got, want) {
			t.Fatal(err, cmp.Diff(got, &want))
		}
		if _, err := Decode[tree](layout, content, memory-1); memory > 0 && !errors.Is(err, ErrTooLarge) {
			t.Errorf("with a byte too little: %v", err)
		}
	})
}

func TestBitsDatesAndEmptinessSurvive(t *testing.T) {
	type odd struct {
		Numbers      []float64
		Absent, None []int
		Dates        []time.Time
	}
	want := odd{
		Numbers: []float64{math.NaN(), math.Float64frombits(0xfff8000000000abc), math.Inf(-1), math.Copysign(0, -1), 5e-324},
		None:    []int{}, Dates: []time.Time{{}, time.Date(1871, 4, 1, 0, 0, 0, 0, time.UTC)},
	}
	got, err := convert[odd, odd](t, want)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, *got, cmp.Transformer("bits", math.Float64bits)); diff != "" || got.Dates[1].Location() != time.UTC {
		t.Error(diff, got.Dates)
	}
}

func TestFieldsMayBeAddedAndReordered(t *testing.T) {
	type (
		before struct{ A, B int }
		after  struct{ New, B, A int }
	)
	if got, err := convert[before, after](t, before{1, 2}); err != nil || *got != (after{0, 2, 1}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAFieldWithNoPlaceIsRefusedEvenWhenNoValueHasIt(t *testing.T) {
	type (
		before  struct{ Rows []struct{ Loss float64 } }
		renamed struct{ Rows []struct{ TickLoss float64 } }
		dropped struct{ Rows []struct{} }
		retyped struct{ Rows []struct{ Loss float32 } }
	)
	_, a := convert[before, renamed](t, before{})
	_, b := convert[before, dropped](t, before{})
	_, c := convert[before, retyped](t, before{})
	for _, err := range []error{a, b, c} {
		if mismatch, ok := errors.AsType[*MismatchError](err); !ok || !strings.HasSuffix(mismatch.Path, ".Rows.Loss") {
			t.Errorf("got %v", err)
		}
	}
}

func TestWhatWouldBeLostCannotBeDescribed(t *testing.T) {
	_, hidden := Describe[struct{ Inner struct{ secret int } }]()
	_, behaviour := Describe[struct{ Cause error }]()
	if hidden == nil || !strings.Contains(hidden.Error(), "secret") || behaviour == nil || !strings.Contains(behaviour.Error(), "Cause") {
		t.Errorf("got %v and %v", hidden, behaviour)
	}
}

var sample = tree{[][]float64{{1, 2}, nil}, map[string]leaf{"a": {"x", -3, 9, true, []float32{1}}}, &leaf{}, [2]int8{1, -1}}

func TestEveryWrongLengthIsDamage(t *testing.T) {
	layout, content := encoded(t, sample)
	longer := append(bytes.Clone(content), 0)
	for n := range len(longer) + 1 {
		if _, err := Decode[tree](layout, longer[:n], plenty); errors.Is(err, ErrDamaged) == (n == len(content)) {
			t.Errorf("%d bytes of %d: %v", n, len(content), err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	layout, content := encoded(f, sample)
	f.Add(content)
	f.Add([]byte{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01})
	f.Fuzz(func(t *testing.T, content []byte) {
		if _, err := Decode[tree](layout, content, plenty); err != nil && !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrTooLarge) {
			t.Errorf("an error of no known kind: %v", err)
		}
	})
}
