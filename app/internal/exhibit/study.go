package exhibit

import (
	"context"
	"fmt"
	"slices"

	"downside/app/analysis"
	"downside/internal/list"
	"downside/models/backtest"
	"downside/models/risk"
)

// studyTable is a paper's table of results, with a row for each measure, horizon and model.
type studyTable struct {
	id, title, study, caption string
	kind                      risk.Kind
	// columns get the scores of all the rows, to choose their digits.
	columns func(scores []backtest.Score) []studyColumn
}

// studyColumn gets the score of the whole panel and those of its parts.
type studyColumn struct {
	Column
	cell func(whole backtest.Score, parts []backtest.Score) Cell
}

func ofWhole(columns ...scoreColumn) []studyColumn {
	return list.Map(columns, func(c scoreColumn) studyColumn {
		return studyColumn{c.Column, func(whole backtest.Score, _ []backtest.Score) Cell { return c.cell(whole) }}
	})
}

// asymptotic is a test's p-value as the papers report it, not the exact one.
func asymptotic(title, key string) scoreColumn {
	return scoreColumn{Column{title, "The asymptotic p-value of: " + TestName(key) + "."}, func(s backtest.Score) Cell {
		return chanceCell(s.Test(key).PValue, s.Test(key).Reason)
	}}
}

func passing(title, key string) studyColumn {
	return studyColumn{Column{title, "The share of series with an asymptotic p-value above 5% in: " + TestName(key) + "."}, func(_ backtest.Score, parts []backtest.Score) Cell {
		passed, tested := backtest.Grade(parts, key)
		return NumberOr(float64(passed)/float64(tested), Percent(1), parts[0].Test(key).Reason)
	}}
}

func studyTables() []studyTable {
	return []studyTable{{
		"study-marginal", "Study: marginal GaR", analysis.StudyDeVoogd, "Coverage, losses and the share of series that pass each test", risk.Marginal,
		func(scores []backtest.Score) []studyColumn {
			return append(ofWhole(coverageColumn(), tickLossColumn(scores), lengthColumn(scores)), passing("DQ constant", backtest.TestDQConstant),
				passing("DQ hits", backtest.TestDQHits), passing("DQ outcomes", backtest.TestDQOutcomes), passing("Binary", backtest.TestDynamicBinary))
		},
	}, {
		"study-joint", "Study: joint GaR", analysis.StudyDeVoogd, "Coverage, length and the p-values of the tests on the joint hit", risk.Joint,
		func(scores []backtest.Score) []studyColumn {
			return ofWhole(coverageColumn(), lengthColumn(scores), failureColumn(),
				asymptotic("DQ constant", backtest.TestDQConstant), asymptotic("DQ hits", backtest.TestDQHits), asymptotic("Binary", backtest.TestDynamicBinary))
		},
	}, {
		"study-shares", "Study: joint GaR", analysis.StudyTheocharis, "Coverage, length and the p-values of the tests on the joint hit", risk.Joint,
		func(scores []backtest.Score) []studyColumn {
			return ofWhole(coverageColumn(), lengthColumn(scores),
				asymptotic("Kupiec", backtest.TestKupiec), asymptotic("Kupiec t", backtest.TestKupiecT), asymptotic("DQ hits", backtest.TestDQHits))
		},
	}, {
		"study-mvar", "Study: MVaR", analysis.StudyPolanskiStoja, "The share of hits and the p-values of the tests", risk.MVaR,
		func([]backtest.Score) []studyColumn {
			rate := scoreColumn{Column{"Hit rate", "The share of forecasts that were breached."}, func(s backtest.Score) Cell { return Number(1-s.Coverage, Percent(1)) }}
			return ofWhole(rate, asymptotic("Kupiec t", backtest.TestKupiecT), asymptotic("Independence", backtest.TestIndependence), asymptotic("DQ forecast", backtest.TestDQForecast))
		},
	}, {
		"study-var", "Study: portfolio VaR", analysis.StudyChu, "Hits and the p-values of the tests", risk.Portfolio,
		func([]backtest.Score) []studyColumn {
			return ofWhole(forecastsColumn(), hitsColumn(), asymptotic("Kupiec", backtest.TestKupiec),
				asymptotic("Independence", backtest.TestIndependence), asymptotic("Conditional", backtest.TestChristoffersen))
		},
	}}
}

