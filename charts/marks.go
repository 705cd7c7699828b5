package charts

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// runs places a line's points, broken where a value is missing and thinned to columns of a width.
func (f *frame) runs(xs, ys []float64, column float64) [][]spot {
	var runs [][]spot
	run := make([]spot, 0, len(xs))
	for i := range len(xs) + 1 {
		if at := f.spot(valueAt(xs, i), valueAt(ys, i)); finite(at.x + at.y) {
			run = append(run, at)
		} else if len(run) > 0 {
			runs, run = append(runs, thin(run, column)), run[len(run):]
		}
	}
	return runs
}

// thin keeps, of the points in each column of pixels, the highest and the lowest, in their order.
// No spike is lost, and the picture is the same. It reuses the run's memory.
func thin(run []spot, pixel float64) []spot {
	kept := run[:1]
	for start := 1; start < len(run); {
		column, top, bottom, end := math.Floor(run[start].x/pixel), start, start, start+1
		for ; end < len(run)-1 && math.Floor(run[end].x/pixel) == column; end++ {
			if run[end].y < run[top].y {
				top = end
			} else if run[end].y > run[bottom].y {
				bottom = end
			}
		}
		if kept = append(kept, run[min(top, bottom)]); top != bottom {
			kept = append(kept, run[max(top, bottom)])
		}
		start = end
	}
	return kept
}

// envelope keeps only the outermost point in each column of pixels, upwards for a side of −1 and downwards for 1,
// so that a band with more dates than pixels is solid and not a haze of slivers.
func envelope(run []spot, pixel, side float64) []spot {
	kept := run[:1]
	for _, next := range run[1:] {
		if last := &kept[len(kept)-1]; math.Floor(next.x/pixel) != math.Floor(last.x/pixel) {
			kept = append(kept, next)
		} else if side*next.y > side*last.y {
			last.y = next.y
		}
	}
	return kept
}

// curve draws a line, cut off at the frame. A point on its own is a dot.
func (p *painter) curve(f *frame, with pen, xs, ys []float64) {
	limits := f.grown(0.01)
	var inside [][]spot
	for _, run := range f.runs(xs, ys, max(p.pixel, min(with.width, 1))) {
		switch {
		case slices.ContainsFunc(run, func(s spot) bool { return !limits.holds(s) }):
			canvas := p.clipped(limits)
			canvas.StrokeLines(p.lineStyle(with), canvas.ClipLinesXY(p.points(run))...)
		case len(run) == 1:
			p.marker(run[0], Dot, with.width, with.colour)
		default:
			inside = append(inside, run)
		}
	}
	p.lines(with, inside...)
}

// fillBetween fills between two lines wherever both have values, cut off at the frame.
func (p *painter) fillBetween(f *frame, xs, lows, highs []float64, colour color.NRGBA) {
	low, high := make([]float64, len(xs)), make([]float64, len(xs))
	for i := range xs {
		if low[i], high[i] = valueAt(lows, i), valueAt(highs, i); !finite(f.y.place(low[i]) + f.y.place(high[i])) {
			low[i], high[i] = math.NaN(), math.NaN()
		}
	}
	canvas, tops := p.clipped(f.box), f.runs(xs, high, p.pixel)
	for i, bottom := range f.runs(xs, low, p.pixel) {
		tops[i], bottom = envelope(tops[i], p.pixel, -1), envelope(bottom, p.pixel, 1)
		if len(bottom) == 1 || len(tops[i]) == 1 {
			p.rectangle(box{bottom[0].x - 3*p.k, tops[i][0].y, bottom[0].x + 3*p.k, bottom[0].y}.within(f.box), colour)
			continue
		}
		slices.Reverse(bottom)
		outline := p.points(slices.Concat(tops[i], bottom))
		if slices.ContainsFunc(outline, func(at vg.Point) bool { return !canvas.Contains(at) }) {
			outline = canvas.ClipPolygonXY(outline)
		}
		canvas.FillPolygon(colour, outline)
	}
}

// rule draws a reference line between two spots that are level or upright.
func (p *painter) rule(r Rule, from, to spot) {
	colour, width := p.colour(cmp.Or(r.Colour, Grey)), 1.2*p.k
	switch {
	case r.Dashed:
		p.lines(pen{colour, width, true}, []spot{from, to})
	case from.x == to.x:
		p.down(from.x, from.y, to.y, width, colour)
	default:
		p.across(from.x, to.x, from.y, width, colour)
	}
}
