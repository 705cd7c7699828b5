package charts

import (
	"math"
	"slices"
)

// frame is the part of a chart that holds data, with its two scales.
type frame struct {
	box
	x, y scale
}

func (f *frame) spot(x, y float64) spot { return spot{f.x.place(x), f.y.place(y)} }

// frame lays out and draws the heading, the axes and the grid. It reports false if no room is left.
func (p *painter) frame(area box, x, y scale, keys []key, square bool) (frame, bool) {
	if square {
		area, keys = p.squared(area, keys), nil
	}
	area = p.heading(area, y.Label, keys)
	f := frame{box{area.left, area.top + 7*p.k, area.right - 8*p.k, area.bottom - p.footing(x.Axis)}, x, y}
	f.y.mark(f.height(), 36*p.k, !square)
	names := p.faint().fitAll(f.y.labels(), area.width()/3)
	f.left += max(p.faint().widest(names), p.gutter) + 8*p.k
	if square && f.height() > f.width() {
		f.bottom = f.top + f.width()
	}
	if f.width() < 10 || f.height() < 10 {
		return f, false
	}
	f.y.from, f.y.to = f.bottom, f.top
	for i, tick := range f.y.ticks {
		at := f.y.place(tick.At)
		p.across(f.left, f.right, at, p.k, p.colour(Pale))
		p.write(names[i], spot{f.left - 8*p.k, at}, p.faint().aligned(flushRight))
	}
	p.markAcross(&f.x, f.box)
	if square {
		p.uprights(&f.x, f.box)
	}
	p.foot(&f.x, f.box, area)
	if f.y.numeric() && f.y.low < 0 && f.y.high > 0 {
		p.across(f.left, f.right, f.y.place(0), p.k, p.tint(Grey, 0.55))
	}
	return f, true
}

// squared centres a square chart, with its legend beside it where there is room and otherwise above.
func (p *painter) squared(area box, keys []key) box {
	keys, width := named(keys), 0.0
	for _, k := range keys {
		width = max(width, p.keyWidth(k.name))
	}
	if p.legendDrawn || width > area.width()-area.height() || float64(len(keys)+2)*legendRow*p.k > area.height() {
		area, keys, width = p.heading(area, "", keys), nil, 0
	}
	spare := max(0, area.width()-area.height()-width) / 2
	area.left, area.right = area.left+spare, area.right-spare-width
	for i := range keys {
		p.legend(box{area.right + 10*p.k, area.top + (float64(i)+1.3)*legendRow*p.k, area.right + 11*p.k + width, area.bottom}, keys[i:i+1])
	}
	return area
}

// footing is the height of a horizontal axis.
func (p *painter) footing(a Axis) float64 {
	if a.Label == "" {
		return 23 * p.k
	}
	return 41 * p.k
}

// markAcross lays a scale along a box, with as many ticks as have room for their labels.
func (p *painter) markAcross(s *scale, data box) {
	s.from, s.to = data.left, data.right
	gap := min(max(data.width()/11, 34*p.k), 90*p.k)
	if len(s.Categories) > 0 {
		s.mark(data.width(), min(p.faint().widest(s.Categories), 44*p.k)+8*p.k, false)
		return
	}
	for range 6 {
		if s.mark(data.width(), gap, false); p.faint().widest(s.labels())+14*p.k <= s.pitch() {
			return
		}
		gap *= 1.5
	}
	for len(s.ticks) > 1 && p.faint().widest(s.labels())+4*p.k > s.pitch() {
		for i := 1; i < len(s.ticks); i++ {
			s.ticks = slices.Delete(s.ticks, i, i+1)
		}
	}
}

// pitch is the least distance between ticks.
func (s *scale) pitch() float64 {
	pitch := math.Abs(s.to - s.from)
	for i := 1; i < len(s.ticks); i++ {
		pitch = min(pitch, math.Abs(s.place(s.ticks[i].At)-s.place(s.ticks[i-1].At)))
	}
	return pitch
}

// uprights are the grid lines of a horizontal axis.
func (p *painter) uprights(s *scale, data box) {
	for _, tick := range s.ticks {
		p.down(s.place(tick.At), data.top, data.bottom, p.k, p.colour(Pale))
	}
}

// foot draws a horizontal axis under a box, keeping its labels within limits.
func (p *painter) foot(s *scale, data, limits box) {
	letters := p.faint().aligned(centred)
	p.across(data.left, data.right, data.bottom, p.k, p.colour(Grey))
	labels := s.labels()
	if len(s.Categories) > 0 {
		labels = letters.fitAll(labels, s.pitch()-6*p.k)
	}
	for i, tick := range s.ticks {
		at, half := s.place(tick.At), letters.width(labels[i])/2
		p.down(at, data.bottom, data.bottom+4*p.k, p.k, p.colour(Grey))
		p.write(labels[i], spot{min(max(at, limits.left+half), limits.right+4*p.k-half), data.bottom + 14*p.k}, letters)
	}
	p.write(letters.fit(s.Label, data.width()), spot{data.centre().x, data.bottom + 33*p.k}, letters)
}
