package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/dist"
)

func init() {
	register(Entry{
		ID: "histogram", Title: "Histogram", Screen: Explore, Order: 20, Uses: UsesSeries, build: built(focus.histogram),
	}, Entry{
		ID: "qq", Title: "QQ plots", Screen: Explore, Order: 30, Uses: UsesSeries,
		build: built(func(f focus) Exhibit {
			e := quantilePlots(f.seriesName(), f.values(), list.Map(upTo(f.data.Rows()), f.data.Label), valueAxis(f.r, f.Series))
			e.Subject = subject(f.fullName(), f.span())
			return e
		}),
	}, Entry{
		ID: "residual-qq", Title: "QQ plots of residuals", Screen: Models, Order: 40, Uses: UsesModel | UsesSeries, applies: given(focus.hasResiduals),
		build: built(func(f focus) Exhibit {
			e := quantilePlots(possessive(f.seriesName())+" residuals", f.seriesFit().Residuals, list.Map(upTo(f.data.Rows()), f.data.Label), residualAxis())
			e.Subject = f.aboutFit()
			return e
		}),
	})
}

// fittedLaw is a law fitted to a sample.
type fittedLaw struct {
	dist.Fitted
	// name is as in a sentence.
	name   string
	colour charts.Colour
	bic    float64
}

// fitLaws returns those of the normal, Student and skew-t laws that can be fitted.
func fitLaws(sample []float64) []fittedLaw {
	var laws []fittedLaw
	for i, fit := range []func([]float64) (dist.Fitted, error){dist.FitNormal, dist.FitStudent, dist.FitSkewT} {
		fitted, err := fit(sample)
		if err != nil {
			continue
		}
		law := fittedLaw{fitted, []string{"normal", "Student-t", "skew-t"}[i], []charts.Colour{charts.Orange, charts.Green, charts.Blue}[i], 0}
		law.bic = float64(i+2) * math.Log(float64(len(sample)))
		for _, value := range sample {
			law.bic -= 2 * (fitted.Law.LogDensity((value-fitted.Mean)/fitted.Deviation) - math.Log(fitted.Deviation))
		}
		if finite(law.bic) {
			laws = append(laws, law)
		}
	}
	return laws
}

// bestLaw says which law Schwarz's criterion prefers, and what that means.
func bestLaw(name string, laws []fittedLaw) string {
	if len(laws) == 0 {
		return "No law can be fitted to " + name + ": there are too few different values."
	}
	best := laws[lowestFirst(list.Map(laws, func(law fittedLaw) float64 { return law.bic }))[0]]
	var meaning string
	switch {
	case best.name == "normal":
		meaning = "there is no clear sign of heavy tails or skew"
	case best.name == "skew-t" && best.Law.Quantile(0.05)+best.Law.Quantile(0.95) < 2*best.Law.Quantile(0.5):
		meaning = "the lower tail is the longer"
	case best.name == "skew-t":
		meaning = "the upper tail is the longer"
	default:
		meaning = "the tails are heavier than a normal law’s"
	}
	return fmt.Sprintf("The %s law fits %s best: %s.", best.name, name, meaning)
}

// binned counts a sample in equal bins, as densities. Values far from the rest, which would squeeze
// all others into a few bins, are left out and counted.
func binned(sorted []float64) (bars charts.Bars, beyond int) {
	low, high := sorted[0], sorted[len(sorted)-1]
	quartiles := percentile(sorted, 0.75) - percentile(sorted, 0.25)
	if quartiles > 0 {
		low, high = max(low, percentile(sorted, 0.25)-6*quartiles), min(high, percentile(sorted, 0.75)+6*quartiles)
	}
	if low == high {
		low, high = low-spread(sorted), high+spread(sorted)
	}
	// Freedman and Diaconis (1981), a little finer.
	bins := int(min(90, max(9, (high-low)*math.Cbrt(float64(len(sorted)))/(1.6*quartiles))))
	bars = charts.Bars{Name: "Data", Colour: charts.Mist, Width: (high - low) / float64(bins), Y: make([]float64, bins)}
	bars.X = evenly(low+bars.Width/2, high-bars.Width/2, bins)
	for _, value := range sorted {
		if value < low || value > high {
			beyond++
		} else {
			bars.Y[min(bins-1, int((value-low)/bars.Width))] += 1 / (bars.Width * float64(len(sorted)))
		}
	}
	bars.Width *= 0.92
	return bars, beyond
}

