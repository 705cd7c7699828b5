package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	const uses = UsesModel | UsesSeries | UsesMeasure
	register(Entry{
		ID: "caviar-path", Title: "Fitted threshold", Screen: Models, Group: "Fit", Order: 32, Uses: uses,
		applies: given(hasThresholdCurve("caviar")), build: built(focus.caviarPath),
	}, Entry{
		ID: "trend-cycle", Title: "Trend and cycle", Screen: Models, Group: "Fit", Order: 33, Uses: uses,
		applies: given(hasThresholdCurve("trend")), build: built(focus.trendAndCycle),
	}, Entry{
		ID: "scaling-law", Title: "Scaling law", Screen: Models, Group: "Fit", Order: 34, Uses: uses,
		applies: given(hasThresholdCurve("scaling")), build: built(focus.scalingLaw),
	})
}

// standardisedCurve reports whether a curve is in units of the series' volatility.
func standardisedCurve(c forecast.Curve) bool { return c.Name == "standardised" }

func (f focus) curveUnits(c forecast.Curve) (charts.Axis, numeral) {
	if standardisedCurve(c) {
		return charts.Axis{Label: "In units of GARCH volatility"}, numeral{Format: Fixed(2)}
	}
	return f.axis(), f.numeral()
}

func (f focus) paramAtLevel(name string) float64 {
	if param := findParam(f.fit().Params, fmt.Sprintf("%s at %.4g%%", name, 100*f.measure().Level)); param.Name != "" {
		return param.Value
	}
	return math.NaN()
}

func (f focus) caviarPath() Exhibit {
	path, at := f.thresholdCurve("caviar"), times(f.data)
	axis, n := f.curveUnits(path)
	chart := charts.XY{X: timeAxis(f.data), Y: axis}
	if !standardisedCurve(path) {
		chart.Lines = []charts.Line{{Name: "Outcome", X: at, Y: f.history(), Colour: charts.Mist}}
	}
	chart.Lines = append(chart.Lines, charts.Line{Name: "Fitted " + f.short(), X: at, Y: path.Y, Colour: charts.Red})
	order := lowestFirst(path.Y)
	if f.measure().Short {
		slices.Reverse(order)
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s fitted %s keeps %s of its level from one %s to the next, and was furthest out at %s %s.", possessive(f.title()), f.short(),
			Percent(0).Text(f.paramAtLevel("beta2")), f.data.Frequency.Period(), n.amount(path.Y[order[0]]), f.when(order[0])),
		Subject: f.aboutThresholds(f.measureName(), f.modelName()), Chart: chart,
		Caption: "Each threshold follows from the one before and the latest gain or loss. The estimates use all the data, so this is a fit and not a backtest.",
	}
}

func (f focus) trendAndCycle() Exhibit {
	rolling, trend := f.thresholdCurve("rolling quantile"), f.thresholdCurve("trend")
	axis, n := f.curveUnits(trend)
	rows := slices.DeleteFunc(upTo(len(trend.Y)), func(row int) bool { return !finite(trend.Y[row]) })
	first, last := rows[0], rows[len(rows)-1]
	at := times(f.data)[first:]
	cycle := list.Map(upTo(len(at)), func(k int) float64 { return rolling.Y[first+k] - trend.Y[first+k] })
	fades := ""
	if phi := f.paramAtLevel("phi"); phi > 0 && phi < 1 {
		fades = "; half of a gap closes within " + plural(int(math.Ceil(math.Log(0.5)/math.Log(phi))), f.data.Frequency.Period())
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s rolling %s stands at %s against a trend of %s%s.", possessive(f.title()), f.short(), n.amount(rolling.Y[last]), n.amount(trend.Y[last]), fades),
		Subject:  f.aboutThresholds(f.measureName(), f.modelName()),
		Chart: charts.Grid{Columns: 1, Panels: []charts.Panel{
			{Title: axis.Label, Chart: charts.XY{X: timeAxis(f.data), Lines: []charts.Line{
				{Name: "Rolling quantile", X: at, Y: rolling.Y[first:], Colour: charts.Red},
				{Name: "Trend", X: at, Y: trend.Y[first:], Colour: charts.Blue, Width: 2},
			}}},
			{Title: "Cycle: the quantile less its trend", Chart: charts.XY{
				X: timeAxis(f.data), Rules: []charts.Rule{{}}, Lines: []charts.Line{{X: at, Y: cycle, Colour: charts.Purple}},
			}},
		}},
		Caption: "The forecast moves from the rolling quantile towards the trend. This trend uses all the data; a past forecast used only the data up to its origin.",
	}
}

func (f focus) scalingLaw() Exhibit {
	axis, _ := f.curveUnits(f.thresholdCurve("scaling"))
	period := f.data.Frequency.Period()
	chart := charts.XY{X: charts.Axis{Label: capital(period) + "s summed", Log: true}, Y: charts.Axis{Label: axis.Label + " (size of the quantile)", Log: true}}
	sizes := func(c forecast.Curve) []float64 { return list.Map(c.Y, math.Abs) }
	table := &Table{Columns: []Column{{Title: "Level"}, {"Exponent δ", "The quantile of a sum over k periods is k to this power times that of one period."}}}
	for k, one := range f.atEveryLevel() {
		found, law := one.thresholdCurve("scaling"), one.thresholdCurve("scaling law")
		name := fmt.Sprintf("%s: δ = %s", Level(one.measure().Level), Fixed(2).Text(one.paramAtLevel("delta")))
		chart.Points = append(chart.Points, charts.Points{Name: name, X: found.X, Y: sizes(found), Colour: charts.Nth(k), Radius: 4})
		chart.Lines = append(chart.Lines, charts.Line{Name: name, X: law.X, Y: sizes(law), Colour: charts.Nth(k)})
		table.Add(Text(Level(one.measure().Level)), Number(one.paramAtLevel("delta"), Fixed(3)))
	}
	own := f.thresholdCurve("scaling")
	chart.Lines = append(chart.Lines, charts.Line{
		Name: "Square root of time at " + Level(f.measure().Level), X: own.X, Colour: charts.Grey, Dashed: true,
		Y: list.Map(own.X, func(k float64) float64 { return math.Sqrt(k) * math.Abs(own.Y[0]) }),
	})
	e := Exhibit{
		Headline: fmt.Sprintf("%s %s grows with the length of the sum to the power %s; the square-root rule assumes 0.50.",
			possessive(f.title()), f.short(), Fixed(2).Text(f.paramAtLevel("delta"))),
		Subject: f.aboutThresholds(f.measureName(), f.modelName()), Chart: chart, Table: table, Notes: f.cautions(),
		Caption: "Dots are the quantiles of sums that do not overlap, and lines are the model’s forecasts. Both axes are logarithmic, so a power law is a straight line.",
	}
	if finite(f.paramAtLevel("drift")) {
		e.Caption += " Quantiles are measured from the mean of the sums."
	}
	return e
}
