package exhibit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
)

func init() {
	register(Entry{
		ID: "density", Title: "Forecast density", Screen: Outlook, Order: 40, Uses: usesForecast,
		applies: given(focus.distribution), build: built(focus.density),
	})
}

// smoothed is the density of a law that is known by its quantiles on the outlook's grid.
type smoothed struct{ xs, heights []float64 }

// smooth takes the quantile as a function Q(z) of the normal score z, averages it over neighbouring scores and
// gives the density φ(z)/Q′(z). That leaves a normal law as it is and moves little mass into the tails,
// where a kernel on the values would widen the law. It reports false if much of the law is on one value.
func smooth(quantiles []float64) (smoothed, bool) {
	const (
		step, bandwidth = 0.04, 0.28
		half, reach     = 95, 30 // in steps
	)
	if len(quantiles) != backtest.GridSize {
		return smoothed{}, false
	}
	raw := list.Map(upTo(2*(half+reach)+1), func(i int) float64 { return quantileAtScore(quantiles, step*float64(i-half-reach)) })
	weights := list.Map(upTo(2*reach+1), func(i int) float64 { return distuv.UnitNormal.Prob(step * float64(i-reach) / bandwidth) })
	xs := list.Map(upTo(2*half+1), func(i int) float64 { return stat.Mean(raw[i:][:len(weights)], weights) })
	var s smoothed
	least := (xs[2*half] - xs[0]) * 1e-3
	for i := 1; i < len(xs); i++ {
		if slope := (xs[i] - xs[i-1]) / step; slope > least {
			s.xs = append(s.xs, (xs[i]+xs[i-1])/2)
			s.heights = append(s.heights, distuv.UnitNormal.Prob(step*(float64(i-half)-0.5))/slope)
		}
	}
	return s, len(s.xs) > half && quantiles[backtest.GridSize*3/4] > quantiles[backtest.GridSize/4]
}

// quantileAtScore interpolates in the grid, and beyond it goes on at the slope of the outer 2.5%. That is never
// less than the slope of the middle half, since resampled draws pile up on their extreme and would make a spike there.
func quantileAtScore(quantiles []float64, z float64) float64 {
	score := func(k int) float64 { return distuv.UnitNormal.Quantile(backtest.GridLevel(k)) }
	last := len(quantiles) - 1
	from := int(math.Floor(distuv.UnitNormal.CDF(z)*(backtest.GridSize+1))) - 1
	slope := func(a, b int) float64 { return (quantiles[b] - quantiles[a]) / (score(b) - score(a)) }
	switch {
	case from < 0:
		return quantiles[0] + max(slope(0, 4), slope(last/4, last-last/4))*(z-score(0))
	case from >= last:
		return quantiles[last] + max(slope(last-4, last), slope(last/4, last-last/4))*(z-score(last))
	default:
		return quantiles[from] + slope(from, from+1)*(z-score(from))
	}
}

func (s smoothed) at(x float64) float64 {
	i, _ := slices.BinarySearch(s.xs, x)
	if i == 0 || i == len(s.xs) {
		return 0
	}
	return s.heights[i-1] + (s.heights[i]-s.heights[i-1])*(x-s.xs[i-1])/(s.xs[i]-s.xs[i-1])
}

func (s smoothed) line(name string, xs []float64, colour charts.Colour) charts.Line {
	return charts.Line{Name: name, X: xs, Y: list.Map(xs, s.at), Colour: colour, Width: 2}
}

// tail shades the density up to a threshold.
func (s smoothed) tail(name string, xs []float64, threshold float64, colour charts.Colour) charts.Band {
	below, _ := slices.BinarySearch(xs, threshold)
	xs = append(xs[:below:below], threshold)
	return charts.Band{Name: name, X: xs, Low: make([]float64, len(xs)), High: list.Map(xs, s.at), Colour: colour, Opacity: 0.45}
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
		Subject: subject(f.fullName(), f.ahead(), f.modelName()), Notes: f.cautions(),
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
	grid := list.Map(upTo(backtest.GridSize), func(k int) float64 { return percentile(history, backtest.GridLevel(k)) })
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
		chart.Lines = append(chart.Lines, charts.Line{Name: "All past outcomes", X: xs, Y: list.Map(xs, usual.at), Colour: charts.Grey, Dashed: true})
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
