package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/models/risk"
)

func init() {
	register(Entry{
		ID: "joint-region", Title: "Joint region of a pair", Screen: Outlook, Group: "Joint risk", Order: 60, Uses: usesForecast | UsesOther,
		applies: given(focus.several, func(f focus) bool { return finite(f.limit() + f.withSeries(f.Other).limit()) }), build: built(focus.region),
	})
}

// limit is the selected series' own threshold under the measure, or NaN if it has none below it.
func (f focus) limit() float64 {
	switch value := f.prospect().value; {
	case f.bySeries():
		return value
	case f.measure().Kind == risk.MVaR && !f.summed() && f.direction()[f.Series] < 0:
		return -value * f.direction()[f.Series]
	default:
		return math.NaN()
	}
}

// namedAxis is a series' axis in a chart of two.
func (f focus) namedAxis() charts.Axis {
	if unit := Unit(f.r, f.Series); unit != "" {
		return charts.Axis{Label: f.seriesName() + ", " + unit}
	}
	return charts.Axis{Label: f.seriesName()}
}

func (f focus) region() Exhibit {
	other, far := f.withSeries(f.Other), math.Inf(1)
	x, y := f.limit(), other.limit()
	cloud := charts.Points{Name: "Possible outcomes", X: itemAt(f.outlook().Sample, f.Series), Y: itemAt(f.outlook().Sample, f.Other), Colour: charts.Blue}
	if len(cloud.X) == 0 || len(cloud.X) != len(cloud.Y) {
		cloud = charts.Points{Name: "Past outcomes", X: f.values(), Y: other.values(), Colour: charts.Grey}
	}
	chart := charts.XY{
		X: f.namedAxis(), Y: other.namedAxis(), Square: true, Points: []charts.Points{cloud},
		Rules:  []charts.Rule{{Name: f.short(), At: x, Vertical: true, Colour: charts.Red}, {At: y, Colour: charts.Red}},
		Shades: []charts.Shade{{Name: "Both below", Left: -far, Right: x, Bottom: -far, Top: y, Colour: charts.Red}},
	}
	limits := fmt.Sprintf("%s for %s and %s for %s", f.seriesNumeral().amount(x), f.seriesName(), other.seriesNumeral().amount(y), other.seriesName())
	e := Exhibit{
		Headline: fmt.Sprintf("The %s %s is %s.", f.short(), f.during(), limits), Subject: f.aboutPanel(),
		Caption: "Each dot is one outcome for the pair. Dots that crowd the lower left corner mean that the two fall together.",
	}
	if len(slices.Compact(ascending(cloud.X))) < len(cloud.X)*9/10 {
		e.Caption += " Some dots lie on top of one another."
	}
	if f.measure().Region() {
		if f.measure().Needed(len(f.data.Names)) == 1 {
			chart.Shades = []charts.Shade{
				{Name: "Either below", Left: -far, Right: x, Bottom: -far, Top: far, Colour: charts.Red},
				{Left: x, Right: far, Bottom: -far, Top: y, Colour: charts.Red},
			}
		}
		if alone, ok := f.marginal(); ok && alone.forecast() {
			chart.Rules = append(chart.Rules, charts.Rule{Name: alone.short() + " alone", At: alone.limit(), Vertical: true, Dashed: true},
				charts.Rule{At: alone.withSeries(f.Other).limit(), Dashed: true})
		}
		e.Notes = []string{f.tableHeadline()}
	}
	e.Notes = append(e.Notes, together(cloud, x, y))
	e.Chart = chart
	return e
}

// together compares how often both are below their limits with how often independent series would be.
func together(cloud charts.Points, x, y float64) string {
	all := upTo(len(cloud.X))
	first, second := tally(all, func(i int) bool { return cloud.X[i] < x }), tally(all, func(i int) bool { return cloud.Y[i] < y })
	both := tally(all, func(i int) bool { return cloud.X[i] < x && cloud.Y[i] < y })
	return fmt.Sprintf("Both are below their thresholds in %s shown; if they were unrelated, %s would be expected.",
		outOf(both, len(all), "outcome"), Fixed(1).Text(float64(first*second)/float64(len(all))))
}
