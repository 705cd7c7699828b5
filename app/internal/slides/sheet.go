package slides

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"downside/charts"
)

// A page's size in points, the 16 by 9 that presentation programs use.
const (
	Width  = 960
	Height = 540
)

// box is a part of a page, in points from its top left.
type box struct{ left, top, right, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }

// face is a size, weight and colour of type.
type face struct {
	size   float64
	bold   bool
	colour charts.Colour
}

func (f face) style(dark bool) text.Style { return charts.Text(f.size, f.bold, f.colour, dark) }
func (f face) width(line string) float64  { return float64(f.style(false).Width(line)) }
func (f face) height(lines int) float64   { return 1.25 * f.size * float64(lines) }

func (f face) wrap(words string, width float64) []string {
	if words == "" {
		return nil
	}
	return charts.Wrap(f.style(false), words, width)
}

// clip wraps words into at most a number of lines, and marks a cut with an ellipsis.
func (f face) clip(words string, width float64, most int) []string {
	lines := f.wrap(words, width)
	if len(lines) <= most {
		return lines
	}
	last := f.wrap(strings.Join(lines[most-1:], " "), width-f.width("…"))[0]
	return append(lines[:most-1], last+"…")
}

// shrink lowers the size, no further than least, until words fit a number of lines.
func (f face) shrink(words string, width float64, lines int, least float64) face {
	for f.size > least && len(f.wrap(words, width)) > lines {
		f.size--
	}
	return f
}

// balanced narrows a width, by a quarter at most, so that words do not end in a line of one or two.
func (f face) balanced(words string, width float64) float64 {
	lines, least := f.wrap(words, width), 0.75*width
	for len(lines) > 1 && f.width(lines[len(lines)-1]) < width/4 && width > least {
		narrower := f.wrap(words, width-20)
		if len(narrower) > len(lines) {
			break
		}
		lines, width = narrower, width-20
	}
	return width
}

// sheet draws on a page.
type sheet struct {
	canvas draw.Canvas
	dark   bool
}

func (s sheet) point(x, y float64) vg.Point {
	return vg.Point{X: s.canvas.Min.X + vg.Length(x), Y: s.canvas.Max.Y - vg.Length(y)}
}

func (s sheet) rectangle(b box) vg.Rectangle {
	return vg.Rectangle{Min: s.point(b.left, b.bottom), Max: s.point(b.right, b.top)}
}

func (s sheet) fill(b box, colour charts.Colour) {
	s.canvas.SetColor(colour.RGB(s.dark))
	s.canvas.Fill(s.rectangle(b).Path())
}

// write sets lines downwards from a top, and returns the bottom.
func (s sheet) write(lines []string, left, top float64, f face) float64 {
	style := f.style(s.dark)
	style.YAlign = text.YCenter
	for i, line := range lines {
		s.canvas.FillText(style, s.point(left, top+f.height(i)+f.height(1)/2), line)
	}
	return top + f.height(len(lines))
}

func (s sheet) writeFlushRight(lines []string, right, top float64, f face) {
	for _, line := range lines {
		top = s.write([]string{line}, right-f.width(line), top, f)
	}
}
