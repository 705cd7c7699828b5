package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/models/backtest"
)

func init() {
	register(Entry{
		ID: "density", Title: "Forecast density", Screen: Outlook, Order: 40, Uses: usesForecast,
		applies: given(focus.distribution), build: built(focus.density),
	})
}

// smoothed is the density of a law that is known by its quantiles on the outlook's grid: a normal kernel on each.
type smoothed struct{ centres, widths []float64 }

// smooth reports false if nearly all the law is on one value.
func smooth(quantiles []float64) (smoothed, bool) {
	n := len(quantiles)
	if n < 3 {
		return smoothed{}, false
	}
	// A normal law's middle 80% spans 2.563 deviations. Kernels of 0.22 deviations widen it by only 2.4%.
	least := 0.22 * (quantiles[n*9/10] - quantiles[n/10]) / 2.563
	widths := each(upTo(n), func(k int) float64 {
		below, above := max(k-2, 0), min(k+2, n-1)
		return max(least, (quantiles[above]-quantiles[below])/float64(above-below))
	})
	return smoothed{quantiles, widths}, least > 1e-9*math.Abs(quantiles[n/2])
}

func (s smoothed) at(x float64) float64 {
	sum := 0.0
	for k, centre := range s.centres {
		if z := (x - centre) / s.widths[k]; z*z < 40 {
			sum += math.Exp(-z*z/2) / s.widths[k]
		}
	}
	return sum / (float64(len(s.centres)) * math.Sqrt(2*math.Pi))
}

func (s smoothed) line(name string, xs []float64, colour charts.Colour) charts.Line {
	return charts.Line{Name: name, X: xs, Y: each(xs, s.at), Colour: colour, Width: 2}
}

// tail shades the density up to a threshold.
func (s smoothed) tail(name string, xs []float64, threshold float64, colour charts.Colour) charts.Band {
	below, _ := slices.BinarySearch(xs, threshold)
	xs = append(xs[:below:below], threshold)
	return charts.Band{Name: name, X: xs, Low: make([]float64, len(xs)), High: each(xs, s.at), Colour: colour, Opacity: 0.45}
}

// support spreads points over the given quantiles and thresholds, and a little beyond.
func support(values ...[]float64) []float64 {
	all := ascending(slices.Concat(values...))
	low, high := all[0], all[len(all)-1]
	return evenly(low-(high-low)/10, high+(high-low)/10, 241)
}

func densityAxis() charts.Axis { return charts.Axis{Label: "Probability density", Zero: true} }

func (f focus) density() Exhibit {
	p, n, history := f.prospect(), f.seriesNumeral(), ascending(f.heeded(f.values()))
	e := Exhibit{
		Subject: subject(f.seriesName(), f.ahead(), f.modelName()), Notes: f.cautions(),
		Headline: fmt.Sprintf("The central forecast of %s %s is %s, with a 9 in 10 chance of %s to %s.", quantity(f.seriesName(), Unit(f.r, f.Series)),
			f.when(f.last()+f.Horizon), n.amount(p.median), n.amount(p.quantile(0.05)), n.amount(p.quantile(0.95))),
	}
	law, ok := smooth(p.quantiles)
	if !ok {
		return e
	}
	if finite(p.fall) {
		past := float64(tally(history, func(value float64) bool { return value < 0 })) / float64(len(history))
		e.Notes = slices.Insert(e.Notes, 0, fmt.Sprintf("The chance of %s is %s; it happened in %s of past %ss.",
			f.fallWords(), likelihood(p.fall), Percent(0).Text(past), f.data.Frequency.Period()))
	}
	grid := each(upTo(backtest.GridSize), func(k int) float64 { return percentile(history, backtest.GridLevel(k)) })
	threshold := math.NaN()
	if f.bySeries() {
		threshold = p.value
	}
	xs := support(p.quantiles, []float64{threshold, percentile(history, 0.05), percentile(history, 0.95)})
	forecast := law.line("Forecast for "+f.target(), xs, charts.Blue)
	chart := charts.XY{
		X: valueAxis(f.r, f.Series), Y: densityAxis(), Lines: []charts.Line{forecast},
		Bands: []charts.Band{{X: xs, Low: make([]float64, len(xs)), High: forecast.Y, Opacity: 0.1}},
	}
	if usual, ok := smooth(grid); ok {
		chart.Lines = append(chart.Lines, charts.Line{Name: "All past outcomes", X: xs, Y: each(xs, usual.at), Colour: charts.Grey, Dashed: true})
	}
	e.Caption = "The higher the curve, the likelier the outcome. It is smoothed from the forecast’s quantiles."
	if finite(threshold) {
		chart.Bands = append(chart.Bands, law.tail("", xs, threshold, charts.Red))
		chart.Rules = []charts.Rule{{Name: f.short() + ", " + n.amount(threshold), At: threshold, Vertical: true, Colour: charts.Red}}
		e.Caption += " The shaded tail lies below the threshold."
	}
	e.Chart = chart
	return e
}
