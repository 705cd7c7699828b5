package jsonout

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// encoder streams JSON, since a history can have millions of rows. It holds the format's one rule:
// an object with a null in it has a reason.
type encoder struct {
	out   *bufio.Writer
	stack []frame
}

// frame is an object or a list that is still open.
type frame struct {
	// flat keeps it, and all within it, on one line.
	flat    bool
	filled  bool
	reasons []string
}

func newEncoder(w io.Writer) *encoder { return &encoder{out: bufio.NewWriterSize(w, 1<<16)} }

// finish reports the first failure to write, which the buffer remembers.
func (e *encoder) finish() error {
	e.raw("\n")
	return e.out.Flush()
}

func (e *encoder) raw(s string) { _, _ = e.out.WriteString(s) }

func (e *encoder) top() *frame { return &e.stack[len(e.stack)-1] }

// unnamed is the key of a list's item.
const unnamed = ""

func (e *encoder) key(key string) {
	if len(e.stack) == 0 {
		return
	}
	f := e.top()
	switch {
	case f.filled && f.flat:
		e.raw(", ")
	case f.filled:
		e.raw(",")
	}
	if f.filled = true; !f.flat {
		e.newline(len(e.stack))
	}
	if key != unnamed {
		e.quote(key)
		e.raw(": ")
	}
}

func (e *encoder) newline(depth int) {
	e.raw("\n")
	for range depth {
		e.raw("  ")
	}
}

func (e *encoder) quote(s string) {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(s)
		_, _ = e.out.Write(quoted)
		return
	}
	e.raw(`"`)
	e.raw(s)
	e.raw(`"`)
}

func (e *encoder) nest(key, opening, closing string, flat bool, fill func()) {
	e.key(key)
	e.raw(opening)
	e.stack = append(e.stack, frame{flat: flat || len(e.stack) > 0 && e.top().flat})
	fill()
	if reasons := e.top().reasons; len(reasons) > 0 {
		e.text("reason", strings.Join(reasons, "; "))
	}
	if f := e.top(); f.filled && !f.flat {
		e.newline(len(e.stack) - 1)
	}
	e.stack = e.stack[:len(e.stack)-1]
	e.raw(closing)
}

func (e *encoder) object(key string, fill func()) { e.nest(key, "{", "}", false, fill) }
func (e *encoder) row(key string, fill func())    { e.nest(key, "{", "}", true, fill) }
func (e *encoder) list(key string, fill func())   { e.nest(key, "[", "]", false, fill) }

func (e *encoder) text(key, value string) {
	e.key(key)
	e.quote(value)
}

func (e *encoder) texts(key string, values []string) {
	e.list(key, func() {
		for _, value := range values {
			e.text(unnamed, value)
		}
	})
}

func (e *encoder) flag(key string, value bool) {
	e.key(key)
	e.raw(strconv.FormatBool(value))
}

func (e *encoder) count(key string, n int) {
	e.key(key)
	_, _ = e.out.Write(strconv.AppendInt(e.out.AvailableBuffer(), int64(n), 10))
}

// number writes x, or null with the reason for its absence.
func (e *encoder) number(key string, x float64, reason string) {
	if !e.bare(key, x) {
		e.because(reason)
	}
}

// bare writes x or null, and reports whether it exists. It is for collections that hold numbers only,
// whose owner gives the reason.
func (e *encoder) bare(key string, x float64) bool {
	e.key(key)
	if !exists(x) {
		e.raw("null")
		return false
	}
	format := byte('f')
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	_, _ = e.out.Write(strconv.AppendFloat(e.out.AvailableBuffer(), x, format, -1, 64))
	return true
}

// numbers writes a list on one line, and reports whether all its numbers exist.
func (e *encoder) numbers(key string, values []float64) bool {
	whole := true
	e.nest(key, "[", "]", true, func() {
		for _, x := range values {
			whole = e.bare(unnamed, x) && whole
		}
	})
	return whole
}

// because adds to the open object's reason.
func (e *encoder) because(reason string) {
	if reason == "" {
		reason = "it could not be computed"
	}
	if f := e.top(); !slices.Contains(f.reasons, reason) {
		f.reasons = append(f.reasons, reason)
	}
}

func exists(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// at is values[i], or NaN where the model gave no such list.
func at(values []float64, i int) float64 {
	if i >= len(values) {
		return math.NaN()
	}
	return values[i]
}
