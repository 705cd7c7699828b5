package native

import (
	"slices"

	"downside/app/report/internal/xlsx"
	"downside/charts"
)

// ranked stands the rows up side by side, since Excel can set markers on upright columns only.
// A few bars alone lie down, which leaves room for their names.
func (d *draft) ranked(c charts.Ranked) {
	var y extent
	for _, layer := range slices.Concat(c.Bars, c.Dots) {
		y.cover(layer.Values...)
	}
	for _, r := range c.Ranges {
		y.cover(r.Low...)
		y.cover(r.High...)
	}
	if !y.seen {
		return
	}
	c.Rules = slices.DeleteFunc(slices.Clone(c.Rules), func(r charts.Rule) bool { return r.At == 0 && r.Name == "" })
	for _, r := range c.Rules {
		y.cover(r.At)
	}
	c.Axis.Zero = c.Axis.Zero || len(c.Bars) > 0
	d.named(charts.Axis{}, c.Names)
	d.Y, d.Gap = valueAxis(c.Axis, y, labelsUp), 60
	if len(c.Ranges)+len(c.Dots)+len(c.Rules) == 0 && len(c.Names) <= 14 {
		d.Sideways, d.X.Slanted = true, false
	}
	for _, b := range c.Bars {
		d.add(xlsx.Series{Form: xlsx.Column, Colour: hex(d.hue(b.Colour))}, b.Name, b.Values, c.Axis)
	}
	width := min(max(0.3*d.width/float64(len(c.Names)), 2), 7)
	for _, r := range c.Ranges {
		s := xlsx.Series{Colour: tint(d.hue(r.Colour), 0.4), Marker: "square", MarkerSize: int(width), DropWidth: float64(int(width))}
		s.Drop = d.numbers("Length of the range", minus(r.High, r.Low), c.Axis)
		d.add(s, r.Name, r.High, c.Axis)
	}
	for _, r := range c.Rules {
		d.add(ruled(r), r.Name, slices.Repeat([]float64{r.At}, len(c.Names)), c.Axis)
	}
	for _, layer := range c.Dots {
		d.add(marked(d.hue(layer.Colour), layer.Shape, 6), layer.Name, layer.Values, c.Axis)
	}
}

func (d *draft) stacked(c charts.Stacked) {
	if len(c.Parts) == 0 || len(c.Parts[0].Values) == 0 {
		return
	}
	at, y := c.At, extent{seen: true}
	y.cover(c.Total.Values...)
	for i := range c.Parts[0].Values {
		if c.At == nil {
			at = append(at, float64(i))
		}
		above, below := 0.0, 0.0
		for _, part := range c.Parts {
			if i < len(part.Values) && finite(part.Values[i]) {
				above, below = above+max(part.Values[i], 0), below+min(part.Values[i], 0)
			}
		}
		y.cover(above, below)
	}
	d.categories(c.X, at)
	d.Y, d.Stacked, d.Gap = valueAxis(c.Y, y, labelsUp), true, 50
	for _, part := range c.Parts {
		d.add(xlsx.Series{Form: xlsx.Column, Colour: hex(d.hue(part.Colour))}, part.Name, part.Values, c.Y)
	}
	if len(c.Total.Values) > 0 {
		d.add(marked(charts.Ink, charts.Diamond, int(min(6, d.width/float64(len(at))))), c.Total.Name, c.Total.Values, c.Y)
	}
}
