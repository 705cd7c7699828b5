package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
	"downside/models/quantile"
	"downside/models/risk"
)

func init() {
	register(Entry{
		ID: "coefficients", Title: "Coefficients by quantile", Screen: Models, Group: "Fit", Order: 35, Uses: UsesModel | UsesSeries | UsesHorizon,
		applies: given(hasHorizonCurves("coefficient")), build: built(focus.coefficientsByQuantile),
	}, Entry{
		ID: "contributions", Title: "What drives it", Screen: Outlook, Order: 52, Uses: usesForecast,
		applies: given(hasHorizonCurves("contribution"), focus.estimatesAreCurrent, func(f focus) bool { return f.measure().Kind == risk.Marginal }),
		build:   built(focus.contributions),
	}, Entry{
		ID: "density-ridge", Title: "Density through time", Screen: Outlook, Order: 92, Uses: UsesModel | UsesSeries | UsesHorizon,
		applies: given(func(f focus) bool { return len(f.pastDensities()) > 1 }), build: built(focus.densityRidge),
	})
}

// estimatesAreCurrent reports whether the estimates, which use all the data, are also those behind the outlook.
func (f focus) estimatesAreCurrent() bool {
	window := f.r.Spec.Backtest.Window
	return window == 0 || window >= len(f.heeded(f.values()))
}

// termName is a regression's term as it reads in a legend.
func termName(term string) string {
	switch term {
	case "constant", "latest value":
		return capital(term)
	case "typical":
		return "In typical conditions"
	case "sorting":
		return "Sorting crossed quantiles"
	default:
		return abridged(term)
	}
}

func (f focus) coefficientsByQuantile() Exhibit {
	curves := f.horizonCurves("coefficient")
	table, grid := NewTable("Term", "Quantile", "Coefficient", "Band from", "Band to"), charts.Grid{}
	for _, c := range slices.Concat(curves[1:], curves[:1]) { // the constant matters least
		format := Digits(3, slices.Concat(c.Low, c.High)...)
		for k, level := range c.X {
			cell := Number(c.Y[k], format)
			if c.Low[k] > 0 || c.High[k] < 0 {
				cell = cell.Bold()
			}
			table.Add(Text(termName(c.Name)), Text(Level(level)), cell, Number(c.Low[k], format), Number(c.High[k], format))
		}
		grid.Panels = append(grid.Panels, charts.Panel{Title: termName(c.Name), Chart: charts.XY{
			X: charts.Axis{Label: "Quantile", Percent: true, Max: 1}, Y: charts.Axis{Label: "Coefficient", Zero: true}, Rules: []charts.Rule{{}},
			Bands: []charts.Band{{X: c.X, Low: c.Low, High: c.High, Colour: charts.Blue}},
			Lines: []charts.Line{{X: c.X, Y: c.Y, Colour: charts.Blue, Marked: true}},
		}})
	}
	return Exhibit{
		Headline: f.clearestTerm(curves[1:]), Subject: subject(f.seriesName(), f.ahead(), f.modelName(), f.span()), Chart: grid, Table: table,
		Caption: "How far each quantile moves when a term rises by one unit. Bands hold 90% of block-bootstrap estimates; a band that includes zero shows no clear effect.",
	}
}

// clearestTerm puts in words the term whose 5% coefficient is largest against its band, preferring a driver to the series' own value.
func (f focus) clearestTerm(curves []forecast.Curve) string {
	if len(curves) > 1 {
		curves = curves[1:]
	}
	low, middle := slices.Index(curves[0].X, 0.05), slices.Index(curves[0].X, 0.5)
	evident := slices.DeleteFunc(slices.Clone(curves), func(c forecast.Curve) bool { return c.Low[low] <= 0 && c.High[low] >= 0 })
	name := func(c forecast.Curve) string {
		if c.Name == "latest value" {
			return "its latest value"
		}
		return abridged(c.Name)
	}
	if len(evident) == 0 {
		return fmt.Sprintf("There is no clear effect of %s on %s 5%% quantile %s.", listed(list.Map(curves, name), 3), possessive(f.seriesName()), f.ahead())
	}
	c := evident[0]
	for _, other := range evident {
		if math.Abs(other.Y[low])*(c.High[low]-c.Low[low]) > math.Abs(c.Y[low])*(other.High[low]-other.Low[low]) {
			c = other
		}
	}
	format := signed(Digits(2, c.Y[low]))
	return fmt.Sprintf("A rise of 1 in %s moves %s 5%% quantile %s by %s, and its median by %s.",
		name(c), possessive(f.seriesName()), f.ahead(), format.Text(c.Y[low]), format.Text(c.Y[middle]))
}

