package charts

import (
	"cmp"
	"math"
)

// Stacked piles parts at each place, positive ones above zero and negative ones below.
type Stacked struct {
	X, Y Axis
	// At are the places along X; nil means 0, 1, 2, …, to go with X.Categories.
	At    []float64
	Parts []Values
	// Total is marked on each pile if it has values.
	Total Values
}

func (c Stacked) colours() []Colour {
	var hue hues
	colours := make([]Colour, len(c.Parts))
	for i, part := range c.Parts {
		colours[i] = hue.pick(part.Colour)
	}
	return colours
}

func (c Stacked) keys(p *painter) []key {
	var keys []key
	for i, colour := range c.colours() {
		keys = append(keys, key{name: c.Parts[i].Name, colour: p.colour(colour)})
	}
	if len(c.Total.Values) > 0 {
		keys = append(keys, key{name: c.Total.Name, kind: markerKey, colour: p.colour(cmp.Or(c.Total.Colour, Ink)), shape: Diamond})
	}
	return keys
}

// pile calls visit with the bottom and top of each part at one place.
func (c Stacked) pile(place int, visit func(part int, low, high float64)) {
	above, below := 0.0, 0.0
	for i, part := range c.Parts {
		switch value := valueAt(part.Values, place); {
		case !finite(value):
		case value >= 0:
			visit(i, above, above+value)
			above += value
		default:
			visit(i, below+value, below)
			below += value
		}
	}
}

func (c Stacked) places() []float64 {
	if c.At != nil {
		return c.At
	}
	var at []float64
	for _, part := range c.Parts {
		for len(at) < len(part.Values) {
			at = append(at, float64(len(at)))
		}
	}
	return at
}

func (c Stacked) paint(p *painter, area box) reader {
	at := c.places()
	step := spacing(at)
	var xs, ys extent
	for i, x := range at {
		xs.add(x-step/2, x+step/2)
		c.pile(i, func(_ int, low, high float64) { ys.add(low, high) })
	}
	if ys.add(c.Total.Values...); !xs.some || !ys.some {
		return p.nothing(area)
	}
	c.X.Log, c.Y.Log, c.Y.Zero = false, false, true
	f, ok := p.frame(area, newScale(c.X, xs, 0.005), newScale(c.Y, ys, 0.03), c.keys(p), false)
	if !ok {
		return nil
	}
	pitch := math.Abs(step * f.width() / (f.x.high - f.x.low))
	half, colours := min(0.37*pitch, 45*p.k), c.colours()
	if pitch < 5*p.k {
		half = pitch/2 + p.pixel/2
	}
	for i, x := range at {
		middle := f.x.place(x)
		c.pile(i, func(part int, low, high float64) {
			p.rectangle(box{middle - half, f.y.edge(high), middle + half, f.y.edge(low)}.within(f.box), p.colour(colours[part]))
		})
	}
	total := cmp.Or(c.Total.Colour, Ink)
	if pitch < 8*p.k {
		p.curve(&f, pen{colour: p.colour(total), width: 1.5 * p.k}, at, c.Total.Values)
	} else {
		Points{X: at, Y: c.Total.Values, Colour: total, Shape: Diamond, Radius: 3.6, Opacity: 1}.paint(p, &f)
	}
	readable := XY{Lines: []Line{{Name: c.Total.Name, X: at, Y: c.Total.Values}}}
	for _, part := range c.Parts {
		readable.Lines = append(readable.Lines, Line{Name: part.Name, X: at, Y: part.Values})
	}
	return readable.reader(&f, p.k)
}
