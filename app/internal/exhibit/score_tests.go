package exhibit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
	"downside/models/risk"
)

func init() {
	const track = UsesMeasure | UsesHorizon
	register(
		Entry{ID: "backtest-tests", Title: "Tests of the hits", Screen: Backtest, Group: "Tests", Order: 55, Uses: track | UsesModel | UsesSeries, applies: modelScored, build: backtestTests},
		Entry{ID: "tests-passed", Title: "Tests passed", Screen: Backtest, Order: 57, Uses: track, build: testsPassed, applies: func(r *analysis.Result, s Selection) bool {
			c := contestOf(r, s)
			return len(c.Ranking) > 0 && c.measure.Kind == risk.Marginal && c.Columns > 1
		}},
		Entry{ID: "grade", Title: "Grade", Screen: Backtest, Order: 58, Uses: UsesHorizon, build: grade, applies: func(r *analysis.Result, s Selection) bool {
			return evaluated(r, s) && slices.ContainsFunc(gradedScores(r, s.Horizon), func(scores []backtest.Score) bool { return len(scores) >= fewestGraded })
		}},
	)
}

// hitTest puts a test of hits in words.
type hitTest struct{ key, name, short, fault string }

func hitTests() []hitTest {
	return []hitTest{
		{backtest.TestKupiec, "Kupiec", "Kupiec", "the number of hits is off target"},
		{backtest.TestKupiecT, "Kupiec, t form", "Kupiec t", "the number of hits is off target"},
		{backtest.TestIndependence, "Christoffersen, independence", "Independence", "a hit changes the chance of the next"},
		{backtest.TestChristoffersen, "Christoffersen, conditional coverage", "Conditional", "hits are off target or follow each other"},
		{backtest.TestDQConstant, "Dynamic quantile, constant", "DQ constant", "the number of hits is off target"},
		{backtest.TestDQHits, "Dynamic quantile, 4 earlier hits", "DQ hits", "hits are off target or foretold by earlier hits"},
		{backtest.TestDQOutcomes, "Dynamic quantile, 4 earlier outcomes", "DQ outcomes", "hits are off target or foretold by earlier outcomes"},
		{backtest.TestDQForecast, "Dynamic quantile, the forecast", "DQ forecast", "hits are off target or foretold by the threshold"},
		{backtest.TestDynamicBinary, "Dynamic binary", "Binary", "hits are off target or come in spells"},
		{backtest.TestShortfall, "McNeil-Frey, shortfall", "Shortfall", "hits go deeper than the expected shortfall"},
	}
}

// TestName is the name of a backtest's test, given its key.
func TestName(key string) string {
	for _, test := range hitTests() {
		if test.key == key {
			return test.name
		}
	}
	return key
}

func backtestTests(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	score := c.whole(s.Model)
	what := cmp.Or(score.Series, "the joint region")
	if c.measure.Kind == risk.Marginal {
		score, what = c.parts(s.Model)[s.Series], ShortNames(r.Data.Panel.Names)[s.Series]
	}
	table := NewTable("Test", "Statistic", "p-value", "Exact p-value", "Reading")
	table.Columns[3].Help = "From the test’s distribution under independent hits. It decides where there is one."
	var run, failed int
	for _, words := range hitTests() {
		test, reading := score.Test(words.key), Text("Passes")
		exact := Missing("only a test of hits that do not overlap has an exact p-value")
		if test.Exact > 0 {
			exact = chanceCell(test.Exact, "")
		}
		switch {
		case test.Reason != "":
			reading = Text("Not run: " + test.Reason)
		case score.Rejects(words.key):
			run, failed, reading = run+1, failed+1, Text("Fails: "+words.fault).Toned(Bad)
		default:
			run++
		}
		table.Add(Text(words.name), NumberOr(test.Statistic, Fixed(2), test.Reason), NumberOr(test.PValue, PValue(), test.Reason), exact, reading)
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s passes %d of %s for %s, with %s in %s.", c.name(s.Model), run-failed, plural(run, "test"), what, plural(score.Hits, "hit"), plural(score.Forecasts, "forecast")),
		Subject:  c.subject(c.name(s.Model), what), Table: table,
		Caption: "A p-value of 0.05 or below fails. The tests allow for forecasts that overlap.",
	}, nil
}

