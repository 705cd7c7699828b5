package exhibit

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"downside/app/analysis"
	"downside/internal/list"
	"downside/models/copula"
	"downside/models/forecast"
)

func init() {
	ranked := func(f focus) bool { return len(f.dependence().Ranking) > 0 }
	register(Entry{
		ID: "copula-ranking", Title: "Copulas ranked", Screen: Models, Group: "Dependence", Order: 140, Uses: UsesModel,
		applies: given(ranked), build: built(func(f focus) Exhibit { return f.copulaRanking(f.dependence().Ranking, f.span()) }),
	}, Entry{
		ID: "copula-comparison", Title: "Which copula fits?", Screen: Models, Group: "Dependence", Order: 145, Uses: UsesModel, Slow: true,
		applies: given(func(f focus) bool { return !ranked(f) && len(f.seriesWithResiduals()) > 1 }), build: compareCopulas,
	})
}

func (f focus) seriesWithResiduals() []int {
	var series []int
	for i := range f.data.Names {
		if f.withSeries(i).hasResiduals() {
			series = append(series, i)
		}
	}
	return series
}

// The comparison on demand is kept to seconds: its time grows with the square of the rows.
const (
	comparisonSamples = 200
	comparisonRows    = 1000
)

func compareCopulas(ctx context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	f := focusOn(r, s)
	series := f.seriesWithResiduals()
	residuals := list.Map(series, func(i int) []float64 { return f.withSeries(i).seriesFit().Residuals })
	var rows []int
	for row := range f.data.Rows() {
		if tally(residuals, func(z []float64) bool { return finite(numberAt(z, row)) }) == len(series) {
			rows = append(rows, row)
		}
	}
	rows = rows[max(0, len(rows)-comparisonRows):]
	complete := list.Map(residuals, func(z []float64) []float64 { return picked(z, rows) })
	ranking, err := copula.Rank(ctx, picked(f.data.Names, series), complete, comparisonSamples, runtime.GOMAXPROCS(0))
	if err != nil {
		return Exhibit{}, err
	}
	e := f.copulaRanking(ranking, f.date(rows[0])+" to "+f.date(rows[len(rows)-1]))
	e.Notes = append(e.Notes, fmt.Sprintf("This uses %d bootstrap samples and at most the last %s. To use every date and keep the table "+
		"in the workbook, set a copula model’s goodness-of-fit samples.", comparisonSamples, plural(comparisonRows, "date")))
	return e, nil
}

func (f focus) copulaRanking(ranking []forecast.CopulaFit, span string) Exhibit {
	const chance = "The share of samples from the fitted copula that lie as far from it."
	table := &Table{Columns: []Column{
		{Title: "Rank"},
		{Title: "Copula"},
		{Title: "Estimate"},
		{Title: "Log-likelihood"},
		{"AIC", "Lower is better. It charges the Gaussian and t copulas for each correlation."},
		{"Sn", "The distance between the observed copula and the fitted one."},
		{"p (Sn)", chance},
		{"SnB", "The distance from independence once the fitted copula is taken out, over the whole cube."},
		{"p (SnB)", chance},
		{"SnC", "The same distance, at the observed points."},
		{"p (SnC)", chance},
	}}
	var kept []string
	for place, fit := range ranking {
		name := copula.Family(fit.Family).Name()
		estimate := strings.Join(list.Map(fit.Params, func(p forecast.Param) string {
			return map[string]string{"nu": "ν", "theta": "θ"}[p.Name] + " = " + Figure(p.Value)
		}), ", ")
		row := []Cell{Count(place + 1), Text(name), Text(estimate), Number(fit.Likelihood.Log, Fixed(1)), Number(fit.Likelihood.AIC(), Fixed(1))}
		for _, test := range fit.Tests {
			p := NumberOr(test.PValue, PValue(), test.Reason)
			if test.PValue <= 0.05 {
				p = p.Toned(Bad)
			}
			row = append(row, NumberOr(test.Statistic, Digits(3, test.Statistic), test.Reason), p)
		}
		row[1].Strong = place == 0
		table.Add(row...)
		if tally(fit.Tests, func(test forecast.Test) bool { return test.PValue > 0.05 }) == len(fit.Tests) {
			kept = append(kept, name)
		}
	}
	headline := "The " + copula.Family(ranking[0].Family).Name() + " copula fits best"
	switch len(kept) {
	case 0:
		headline += ", but every family fails at least one test."
	case 1:
		headline += ", and is the only one that passes all three tests."
	default:
		headline += "; " + listed(kept[1:], len(kept)) + " cannot be ruled out."
	}
	return Exhibit{
		Headline: headline, Subject: subject("Residuals of "+f.modelName(), span), Table: table,
		Caption: "Families are ranked by the tests that they pass at 5%, and then by AIC. With many series and few dates the tests can tell little apart.",
	}
}
