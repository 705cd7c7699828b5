package exhibit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
)

func init() {
	compared := func(r *analysis.Result, s Selection) bool { return contestOf(r, s).Differences != nil }
	register(
		Entry{ID: "comparison", Title: "Head to head", Screen: Backtest, Group: "Comparison", Order: 60, Uses: UsesMeasure | UsesHorizon, applies: compared, build: headToHead},
		Entry{ID: "confidence-set", Title: "Confidence set", Screen: Backtest, Order: 65, Uses: UsesMeasure | UsesHorizon, applies: compared, build: modelConfidenceSet},
	)
}

func (c contest) difference(first, second int) backtest.Difference {
	return c.Differences[slices.Index(c.Models, first)][slices.Index(c.Models, second)]
}

func (c contest) wins(first, second int) string {
	if wins := c.difference(first, second).Wins; wins > 0 {
		return strconv.Itoa(wins)
	}
	return "none"
}

func headToHead(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	names, first, last := list.Map(c.Ranking, c.name), c.Ranking[0], c.Ranking[len(c.Ranking)-1]
	heat := charts.Heat{Rows: names, Columns: names, Scale: charts.Axis{Label: "Series won", Percent: true, Max: 1}}
	made := Exhibit{
		Subject: c.subject(), Table: NewTable(append([]string{"Model"}, names...)...),
		Headline: fmt.Sprintf("%s beats %s in %s of the %d series, and loses to it in %s.", c.name(first), c.name(last), c.wins(first, last), c.Columns, c.wins(last, first)),
		Caption:  "The share of series in which the row’s model has a significantly lower tick loss than the column’s, by a one-sided test at 5%.",
	}
	figure, format := func(d backtest.Difference) float64 { return float64(d.Wins) / float64(c.Columns) }, Percent(0)
	if c.Columns == 1 {
		figure, format = func(d backtest.Difference) float64 { return -d.Statistic }, Fixed(2)
		heat.Scale, heat.Diverging = charts.Axis{Label: "t ratio"}, true
		made.Headline = fmt.Sprintf("%s leads %s, the last in the table, with a p-value of %s.", c.name(first), c.name(last), PValue().Text(c.difference(first, last).PValue))
		made.Caption = "The t ratio by which the row’s model has a lower tick loss than the column’s. Beyond about 2, the gap is unlikely to be chance."
	}
	for _, model := range c.Ranking {
		values := list.Map(c.Ranking, func(other int) float64 {
			if other == model {
				return math.NaN()
			}
			return figure(c.difference(model, other))
		})
		heat.Values = append(heat.Values, values)
		made.Table.Add(append([]Cell{Text(c.name(model))}, list.Map(values, func(value float64) Cell { return NumberOr(value, format, "this is the same model") })...)...)
	}
	made.Chart = heat
	return made, nil
}

func modelConfidenceSet(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	table := NewTable("Model", "Tick loss ×100", "t against the leader", "p-value", "Set p-value", "In the set")
	table.Columns[2].Help = "The Diebold-Mariano test on the mean tick loss over the series, against the first row."
	table.Columns[4].Help = "The model is in the 90% confidence set when this is above 0.10."
	format := Digits(4, list.Map(c.Loss, func(loss float64) float64 { return 100 * loss })...)
	chance := func(model int) float64 { return c.SetPValues[slices.Index(c.Models, model)] }
	models := slices.SortedStableFunc(slices.Values(c.Ranking), func(a, b int) int { return cmp.Compare(chance(b), chance(a)) })
	for _, model := range models {
		place, gap := slices.Index(c.Models, model), c.difference(model, c.Ranking[0])
		if model == c.Ranking[0] {
			gap = backtest.Difference{Statistic: math.NaN(), PValue: math.NaN()}
		}
		member := Text("No")
		if c.InSet(model) {
			member = Text("Yes").Toned(Good)
		}
		table.Add(Text(c.name(model)), Number(100*c.Loss[place], format), NumberOr(gap.Statistic, Fixed(2), "this is the leader"),
			NumberOr(gap.PValue, PValue(), "this is the leader"), Number(c.SetPValues[place], PValue()), member)
	}
	return Exhibit{
		Headline: c.confidenceSet(), Subject: c.subject(plural(c.Dates, "forecast date")), Table: table,
		Chart: charts.Ranked{
			Names: list.Map(models, c.name), Axis: charts.Axis{Label: "Confidence set p-value", Max: 1},
			Bars: []charts.Values{{Values: list.Map(models, chance)}}, Rules: []charts.Rule{{Name: "Edge of the set", At: backtest.SetSignificance, Dashed: true}},
		},
		Caption: "The set holds the model with the lowest expected tick loss at least 9 times in 10 (Hansen, Lunde and Nason 2011).",
	}, nil
}
