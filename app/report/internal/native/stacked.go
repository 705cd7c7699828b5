package native

import (
	"downside/app/report/internal/xlsx"
	"downside/charts"
	"downside/internal/figure"
)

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
			if i < len(part.Values) && figure.Finite(part.Values[i]) {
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
