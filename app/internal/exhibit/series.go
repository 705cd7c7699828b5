package exhibit

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"downside/charts"
	"downside/internal/list"
	"downside/models/diagnose"
)

func init() {
	register(Entry{
		ID: "series", Title: "Series", Screen: Explore, Group: "The data", Order: 10, Uses: UsesSeries, build: built(focus.series),
	}, Entry{
		ID: "all-series", Title: "All series", Screen: Explore, Order: 15, applies: given(focus.several), build: built(focus.allSeries),
	}, Entry{
		ID: "copula-scatter", Title: "Copula scatter", Screen: Explore, Order: 40, Uses: UsesSeries | UsesOther,
		applies: given(focus.several), build: built(focus.copulaScatter),
	})
}

func (f focus) series() Exhibit {
	values, n := f.values(), f.seriesNumeral()
	worst, mean := slices.Index(values, slices.Min(values)), stat.Mean(values, nil)
	return Exhibit{
		Headline: fmt.Sprintf("%s averaged %s, and was lowest %s, at %s.", quantity(f.seriesName(), Unit(f.r, f.Series)), n.amount(mean), f.when(worst), n.amount(values[worst])),
		Subject:  subject(f.fullName(), f.span()),
		Caption:  "Look for calm and stormy stretches, which a volatility model can follow, and for single values that may be errors.",
		Chart: charts.XY{
			X: timeAxis(f.data), Y: valueAxis(f.r, f.Series),
			Lines: []charts.Line{{Name: f.seriesName(), X: times(f.data), Y: values, Colour: charts.Blue}},
			Rules: []charts.Rule{{Name: "Average", At: mean, Dashed: true}},
		},
	}
}

// mostPanels is the number of small charts that can still be read on one screen.
const mostPanels = 12

func (f focus) allSeries() Exhibit {
	at, means, spreads := times(f.data), list.Map(f.data.Values, func(series []float64) float64 { return stat.Mean(series, nil) }), list.Map(f.data.Values, spread)
	alike, axis := f.alike(), valueAxis(f.r, 0)
	if !alike {
		axis.Label = "Standard deviations from each series’ mean"
	}
	sections := list.Map(upTo(f.data.Rows()), func(row int) []float64 {
		return ascending(list.Map(upTo(len(means)), func(series int) float64 {
			if alike {
				return f.data.Values[series][row]
			}
			return (f.data.Values[series][row] - means[series]) / spreads[series]
		}))
	})
	across := func(level float64) []float64 {
		return list.Map(sections, func(sorted []float64) float64 { return percentile(sorted, level) })
	}
	middle := across(0.5)
	e := Exhibit{
		Headline: fmt.Sprintf("Taken together, the %s were lowest %s.", plural(len(means), "series"), f.when(slices.Index(middle, slices.Min(middle)))),
		Subject:  f.data.Summary(), Caption: "The headline goes by the median series. Where the whole band drops, the series fell together.",
		Chart: charts.XY{
			X: timeAxis(f.data), Y: axis, Lines: []charts.Line{{Name: "Median series", X: at, Y: middle, Colour: charts.Blue}},
			Bands: []charts.Band{{Name: "Middle 80% of series", X: at, Low: across(0.1), High: across(0.9), Opacity: 0.25}},
		},
	}
	if len(means) <= mostPanels {
		e.Caption = "The headline goes by the median series. Each chart has its own scale."
		e.Chart = charts.Grid{Panels: list.Map(upTo(len(means)), func(series int) charts.Panel {
			return charts.Panel{Title: f.withSeries(series).namedAxis().Label, Chart: charts.XY{
				X: timeAxis(f.data), Lines: []charts.Line{{X: at, Y: f.data.Values[series], Colour: charts.Blue}},
			}}
		})}
	}
	return e
}

// rankShares is each value's rank over n+1, with the mean rank for ties.
func rankShares(values []float64) []float64 {
	order, shares := lowestFirst(values), make([]float64, len(values))
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, row := range order[from:to] {
			shares[row] = float64(from+to+1) / 2 / float64(len(values)+1)
		}
	}
	return shares
}

func (f focus) copulaScatter() Exhibit {
	const corner = 0.1
	other := f.withSeries(f.Other)
	x, y, rows := rankShares(f.values()), rankShares(other.values()), upTo(f.data.Rows())
	axis := func(one focus) charts.Axis {
		return charts.Axis{Label: one.seriesName() + ", percentile", Percent: true, Max: 1}
	}
	e := Exhibit{
		Headline: fmt.Sprintf("%s and %s cannot be compared by rank, as one of them hardly varies.", f.seriesName(), other.seriesName()),
		Subject:  subject(f.seriesName()+" and "+other.seriesName(), f.span()),
		Caption:  "Each dot is one date, placed by its rank in each series. Unrelated series fill the square evenly; a crowded lower left corner means that they fall together.",
		Chart: charts.XY{
			X: axis(f), Y: axis(other), Square: true,
			Points: []charts.Points{{Name: "One " + f.data.Frequency.Period(), X: x, Y: y, Colour: charts.Blue, Labels: list.Map(rows, f.data.Label)}},
			Shades: []charts.Shade{{Name: "Worst tenth of both", Right: corner, Top: corner, Colour: charts.Red}},
			Rules:  []charts.Rule{{At: corner, Colour: charts.Red, Dashed: true}, {At: corner, Vertical: true, Colour: charts.Red, Dashed: true}},
		},
	}
	if tied := func(shares []float64) bool { return len(slices.Compact(ascending(shares))) < len(shares)*95/100 }; tied(x) || tied(y) {
		e.Caption += " Straight rows of dots are equal values."
	}
	bad := tally(rows, func(row int) bool { return x[row] <= corner })
	both := tally(rows, func(row int) bool { return x[row] <= corner && y[row] <= corner })
	if tau := diagnose.Kendall(f.values(), other.values()); finite(tau) && bad > 0 {
		e.Headline = fmt.Sprintf("When %s was in its worst tenth, so was %s %s of the time; for unrelated series it would be 10%%.",
			f.seriesName(), other.seriesName(), Percent(0).Text(float64(both)/float64(bad)))
		e.Notes = []string{fmt.Sprintf("Kendall’s τ, the rank correlation over all dates, is %s.", Fixed(2).Text(tau))}
	}
	return e
}