func (f focus) histogram() Exhibit {
	sorted, laws := ascending(f.values()), fitLaws(f.values())
	bars, beyond := binned(sorted)
	chart := charts.XY{X: valueAxis(f.r, f.Series), Y: densityAxis(), Bars: []charts.Bars{bars}}
	xs := evenly(bars.X[0]-bars.Width, bars.X[len(bars.X)-1]+bars.Width, 301)
	for _, law := range laws {
		chart.Lines = append(chart.Lines, charts.Line{Name: capital(law.name), X: xs, Y: list.Map(xs, law.Density), Colour: law.colour, Width: 1.9, Dashed: law.name == "skew-t"})
	}
	e := Exhibit{
		Headline: bestLaw(f.seriesName(), laws), Subject: subject(f.fullName(), f.span()), Chart: chart,
		Caption: "The curves are fitted by maximum likelihood, and the best is chosen by BIC. The left tail is the one that matters for risk.",
	}
	if n := f.seriesNumeral(); beyond > 0 {
		e.Caption += fmt.Sprintf(" The chart leaves out %s; the data run from %s to %s.", plural(beyond, "extreme value"), n.amount(sorted[0]), n.amount(sorted[len(sorted)-1]))
	}
	return e
}

// quantilePlots sets a sample's ordered values against the quantiles of each law. Labels name its values.
func quantilePlots(name string, sample []float64, labels []string, axis charts.Axis) Exhibit {
	order := lowestFirst(sample)
	laws := fitLaws(picked(sample, order))
	e := Exhibit{Headline: bestLaw(name, laws)}
	if len(laws) == 0 {
		return e
	}
	// All of each tail is drawn, and enough of the middle to make a line.
	n := len(order)
	ranks := slices.DeleteFunc(upTo(n), func(rank int) bool { return min(rank, n-1-rank) > 200 && rank%(1+n/400) != 0 })
	rows := picked(order, ranks)
	expectations := list.Map(laws, func(law fittedLaw) []float64 {
		return list.Map(ranks, func(rank int) float64 { return law.Quantile((float64(rank) + 0.5) / float64(n)) })
	})
	// One range for all axes lets the panels be compared. A law that expects absurd values does not set it.
	low, high := sample[order[0]], sample[order[n-1]]
	all, room := slices.Concat(expectations...), high-low
	axis.Min, axis.Max = min(low, max(slices.Min(all), low-room/2))-room/25, max(high, min(slices.Max(all), high+room/2))+room/25
	e.Caption = "Each dot is one value against where the law expects it. Dots below the line at the left are falls that are deeper than the law allows."
	e.Chart = charts.Grid{Columns: len(laws), Panels: list.Map(upTo(len(laws)), func(i int) charts.Panel {
		expected, ends := expectations[i], []float64{axis.Min, axis.Max}
		return charts.Panel{Title: capital(laws[i].name), Chart: charts.XY{
			X: charts.Axis{Label: "Expected by the law", Min: axis.Min, Max: axis.Max}, Y: axis,
			Lines:  []charts.Line{{X: ends, Y: ends, Colour: charts.Grey, Width: 1.2}},
			Points: []charts.Points{{X: expected, Y: picked(sample, rows), Labels: picked(labels, rows), Colour: charts.Blue, Radius: 2.4}},
		}}
	})}
	return e
}
