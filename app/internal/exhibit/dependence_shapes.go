package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/copula"
	"downside/models/dcc"
	"downside/models/diagnose"
	"downside/models/dist"
)

func init() {
	register(Entry{
		ID: "copula-fit", Title: "Copula fit", Screen: Models, Group: "Dependence", Order: 125, Uses: usesFittedPair,
		applies: given(focus.hasCopulaPoints), build: built(focus.copulaFit),
	}, Entry{
		ID: "copula-density", Title: "Copula density", Screen: Models, Group: "Dependence", Order: 130, Uses: usesFittedPair,
		applies: given(focus.hasCopulaPoints, func(f focus) bool { return f.copulaFamily() != "" }), build: built(focus.copulaDensity),
	}, Entry{
		ID: "skew-density", Title: "Skew-Student density", Screen: Models, Group: "Dependence", Order: 135, Uses: usesFittedPair,
		applies: given(func(f focus) bool { return f.skewLogDensity([]float64{0}, []float64{0}) != nil }), build: built(focus.skewDensity),
	})
}

func (f focus) hasCopulaPoints() bool {
	d := f.dependence()
	return f.several() && itemAt(d.Simulated, f.Series) != nil && itemAt(d.Simulated, f.Other) != nil
}

// copulaFamily is empty unless the model has a copula.
func (f focus) copulaFamily() copula.Family {
	m := itemAt(f.r.Spec.Models, f.Model)
	kind, _ := analysis.FindKind(m.Kind)
	return copula.Family(kind.Resolve(m.Options)["copula"].Text)
}

// pairCopula is the selected pair's at its mean correlation. A skewed law's has no formula, and is not known.
func (f focus) pairCopula() (c copula.Pair, known bool) {
	params, pair := f.dependence().Params, f.fittedPair()
	c = copula.Pair{Family: f.copulaFamily(), Strength: findParam(params, "theta").Value, Nu: findParam(params, "nu").Value}
	if pair.Correlation != nil {
		c.Family, c.Strength = copula.Gaussian, stat.Mean(widened(pair.Correlation), nil)
	}
	if finite(c.Nu) {
		c.Family = copula.Student
	}
	return c, pair.Tau != nil
}

// pairRanks are those of the selected pair's residuals on every date. The report's own points may be thinned.
func (f focus) pairRanks() [][]float64 {
	return list.Map([]int{f.Series, f.Other}, func(series int) []float64 {
		return rankShares(existing(f.withSeries(series).seriesFit().Residuals))
	})
}

// pairDraws are enough draws of the pair's copula to quote a figure from, or else the report's few with a word of doubt.
func (f focus) pairDraws() (points [][]float64, about string) {
	if c, known := f.pairCopula(); known {
		return c.Sample(100_000), ""
	}
	return picked(f.dependence().Simulated, []int{f.Series, f.Other}), "roughly "
}

func (f focus) copulaFit() Exhibit {
	d := f.dependence()
	ranks, fitted := f.pairRanks(), Fixed(2).Text(stat.Mean(widened(f.fittedPair().Tau), nil))
	if f.fittedPair().Tau == nil {
		fitted = "roughly " + Fixed(2).Text(diagnose.Kendall(d.Simulated[f.Series], d.Simulated[f.Other]))
	}
	count := min(len(d.Observed[f.Series]), len(d.Simulated[f.Series])) // so that the two clouds are equally dense
	axis := func(name string) charts.Axis { return charts.Axis{Label: name + ", percentile", Percent: true, Max: 1} }
	return Exhibit{
		Headline: fmt.Sprintf("The surprises of %s have a Kendall’s τ of %s; the model gives %s.",
			f.bothNames(), Fixed(2).Text(diagnose.Kendall(ranks[0], ranks[1])), fitted),
		Subject: f.aboutFittedPair(),
		Caption: "If the model is right, the two clouds crowd in the same places. The lower left corner holds the joint falls. Draws are at the long-run correlation.",
		Chart: charts.XY{X: axis(f.seriesName()), Y: axis(f.partnerName()), Square: true, Points: []charts.Points{
			{Name: "Observed", X: d.Observed[f.Series], Y: d.Observed[f.Other], Colour: charts.Blue},
			{Name: "Simulated", X: d.Simulated[f.Series][:count], Y: d.Simulated[f.Other][:count], Colour: charts.Orange, Shape: charts.Ring},
		}},
	}
}