func init() {
	for i, table := range studyTables() {
		register(Entry{ID: table.id, Title: table.title, Screen: Backtest, Order: 12 + i, applies: studied(table.study, table.kind), build: table.build})
	}
	register(
		Entry{ID: "study-portfolios", Title: "Study: portfolio VaR", Screen: Backtest, Order: 12, applies: studied(analysis.StudyBauwensLaurent, risk.Portfolio), build: studyPortfolios},
		Entry{ID: "study-fit", Title: "Study: fit", Screen: Models, Group: "Study", Order: 5, build: studyFit, applies: func(r *analysis.Result, _ Selection) bool {
			return r.Spec.Study != "" && r.Spec.Study != analysis.StudyDeVoogd && len(jointlyFitted(r)) > 0
		}},
	)
}

// contestsOf lists the scored tracks of one kind of measure.
func contestsOf(r *analysis.Result, kind risk.Kind) []contest {
	var contests []contest
	for index, measure := range r.Measures {
		for _, horizon := range r.Horizons {
			if c := contestOf(r, Selection{Measure: index, Horizon: horizon}); measure.Kind == kind && len(c.Ranking) > 0 && !c.twinned() {
				contests = append(contests, c)
			}
		}
	}
	return contests
}

// twinned reports whether the track is a sum over one period, and the result has the same measure unsummed.
func (c contest) twinned() bool {
	return c.horizon == 1 && c.measure.Summed && slices.ContainsFunc(c.r.Measures, func(m risk.Measure) bool { return m.Kind == c.measure.Kind && !m.Summed })
}

// repeats reports whether a model only repeats its one-period forecast here, as scaling does for all but sums.
func (c contest) repeats(model int) bool {
	return c.r.Models[model].Kind == "scaling" && c.horizon > 1 && !c.measure.Summed && len(c.Models) > 1
}

func studied(study string, kind risk.Kind) func(*analysis.Result, Selection) bool {
	return func(r *analysis.Result, _ Selection) bool {
		return r.Spec.Study == study && len(contestsOf(r, kind)) > 0
	}
}

func studySubject(r *analysis.Result) string {
	study, _ := analysis.FindStudy(r.Spec.Study)
	return subject("After "+study.Title, r.Data.Panel.Summary())
}

func (t studyTable) build(_ context.Context, r *analysis.Result, _ Selection) (Exhibit, error) {
	contests := contestsOf(r, t.kind)
	var scores []backtest.Score
	for _, c := range contests {
		scores = append(scores, list.Map(c.Models, c.whole)...)
	}
	table, columns, leads := NewTable("Measure", "Horizon", "Model"), t.columns(scores), make([]int, len(r.Models))
	raced := 0
	table.Columns = append(table.Columns, list.Map(columns, func(c studyColumn) Column { return c.Column })...)
	for _, c := range contests {
		models := slices.DeleteFunc(slices.Clone(c.Models), c.repeats)
		if len(models) > 1 {
			leads[c.Ranking[0]]++
			raced++
		}
		for _, model := range models {
			name := Text(c.name(model))
			name.Strong = model == c.Ranking[0] && len(models) > 1
			cells := list.Map(columns, func(column studyColumn) Cell { return column.cell(c.whole(model), c.parts(model)) })
			table.Add(append([]Cell{Text(MeasureName(r, c.measure)), Count(c.horizon), name}, cells...)...)
		}
	}
	headline := t.caption + "."
	if most := slices.Max(leads); most > 0 {
		headline = fmt.Sprintf("No model tops more league tables than %s, with %d of the %d.", r.Models[slices.Index(leads, most)].Name, most, raced)
	}
	return Exhibit{
		Headline: headline, Subject: studySubject(r), Table: table,
		Caption: t.caption + ". Bold marks the top of each league table. The tests allow for forecasts that overlap.",
	}, nil
}
