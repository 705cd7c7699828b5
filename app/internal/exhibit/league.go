package exhibit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
)

func init() {
	register(
		Entry{ID: "league", Title: "League table", Screen: Backtest, Group: "Verdict", Order: 10, Uses: UsesMeasure | UsesHorizon, applies: evaluated, build: league},
		Entry{ID: "league-by-horizon", Title: "Scores by horizon", Screen: Backtest, Group: "Scores", Order: 45, Uses: UsesMeasure, build: leagueByHorizon, applies: func(r *analysis.Result, s Selection) bool {
			return len(r.Horizons) > 1 && contested(r, Selection{Measure: s.Measure, Horizon: r.Horizons[0]})
		}},
		Entry{ID: "scores-by-series", Title: "Scores by series", Screen: Backtest, Group: "Scores", Order: 50, Uses: UsesModel | UsesMeasure | UsesHorizon, build: scoresBySeries, applies: func(r *analysis.Result, s Selection) bool {
			return modelScored(r, s) && len(contestOf(r, s).parts(s.Model)) > 1
		}},
	)
}

func modelScored(r *analysis.Result, s Selection) bool {
	return slices.Contains(contestOf(r, s).Ranking, s.Model)
}

func league(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	made := Exhibit{Subject: c.subject(plural(c.Dates, "forecast date"))}
	if made.Headline, made.Notes = Verdict(r, s); len(c.Ranking) == 0 {
		return made, nil
	}
	scores := list.Map(c.Ranking, c.whole)
	tests := []scoreColumn{chanceColumn("Coverage p", backtest.TestKupiec), chanceColumn("Independence p", backtest.TestIndependence)}
	columns := append([]scoreColumn{tickLossColumn(scores), coverageColumn(), hitsColumn()}, tests...)
	made.Caption = "Best first, by tick loss. A p-value of 0.05 or below marks a fault."
	if c.measure.Region() {
		columns = append([]scoreColumn{coverageColumn(), hitsColumn(), lengthColumn(scores), failureColumn()}, tests...)
		made.Caption = "Models with sound coverage come first, the tightest region at the top. A p-value of 0.05 or below marks a fault."
	}
	made.Table = scoreTable(columns, "Model")
	benchmarked := slices.ContainsFunc(c.Ranking, func(model int) bool { _, ok := c.lossGap(model); return ok })
	if benchmarked {
		made.Table.Columns = slices.Insert(made.Table.Columns, 2, Column{"Against benchmark", "Tick loss relative to the historical quantile’s, on the same dates."})
	}
	made.Table.Columns = append(made.Table.Columns, Column{Title: "Verdict"})
	for _, model := range c.Ranking {
		name := Text(c.name(model))
		name.Strong = model == c.Choice
		row := scoreCells(columns, c.whole(model), name)
		if benchmarked {
			row = slices.Insert(row, 2, c.gapCell(model))
		}
		made.Table.Add(append(row, c.standing(model))...)
	}
	made.Notes = append(made.Notes, c.absences()...)
	return made, nil
}

func (c contest) gapCell(model int) Cell {
	gap, ok := c.lossGap(model)
	if !ok {
		return Missing("this is the benchmark")
	}
	return Number(gap, Format{Decimals: 1, Percent: true, Signed: true})
}

// standing sums a model up in a few words.
func (c contest) standing(model int) Cell {
	var words []string
	tone := Neutral
	switch {
	case model == c.Choice && len(c.Ranking) > 1:
		words, tone = append(words, "use this"), Good
	case c.InSet(model):
		words = append(words, "may be best")
	case c.SetPValues != nil:
		words = append(words, "beaten")
	}
	switch {
	case slices.Contains(c.TooMany, model):
		words, tone = append(words, "too many hits"), Bad
	case slices.Contains(c.TooFew, model):
		words = append(words, "too few hits")
	case len(words) == 0 && !c.Thin:
		words = append(words, "sound coverage")
	case len(words) == 0:
		words = append(words, "too early to tell")
	}
	if slices.Contains(c.Clustered, model) {
		words = append(words, "hits cluster")
	}
	return Text(capital(strings.Join(words, "; "))).Toned(tone)
}

// absences says which models and dates the table leaves out.
func (c contest) absences() []string {
	var notes []string
	for model := range c.r.Models {
		if reason := c.whole(model).Reason; reason != "" {
			notes = append(notes, fmt.Sprintf("%s has no scores: %s.", c.name(model), reason))
		}
	}
	if slices.ContainsFunc(c.Ranking, func(model int) bool { return c.parts(model)[0].Forecasts != c.Dates }) {
		notes = append(notes, "The models do not all forecast the same dates. Their scores are on their own dates, and their order on the common ones.")
	}
	if left := list.Map(c.r.Spec.Backtest.Exclude, func(s analysis.Stretch) string { return s.From + " to " + s.To }); len(left) > 0 {
		notes = append(notes, "The scores leave out "+listed(left, 4)+".")
	}
	return notes
}