// densityContours draws a law with variances of about 1. Each curve encloses a stated share of it.
func densityContours(logDensity func(x, y []float64) []float64) charts.Contour {
	const nodes, reach = 121, 4.5
	grid := evenly(-reach, reach, nodes)
	x, y := slices.Repeat(grid, nodes), list.Map(upTo(nodes*nodes), func(k int) float64 { return grid[k/nodes] })
	heights := list.Map(logDensity(x, y), math.Exp)
	chart := charts.Contour{Name: "Density", Xs: grid, Ys: grid, Z: slices.Collect(slices.Chunk(heights, nodes))}
	enclosed, shares := 0.0, []float64{0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99}
	for _, height := range slices.Backward(ascending(heights)) {
		if enclosed += height * (grid[1] - grid[0]) * (grid[1] - grid[0]); len(shares) > 0 && enclosed >= shares[0] {
			chart.Levels, shares = slices.Insert(chart.Levels, 0, height), shares[1:]
		}
	}
	return chart
}

const contourHelp = "From the inside out, the curves enclose 10, 25, 50, 75, 90, 95 and 99% of the draws."

func (f focus) copulaDensity() Exhibit {
	d, pair, family, normal := f.dependence(), f.fittedPair(), f.copulaFamily(), dist.Normal{}
	c, _ := f.pairCopula()
	if pair.Correlation != nil {
		c.Strength = latest(pair.Correlation)
	}
	chart := densityContours(func(x, y []float64) []float64 {
		logs := c.LogDensity(list.Map(x, normal.CDF), list.Map(y, normal.CDF))
		for k := range logs {
			logs[k] += normal.LogDensity(x[k]) + normal.LogDensity(y[k])
		}
		return logs
	})
	chart.X, chart.Y = charts.Axis{Label: f.seriesName() + ", normal score"}, charts.Axis{Label: f.partnerName() + ", normal score"}
	chart.Points = []charts.Points{{
		Name: "Observed", X: list.Map(d.Observed[f.Series], normal.Quantile), Y: list.Map(d.Observed[f.Other], normal.Quantile), Colour: charts.Orange,
	}}
	shape := map[copula.Family]string{
		copula.Gaussian: "makes joint extremes rare", copula.Student: "makes joint falls and joint rises equally likely",
		copula.Clayton: "ties the series most closely in falls", copula.Frank: "ties the series loosely in both tails",
		copula.Gumbel: "ties the series most closely in rises", copula.Joe: "ties the series in rises and hardly in falls",
	}[family]
	return Exhibit{
		Headline: fmt.Sprintf("The %s copula gives %s a Kendall’s τ of %s, and %s.", family.Name(), f.bothNames(), Fixed(2).Text(latest(pair.Tau)), shape),
		Subject:  subject(f.bothNames(), f.modelName(), f.date(f.last())), Chart: chart,
		Caption: "Both series are put on a normal scale, so any departure from ellipses is the copula’s own. " + contourHelp,
	}
}

func (f focus) skewLogDensity(x, y []float64) []float64 {
	if !f.several() {
		return nil
	}
	return dcc.PairLogDensity(f.dependence().Params, f.data.Names[f.Series], f.data.Names[f.Other], x, y)
}

func (f focus) skewDensity() Exhibit {
	chart := densityContours(f.skewLogDensity)
	chart.X, chart.Y = charts.Axis{Label: f.seriesName() + ", innovation"}, charts.Axis{Label: f.partnerName() + ", innovation"}
	var leans, skews []string
	for _, series := range []int{f.Series, f.Other} {
		xi := findParam(f.dependence().Params, "xi_"+f.data.Names[series])
		if skews = append(skews, Fixed(2).Text(xi.Value)); !(math.Abs(xi.Value-1) <= 2*xi.Robust) {
			leans = append(leans, f.withSeries(series).seriesName()+" leans "+map[bool]string{true: "towards falls", false: "towards rises"}[xi.Value < 1])
		}
	}
	finding := cmp.Or(strings.Join(leans, " and "), "Neither "+f.seriesName()+" nor "+f.partnerName()+" has a clear skew")
	return Exhibit{
		Headline: fmt.Sprintf("%s: ξ is %s for %s and %s for %s.", finding, skews[0], f.seriesName(), skews[1], f.partnerName()),
		Subject:  f.aboutFittedPair(), Chart: chart,
		Caption: "Innovations are the surprises with their volatility and correlation taken out. " + contourHelp,
	}
}
