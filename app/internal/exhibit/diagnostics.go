package exhibit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/internal/list"
	"downside/models/diagnose"
	"downside/models/forecast"
	"downside/models/panel"
)

// specimen is what a diagnostic looks at: the data, or a model's standardised residuals.
type specimen struct {
	panel.Panel
	r *analysis.Result
	// model is nil for the data.
	model *analysis.ModelResult
	// rows are the rows of the data that the specimen has.
	rows []int
}

// diagnostic is an exhibit that is made both of the data and of residuals.
type diagnostic struct {
	id, title, residualTitle string
	order                    int
	uses                     Part
	// series is the fewest series that it needs.
	series int
	slow   bool
	build  func(ctx context.Context, x specimen, s Selection) (Exhibit, error)
}

func init() {
	for _, d := range []diagnostic{
		{"descriptives", "Descriptives", "Residual moments", 0, 0, 1, false, descriptives},
		{"series-tests", "Tests of the data", "Residual tests", 2, 0, 1, false, seriesTests},
		{"autocorrelation", "Autocorrelation", "Residual autocorrelation", 4, UsesSeries, 1, false, correlograms},
		{"kendall", "Kendall’s τ", "Residual τ", 6, 0, 2, false, kendallMap},
		{"rolling-correlation", "Rolling correlation", "Residual correlation", 8, UsesSeries | UsesOther, 2, false, rollingCorrelation},
		{"constant-correlation", "Constant correlation", "Residual constancy", 10, 0, 2, false, constantCorrelation},
		{"mardia", "Joint shape", "Residual joint shape", 12, 0, 2, true, jointShape},
	} {
		register(d.onData(), d.onResiduals())
	}
}

func (d diagnostic) onData() Entry {
	group := "Each series"
	if d.series > 1 {
		group = "Moving together"
	}
	return Entry{
		ID: d.id, Title: d.title, Screen: Explore, Group: group, Order: 50 + d.order, Uses: d.uses, Slow: d.slow,
		applies: func(r *analysis.Result, _ Selection) bool { return len(r.Data.Panel.Names) >= d.series },
		build: func(ctx context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
			x := specimen{Panel: r.Data.Panel, r: r}
			x.Names = ShortNames(x.Names)
			for row := range x.Rows() {
				x.rows = append(x.rows, row)
			}
			return d.build(ctx, x, s)
		},
	}
}

func (d diagnostic) onResiduals() Entry {
	return Entry{
		ID: "residual-" + d.id, Title: d.residualTitle, Screen: Models, Group: "Residual checks", Order: 200 + d.order, Uses: d.uses | UsesModel, Slow: d.slow,
		applies: func(r *analysis.Result, s Selection) bool {
			return len(r.Data.Panel.Names) >= d.series && seriesResiduals(r, s.Model) != nil
		},
		build: func(ctx context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
			return d.build(ctx, residualSpecimen(r, s.Model), s)
		},
	}
}

func residualSpecimen(r *analysis.Result, model int) specimen {
	x := specimen{Panel: panel.Panel{Names: ShortNames(r.Data.Panel.Names), Frequency: r.Data.Panel.Frequency}, r: r, model: &r.Models[model]}
	x.Values, x.rows = completeRows(seriesResiduals(r, model))
	return x
}

// Diagnosis is the moments and tests of one series, as the exhibits show them.
type Diagnosis struct {
	diagnose.Summary
	// Tests are those of Jarque and Bera, Ljung and Box on levels and on squares, ARCH-LM, and Dickey and Fuller.
	Tests []forecast.Test
}

// DiagnoseData has an entry for each series.
func DiagnoseData(r *analysis.Result) []Diagnosis {
	return specimen{Panel: r.Data.Panel, r: r}.diagnoses()
}

// DiagnoseResiduals has an entry for each series' standardised residuals, or none if the model has no such residuals.
func DiagnoseResiduals(r *analysis.Result, model int) []Diagnosis {
	if seriesResiduals(r, model) == nil {
		return nil
	}
	return residualSpecimen(r, model).diagnoses()
}

func (x specimen) diagnoses() []Diagnosis {
	tests, all := x.tests(), make([]Diagnosis, len(x.Values))
	for i, values := range x.Values {
		all[i] = Diagnosis{diagnose.Describe(values), list.Map(tests, func(test seriesTest) forecast.Test { return test.run(i) })}
	}
	return all
}