func leagueByHorizon(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	contests := list.Map(r.Horizons, func(horizon int) contest { return contestOf(r, Selection{Measure: s.Measure, Horizon: horizon}) })
	first, frequency := contests[0], r.Data.Panel.Frequency
	column, figure := tickLossColumn(list.Map(first.Ranking, first.whole)), "Tick loss ×100"
	if first.measure.Region() {
		column, figure = coverageColumn(), "Coverage"
	}
	table := NewTable(append([]string{"Model"}, list.Map(r.Horizons, func(horizon int) string { return plural(horizon, frequency.Period()) })...)...)
	var lines []charts.Line
	shown := focusOn(r, Selection{Model: r.Recommended(), Measure: s.Measure}.Within(r))
	for _, model := range first.Ranking {
		row := []Cell{Text(first.name(model))}
		var horizons, values []float64
		for _, c := range contests {
			cell, value := column.cell(c.whole(model)), math.NaN()
			if cell.Kind == NumberCell {
				cell.Strong, value = c.Ranking[0] == model, cell.Value
			}
			row, horizons, values = append(row, cell), append(horizons, float64(c.horizon)), append(values, value)
		}
		table.Add(row...)
		line := shown.modelLine(model, horizons, values)
		line.Marked = true
		lines = append(lines, line)
	}
	chart, cut := modelChart(charts.Axis{Label: capital(frequency.Period()) + "s ahead", Whole: true}, charts.Axis{Label: figure, Percent: first.measure.Region()}, lines)
	if first.measure.Region() {
		chart.Rules = []charts.Rule{{Name: "Target", At: 1 - first.measure.Level, Dashed: true}}
	}
	return Exhibit{
		Headline: leaders(contests), Subject: subject(MeasureName(r, first.measure), figure), Chart: chart, Table: table,
		Caption: column.Help + cut,
	}, nil
}

func leaders(contests []contest) string {
	first := contests[0]
	for _, c := range contests[1:] {
		if len(c.Ranking) > 0 && c.Ranking[0] != first.Ranking[0] {
			frequency := c.r.Data.Panel.Frequency
			return fmt.Sprintf("%s leads %s, but %s leads %s.", c.name(first.Ranking[0]), Ahead(frequency, first.horizon), c.name(c.Ranking[0]), Ahead(frequency, c.horizon))
		}
	}
	return first.name(first.Ranking[0]) + " leads at every horizon that was scored."
}

func scoresBySeries(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	scores := slices.Clone(c.parts(s.Model))
	for i, name := range ShortNames(r.Data.Panel.Names) {
		scores[i].Series = name
	}
	columns := []scoreColumn{forecastsColumn(), hitsColumn(), coverageColumn(), tickLossColumn(scores), lengthColumn(scores)}
	made := Exhibit{Subject: c.subject(c.name(s.Model))}
	if c.measure.Region() {
		most := slices.MaxFunc(scores, func(a, b backtest.Score) int { return a.Hits - b.Hits })
		made.Headline = fmt.Sprintf("No series fell below its joint threshold more often than %s: %s.", most.Series, plural(most.Hits, "time"))
		if most.Hits == 0 {
			made.Headline = "No series ever fell below its joint threshold."
		}
		made.Caption = "The level applies to the region as a whole, so single series are counted but not tested."
	} else {
		columns = append(columns, chanceColumn("Coverage p", backtest.TestKupiec), chanceColumn("Independence p", backtest.TestIndependence), chanceColumn("Both p", backtest.TestChristoffersen))
		made.Headline = seriesFailures(scores, c.measure.Level)
		made.Caption = "A p-value of 0.05 or below fails. By chance alone, up to 1 series in 20 fails each test."
	}
	made.Table = scoreTable(columns, "Series")
	for _, score := range scores {
		made.Table.Add(scoreCells(columns, score, Text(score.Series))...)
	}
	return made, nil
}

func seriesFailures(scores []backtest.Score, level float64) string {
	var many, few []string
	for _, score := range scores {
		switch {
		case !score.Rejects(backtest.TestKupiec):
		case 1-score.Coverage > level:
			many = append(many, score.Series)
		default:
			few = append(few, score.Series)
		}
	}
	words := fmt.Sprintf("Coverage passes for %d of %d series", len(scores)-len(many)-len(few), len(scores))
	if len(many) > 0 {
		words += fmt.Sprintf("; %s %s too many hits", listed(many, 3), agreeing(len(many), "has", "have"))
	}
	if len(few) > 0 {
		words += fmt.Sprintf("; %s %s too few", listed(few, 3), agreeing(len(few), "has", "have"))
	}
	return words + "."
}
