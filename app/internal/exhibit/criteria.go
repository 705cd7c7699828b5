package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	register(Entry{
		ID: "criteria", Title: "Information criteria", Screen: Models, Order: 16, Uses: UsesSeries,
		applies: given(func(f focus) bool { return len(f.likely()) > 0 }), build: built(focus.criteria),
	}, Entry{
		ID: "fit-notes", Title: "Trouble in fitting", Screen: Models, Order: 18,
		applies: given(func(f focus) bool {
			return slices.ContainsFunc(upTo(len(f.r.Models)), func(m int) bool { return len(f.r.Models[m].Notes)+len(f.r.Models[m].Troubles) > 0 })
		}),
		build: built(focus.fitNotes),
	})
}

// criterion reads a figure from a series' likelihood, or gives NaN if it has none.
func criterion(of func(forecast.Likelihood) float64) func(forecast.SeriesEstimates) float64 {
	return func(s forecast.SeriesEstimates) float64 {
		if s.Likelihood == nil {
			return math.NaN()
		}
		return of(*s.Likelihood)
	}
}

// likely lists the models that have a likelihood for the selected series.
func (f focus) likely() []focus {
	return slices.DeleteFunc(list.Map(upTo(len(f.r.Models)), f.withModel), func(one focus) bool { return one.seriesFit().Likelihood == nil })
}

// bestFit names the models with the least BIC. Models that differ only in their dependence tie.
func (f focus) bestFit(models []focus) string {
	scores := list.Map(list.Map(models, focus.seriesFit), criterion(forecast.Likelihood.BIC))
	order := lowestFirst(scores)
	best := slices.DeleteFunc(slices.Clone(order), func(i int) bool { return scores[i] > scores[order[0]]+0.005 })
	switch {
	case len(order) < 2:
		return fmt.Sprintf("The estimates of %s for %s.", listed(list.Map(models, focus.modelName), 3), f.seriesName())
	case len(best) > 1:
		return fmt.Sprintf("%s fit %s equally well, by BIC.", listed(list.Map(picked(models, best), focus.modelName), 3), f.seriesName())
	default:
		return fmt.Sprintf("%s fits %s best, by BIC.", models[best[0]].modelName(), f.seriesName())
	}
}

func (f focus) criteria() Exhibit {
	models := f.likely()
	fits := list.Map(models, focus.seriesFit)
	table := &Table{Columns: []Column{
		{Title: "Model"},
		{Title: "Parameters"},
		{Title: "Log-likelihood"},
		{"AIC", "Akaike’s criterion."},
		{"AICc", "Akaike’s criterion, corrected for short samples."},
		{"BIC", "Schwarz’s criterion, which is hardest on extra parameters."},
		{Title: "Shibata"},
		{Title: "Hannan-Quinn"},
		{"Persistence", persistenceHelp},
		{Title: "Why the optimiser stopped"},
	}}
	scores := list.Map([]func(forecast.Likelihood) float64{
		forecast.Likelihood.AIC, forecast.Likelihood.AICc, forecast.Likelihood.BIC, forecast.Likelihood.Shibata, forecast.Likelihood.HannanQuinn,
	}, func(of func(forecast.Likelihood) float64) []float64 { return list.Map(fits, criterion(of)) })
	for i, fit := range fits {
		row := []Cell{Text(models[i].model().Name), Count(fit.Likelihood.Params), Number(fit.Likelihood.Log, Fixed(2))}
		for _, column := range scores {
			cell := NumberOr(column[i], Fixed(2), "too few rows")
			if len(fits) > 1 && column[i] <= percentile(ascending(column), 0)+0.005 {
				cell = cell.Toned(Good).Bold()
			}
			row = append(row, cell)
		}
		table.Add(append(row, NumberOr(persistenceOf(fit), Fixed(4), notInModel), textOrMissing(fit.Stop))...)
	}
	return Exhibit{
		Headline: f.bestFit(models), Subject: subject(f.fullName(), f.span()), Table: table.withoutEmptyColumns(),
		Caption: "Lower criteria are better. They judge the fit to this series’ past; only the backtest judges forecasts.",
	}
}

func (f focus) fitNotes() Exhibit {
	table := &Table{Columns: []Column{
		{Title: "Model"}, {Title: "Series"}, {"Fits", "The number of fits in which it came up."}, {Title: "First"}, {Title: "Last"}, {Title: "What happened"},
	}}
	fits, failed := 0, 0
	for _, m := range f.r.Models {
		add := func(note forecast.Note, count, first, last int) {
			what := Text(capital(note.Text))
			if note.Failed {
				what = what.Toned(Bad)
			}
			table.Add(Text(m.Name), Text(cmp.Or(note.Series, "All")), Count(count), Date(f.data, first), Date(f.data, last), what)
		}
		for _, note := range m.Notes {
			add(note, 1, f.last(), f.last())
		}
		for _, trouble := range m.Troubles {
			add(trouble.Note, trouble.Count, trouble.First, trouble.Last)
		}
		fits, failed = fits+m.Fits, failed+m.FailedFits
	}
	e := Exhibit{
		Headline: fmt.Sprintf("Fitting raised %s.", plural(len(table.Rows), "note")), Subject: f.data.Summary(), Table: table,
		Caption: "Dates are origins. Where a fit failed, the last good estimates or simpler ones stood in, so the backtest went on.",
	}
	if fits > 0 {
		e.Headline = fmt.Sprintf("In the backtest, %s failed; fitting raised %s.", outOf(failed, fits, "fit"), plural(len(table.Rows), "note"))
	}
	return e
}