// seriesResiduals is nil unless the model has residuals for every series.
func seriesResiduals(r *analysis.Result, model int) [][]float64 {
	names, estimates := r.Data.Panel.Names, r.Models[model].Estimates.Series
	if len(estimates) < len(names) {
		return nil
	}
	residuals := make([][]float64, len(names))
	for i, name := range names {
		if residuals[i] = estimates[i].Residuals; estimates[i].Name != name || len(residuals[i]) != r.Data.Panel.Rows() {
			return nil
		}
	}
	return residuals
}

// completeRows keeps the rows on which every series has a value.
func completeRows(series [][]float64) (kept [][]float64, rows []int) {
	for row := range series[0] {
		if !slices.ContainsFunc(series, func(x []float64) bool { return !finite(x[row]) }) {
			rows = append(rows, row)
		}
	}
	return list.Map(series, func(x []float64) []float64 { return list.Map(rows, func(row int) float64 { return x[row] }) }), rows
}

func (x specimen) subject(parts ...string) string {
	if x.model == nil {
		return subject(append(parts, x.r.Data.Panel.Summary())...)
	}
	return subject(append(parts, "Standardised residuals", x.model.Name)...)
}

// either picks the words for the data or for residuals.
func (x specimen) either(data, residuals string) string {
	if x.model == nil {
		return data
	}
	return residuals
}

// fitted counts the autoregressive and moving-average coefficients behind a series' residuals.
func (x specimen) fitted(series int) int {
	count := 0
	if x.model != nil {
		for _, param := range x.model.Estimates.Series[series].Params {
			if order := strings.TrimRight(param.Name, "0123456789"); order == "ar" || order == "ma" {
				count++
			}
		}
	}
	return count
}

// share counts series in words: "20 of 24 series", or the name of the only one.
func (x specimen) share(count int) string {
	switch {
	case count == 1 && len(x.Names) == 1:
		return x.Names[0]
	case count == len(x.Names):
		return fmt.Sprintf("all %d series", count)
	default:
		return fmt.Sprintf("%d of %d series", count, len(x.Names))
	}
}

func descriptives(_ context.Context, x specimen, _ Selection) (Exhibit, error) {
	table := NewTable("Series", "Rows", "Mean", "Deviation", "Lowest", "Median", "Highest", "Skewness", "Excess kurtosis")
	table.Columns[7].Help = "Negative when the large surprises are falls. It is 0 for a normal law."
	table.Columns[8].Help = "Positive when extremes are more common than under a normal law."
	summaries := list.Map(x.Values, diagnose.Describe)
	format := Digits(3, list.Map(summaries, func(s diagnose.Summary) float64 { return s.Deviation })...)
	var left, heavy int
	for i, s := range summaries {
		const flat = "the series does not vary"
		row := list.Map([]float64{s.Mean, s.Deviation, s.Min, s.Median, s.Max}, func(value float64) Cell { return Number(value, format) })
		table.Add(slices.Concat([]Cell{Text(x.Names[i]), Count(s.Rows)}, row, []Cell{NumberOr(s.Skewness, Fixed(2), flat), NumberOr(s.ExcessKurtosis, Fixed(2), flat)})...)
		twoErrors := 2 * math.Sqrt(6/float64(s.Rows)) // under a normal law; that of the kurtosis is twice as large
		if s.Skewness < -twoErrors {
			left++
		}
		if s.ExcessKurtosis > 2*twoErrors {
			heavy++
		}
	}
	made := Exhibit{Headline: "No series has clearly heavier tails than a normal law.", Subject: x.subject(), Table: table}
	if heavy > 0 {
		made.Headline = fmt.Sprintf("Tails are heavier than a normal law’s in %s, so prefer t, skew-t or bootstrap shocks.", x.share(heavy))
	}
	if left > 0 {
		made.Notes = []string{fmt.Sprintf("Large surprises lean to the downside in %s, which skew-t and bootstrap shocks allow for.", x.share(left))}
	}
	made.Caption = x.either("", "A model that fits leaves residuals with a mean near 0 and a deviation near 1.")
	return made, nil
}
