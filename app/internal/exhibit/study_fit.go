package exhibit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/internal/list"
	"downside/models/forecast"
)

func jointlyFitted(r *analysis.Result) []analysis.ModelResult {
	return slices.DeleteFunc(slices.Clone(r.Models), func(m analysis.ModelResult) bool { return m.Estimates.Likelihood == nil })
}

// fitFigure is one row of the table of fits.
type fitFigure struct {
	name   string
	format Format
	values []float64
}

// studyFit sets the likelihoods, criteria and dependence estimates side by side, with a column for each model.
func studyFit(_ context.Context, r *analysis.Result, _ Selection) (Exhibit, error) {
	models := jointlyFitted(r)
	var figures []fitFigure
	put := func(model int, name string, format Format, value float64) {
		at := slices.IndexFunc(figures, func(f fitFigure) bool { return f.name == name })
		if at < 0 {
			at, figures = len(figures), append(figures, fitFigure{name, format, slices.Repeat([]float64{math.NaN()}, len(models))})
		}
		figures[at].values[model] = value
	}
	for i, model := range models {
		l := model.Estimates.Likelihood
		for k, value := range []float64{l.Log, l.AIC(), l.AICc(), l.BIC(), l.Shibata(), l.HannanQuinn()} {
			put(i, []string{"Log-likelihood", "AIC", "AICc", "BIC", "Shibata", "Hannan-Quinn"}[k], Fixed(1), value)
		}
		dependence := cmp.Or(model.Estimates.Dependence, &forecast.Dependence{})
		for _, param := range dependence.Params {
			put(i, strings.ReplaceAll(param.Name, "_", ", "), Fixed(4), param.Value)
		}
		for _, test := range dependence.Tests {
			put(i, "Test of "+strings.ReplaceAll(test.Key, "_", " "), Fixed(1), test.Statistic)
		}
	}
	table := NewTable(append([]string{"Figure"}, list.Map(models, func(m analysis.ModelResult) string { return m.Name })...)...)
	for _, figure := range figures {
		table.Add(append([]Cell{Text(figure.name)}, list.Map(figure.values, func(value float64) Cell { return NumberOr(value, figure.format, "the model has no such figure") })...)...)
	}
	best := slices.MinFunc(models, func(a, b analysis.ModelResult) int {
		return cmp.Compare(a.Estimates.Likelihood.AIC(), b.Estimates.Likelihood.AIC())
	})
	return Exhibit{
		Headline: best.Name + " fits the data best by AIC.", Subject: studySubject(r), Table: table,
		Caption: "The criteria, for which lower is better, and then the estimates of the dependence between the series.",
	}, nil
}
