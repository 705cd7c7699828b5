package exhibit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/internal/list"
	"downside/models/backtest"
	"downside/models/diagnose"
	"downside/models/risk"
)

func init() {
	register(Entry{ID: "study-projection", Title: "Study: projection", Screen: Models, Group: "Study", Order: 6, build: studyProjection, applies: func(r *analysis.Result, _ Selection) bool {
		return r.Spec.Study == analysis.StudyPolanskiStoja && slices.ContainsFunc(r.Measures, isMVaR)
	}})
}

func isMVaR(m risk.Measure) bool { return m.Kind == risk.MVaR }

// studyProjection describes the one series that multidimensional VaR is a quantile of, on the whole sample.
func studyProjection(_ context.Context, r *analysis.Result, _ Selection) (Exhibit, error) {
	const lags = 6
	data, measure := r.Data.Panel, r.Measures[slices.IndexFunc(r.Measures, isMVaR)]
	if measure.Direction == nil {
		measure.Direction = list.Map(data.Values, func(series []float64) float64 { return -diagnose.Describe(series).Deviation })
	}
	projection := make([]float64, data.Rows())
	measure.Project(projection, data.Values)
	summary, serial := diagnose.Describe(projection), diagnose.LjungBox(projection, lags, 0)
	if serial.Reason != "" {
		return Exhibit{Headline: "The projection cannot be described: " + serial.Reason + ".", Subject: studySubject(r)}, nil
	}
	table := NewTable("Figure", "Value")
	add := func(name string, value float64, format Format) { table.Add(Text(name), Number(value, format)) }
	add("Mean", summary.Mean, Digits(3, summary.Deviation))
	add("Deviation", summary.Deviation, Digits(3, summary.Deviation))
	add("Skewness", summary.Skewness, Fixed(2))
	add("Excess kurtosis", summary.ExcessKurtosis, Fixed(2))
	add("Jarque-Bera", diagnose.JarqueBera(projection).Statistic, Fixed(1))
	for k, correlation := range diagnose.ACF(projection, lags) {
		add(fmt.Sprint("Autocorrelation at lag ", k+1), correlation, Fixed(3))
	}
	add("Ljung-Box", serial.Statistic, Fixed(1))
	add("Its p-value", serial.PValue, PValue())
	return Exhibit{
		Headline: fmt.Sprintf("The projection has a skewness of %s and an excess kurtosis of %s.", Fixed(2).Text(summary.Skewness), Fixed(2).Text(summary.ExcessKurtosis)),
		Subject:  studySubject(r), Table: table,
		Caption: "On each date the projection is the series least far along the direction of loss, so it is low only when all of them are.",
	}, nil
}

func studyPortfolios(_ context.Context, r *analysis.Result, _ Selection) (Exhibit, error) {
	contests := slices.DeleteFunc(contestsOf(r, risk.Portfolio), func(c contest) bool { return c.horizon != r.Horizons[0] })
	slices.SortStableFunc(contests, func(a, b contest) int {
		return cmp.Or(cmp.Compare(side(a.measure), side(b.measure)), a.measure.Portfolio-b.measure.Portfolio)
	})
	table, column := NewTable("Side", "Weights", "Level"), asymptotic("", backtest.TestKupiec)
	for _, c := range contests {
		weights := list.Map(c.measure.Weights[:min(len(c.measure.Weights), 4)], Fixed(2).Text)
		if len(c.measure.Weights) > 4 {
			weights[3] = "…"
		}
		table.Rows = append(table.Rows, []Cell{Text(side(c.measure)), Text(strings.Join(weights, ", ")), Number(c.measure.Level, Percent(1))})
	}
	grades := []Cell{Text("Grade").Bold(), Text(""), Text("")}
	var words []string
	for model, scores := range gradedScores(r, r.Horizons[0]) {
		table.Columns = append(table.Columns, Column{Title: r.Models[model].Name})
		for i, c := range contests {
			table.Rows[i] = append(table.Rows[i], column.cell(c.whole(model)))
		}
		passed, tested := backtest.Grade(scores, backtest.TestKupiec)
		cell := NumberOr(float64(passed)/float64(tested), Percent(0), "the model has no scores").Bold()
		grades, words = append(grades, cell), append(words, fmt.Sprintf("%s for %s", cell, r.Models[model].Name))
	}
	table.Add(grades...)
	return Exhibit{
		Headline: "The grades are " + listed(words, 4) + ".", Subject: studySubject(r), Table: table,
		Caption: "Kupiec p-values. The grade is the share of them above 5%.",
	}, nil
}

func side(m risk.Measure) string {
	if m.Short {
		return "Short"
	}
	return "Long"
}