func (f focus) contributions() Exhibit {
	n := f.numeral()
	horizons := slices.DeleteFunc(list.Map(f.r.Horizons, f.withHorizon), func(one focus) bool { return !hasHorizonCurves("contribution")(one) })
	chart := charts.Stacked{Y: f.axis(), Total: charts.Values{Name: f.short(), Values: make([]float64, len(horizons))}}
	for h, one := range horizons {
		chart.X.Categories = append(chart.X.Categories, one.target())
		for _, c := range one.horizonCurves("contribution") {
			value := numberAt(c.Y, slices.Index(c.X, f.measure().Level))
			at := slices.IndexFunc(chart.Parts, func(part charts.Values) bool { return part.Name == termName(c.Name) })
			if at < 0 && value == 0 && c.Name == "sorting" {
				continue
			}
			if at < 0 {
				at, chart.Parts = len(chart.Parts), append(chart.Parts, charts.Values{Name: termName(c.Name), Values: make([]float64, len(horizons))})
			}
			chart.Parts[at].Values[h] = value
			chart.Total.Values[h] += value
		}
	}
	chart.Parts[0].Colour = charts.Mist
	table := NewTable(append([]string{"Part"}, chart.X.Categories...)...)
	for _, part := range append(slices.Clip(chart.Parts), chart.Total) {
		table.Add(append([]Cell{Text(part.Name)}, list.Map(part.Values, func(value float64) Cell { return Number(value, n.Format) })...)...)
	}
	h := slices.IndexFunc(horizons, func(one focus) bool { return one.Horizon == f.Horizon })
	largest := chart.Parts[1]
	for _, part := range chart.Parts[2:] {
		if math.Abs(part.Values[h]) > math.Abs(largest.Values[h]) {
			largest = part
		}
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s %s for %s is %s, against %s in typical conditions; the strongest pull is from %s, at %s.", possessive(f.seriesName()), f.short(),
			f.target(), n.amount(chart.Total.Values[h]), n.amount(chart.Parts[0].Values[h]), "“"+largest.Name+"”", signed(n.Format).Text(largest.Values[h])),
		Subject: subject(f.seriesName(), f.measureName(), f.modelName()), Chart: chart, Table: table, Notes: f.cautions(),
		Caption: "Each part is a coefficient times the distance of that term from its historical mean, and the parts add up to the threshold. They show association, not cause.",
	}
}

// pastDensity is the law fitted from one row of the panel.
type pastDensity struct {
	quantile.SkewT
	origin int
}

func (f focus) pastDensities() []pastDensity {
	curves := f.horizonCurves("density")
	if len(curves) != 4 {
		return nil
	}
	seen := slices.DeleteFunc(upTo(f.data.Rows()), func(row int) bool { return itemAt(f.r.Ignored, row) })
	var all []pastDensity
	for k, row := range curves[0].X {
		if law := (quantile.SkewT{Location: curves[0].Y[k], Scale: curves[1].Y[k], Slant: curves[2].Y[k], Nu: curves[3].Y[k]}); law.Scale > 0 {
			all = append(all, pastDensity{law, seen[int(row)]})
		}
	}
	return all
}

func (f focus) densityRidge() Exhibit {
	laws, n := f.pastDensities(), f.seriesNumeral()
	lows := list.Map(laws, func(law pastDensity) float64 { return law.Quantile(0.05) })
	highs := list.Map(laws, func(law pastDensity) float64 { return law.Quantile(0.95) })
	margin := (slices.Max(highs) - slices.Min(lows)) / 6
	xs := evenly(slices.Min(lows)-margin, slices.Max(highs)+margin, 200)
	chart := charts.Ridge{X: valueAxis(f.r, f.Series), MarkName: "5% quantile"}
	for k, law := range laws {
		chart.Curves = append(chart.Curves, charts.Curve{Name: f.date(law.origin + f.Horizon), X: xs, Y: list.Map(xs, law.Density), Mark: lows[k]})
	}
	worst, last := lowestFirst(lows)[0], len(lows)-1
	return Exhibit{
		Headline: fmt.Sprintf("%s 5%% quantile is %s for %s; the lowest shown is %s, for %s.", possessive(f.seriesName()),
			n.amount(lows[last]), chart.Curves[last].Name, n.amount(lows[worst]), chart.Curves[worst].Name),
		Subject: subject(f.seriesName(), f.ahead(), f.modelName()), Chart: chart,
		Caption: "Each ridge is the density for the date named, given the conditions a horizon earlier. The coefficients use all the data, so this is a fit and not a backtest.",
	}
}
