package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
)

func init() {
	register(Entry{ID: "fan", Title: "The answer", Screen: Outlook, Group: "Answer", Order: 10, Uses: usesForecast, build: built(focus.fan)})
}

func (f focus) fan() Exhibit {
	e := Exhibit{Headline: f.answer(), Subject: f.about(), Notes: append(f.beyond(), f.cautions()...)}
	// A fan must be wide enough to read, and have enough history beside it to judge it by.
	first := max(0, f.last()-min(max(16, 4*slices.Max(f.r.Horizons)), 250))
	history, now := f.history()[first:], timeOf(f.data, f.last())
	at := timesOf(f.data, f.r.Horizons, f.last())
	prospects := list.Map(f.r.Horizons, func(horizon int) prospect { return f.withHorizon(horizon).prospect() })
	thresholds := list.Map(prospects, func(p prospect) float64 { return p.value })
	chart := charts.XY{
		X: timeAxis(f.data), Y: f.axis(),
		Lines: []charts.Line{{Name: "Outcome", X: times(f.data)[first:], Y: history, Colour: charts.Ink}},
		Rules: []charts.Rule{{At: now, Vertical: true, Dashed: true}},
	}
	e.Caption = "The dashed upright marks the last date of the data."
	if f.bySeries() && f.distribution() {
		path := func(level float64) []float64 {
			return append([]float64{history[len(history)-1]}, list.Map(prospects, func(p prospect) float64 { return p.quantile(level) })...)
		}
		from := append([]float64{now}, at...)
		for _, tail := range []float64{0.05, 0.15, 0.25} {
			chart.Bands = append(chart.Bands, charts.Band{Name: Level(1-2*tail) + " range", X: from, Low: path(tail), High: path(1 - tail), Opacity: 0.17})
		}
		chart.Lines = append(chart.Lines, charts.Line{Name: "Median", X: from, Y: path(0.5), Colour: charts.Blue})
		e.Caption += " Each band holds the stated share of the possible outcomes."
	} else if len(existing(thresholds)) == 0 {
		e.Caption = ""
		return e
	}
	if len(existing(thresholds)) > 0 {
		chart.Lines = append(chart.Lines, charts.Line{Name: f.short(), X: at, Y: thresholds, Colour: charts.Red, Marked: true})
		chart.Points = []charts.Points{{X: []float64{timeOf(f.data, f.last()+f.Horizon)}, Y: []float64{f.prospect().value}, Colour: charts.Red, Shape: charts.Ring, Radius: 7}}
		e.Caption += " The ringed point is the threshold in the headline."
	}
	if shortfalls := list.Map(prospects, func(p prospect) float64 { return p.shortfall }); !f.bySeries() && !math.IsNaN(shortfalls[0]) {
		chart.Lines = append(chart.Lines, charts.Line{Name: "Expected shortfall", X: at, Y: shortfalls, Colour: charts.Purple, Marked: true, Dashed: true})
	}
	if f.measure().Summed && !f.bySeries() && slices.Max(f.r.Horizons) > 1 {
		e.Caption += fmt.Sprintf(" Outcomes are for single %ss; thresholds are for the sum up to their date.", f.data.Frequency.Period())
	}
	e.Chart = chart
	return e
}