// passCell is the share of scores that pass a test, among those on which it could be run.
func passCell(scores []backtest.Score, key string) Cell {
	var run, passed float64
	for _, score := range scores {
		if score.Test(key).Reason == "" {
			if run++; !score.Rejects(key) {
				passed++
			}
		}
	}
	return NumberOr(passed/run, Percent(0), scores[0].Test(key).Reason)
}

func testsPassed(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	// These two ask the same question as Kupiec's test.
	tests := slices.DeleteFunc(hitTests(), func(t hitTest) bool { return t.key == backtest.TestKupiecT || t.key == backtest.TestDQConstant })
	table := NewTable("Model")
	for _, test := range tests {
		table.Columns = append(table.Columns, Column{test.short, test.name + ". It fails when " + test.fault + "."})
	}
	for _, model := range c.Ranking {
		table.Add(append([]Cell{Text(c.name(model))}, list.Map(tests, func(t hitTest) Cell { return passCell(c.parts(model), t.key) })...)...)
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s passes Kupiec’s test for %s of the series.", c.name(c.Choice), passCell(c.parts(c.Choice), backtest.TestKupiec)),
		Subject:  c.subject(), Table: table,
		Caption: "The share of series that pass each test at 5%, of those on which it could be run. A correct model passes about 95%.",
	}, nil
}

// fewestGraded is the number of tests below which a grade says no more than the tests themselves.
const fewestGraded = 6

// gradedScores gives each model's scores at a horizon over all levels: those of the portfolios if there are any,
// and otherwise those of every series and projection.
func gradedScores(r *analysis.Result, horizon int) [][]backtest.Score {
	portfolios := slices.ContainsFunc(r.Measures, func(m risk.Measure) bool { return m.Kind == risk.Portfolio })
	scores := make([][]backtest.Score, len(r.Models))
	for index, measure := range r.Measures {
		if measure.Region() || (portfolios && measure.Kind != risk.Portfolio) {
			continue
		}
		c := contestOf(r, Selection{Measure: index, Horizon: horizon})
		for _, model := range c.Ranking {
			scores[model] = append(scores[model], c.parts(model)...)
		}
	}
	return scores
}

func grade(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	table := NewTable("Model", "Passed", "Tests", "Grade")
	for model, scores := range gradedScores(r, s.Horizon) {
		if passed, tested := backtest.Grade(scores, backtest.TestKupiec); tested > 0 {
			table.Add(Text(r.Models[model].Name), Count(passed), Count(tested), Number(float64(passed)/float64(tested), Percent(0)))
		}
	}
	slices.SortStableFunc(table.Rows, func(a, b []Cell) int { return b[3].Compare(a[3]) })
	var best []string
	for _, row := range table.Rows {
		if row[3].Value == table.Rows[0][3].Value {
			best = append(best, row[0].Text)
		}
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s %s the highest grade, %s.", listed(best, 3), agreeing(len(best), "has", "share"), table.Rows[0][3]),
		Subject:  subject("All levels", Ahead(r.Data.Panel.Frequency, s.Horizon)), Table: table,
		Chart: charts.Ranked{
			Names: list.Map(table.Rows, func(row []Cell) string { return row[0].Text }),
			Axis:  charts.Axis{Label: "Kupiec tests passed", Percent: true, Max: 1},
			Bars:  []charts.Values{{Values: list.Map(table.Rows, func(row []Cell) float64 { return row[3].Value })}},
		},
		Caption: "The share of Kupiec p-values above 5%, over levels and over portfolios and sides, or else series (Bauwens and Laurent 2005).",
	}, nil
}
