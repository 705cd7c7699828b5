package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	register(Entry{
		ID: "estimates", Title: "Estimates side by side", Screen: Models, Group: "Estimates", Order: 10, Uses: UsesSeries | UsesMeasure,
		applies: given(func(f focus) bool { return len(f.estimated()) > 0 }), build: built(focus.sideBySide),
	}, Entry{
		ID: "parameters", Title: "Standard errors", Screen: Models, Order: 12, Uses: UsesModel | UsesSeries | UsesMeasure,
		applies: given(func(f focus) bool { return len(f.params()) > 0 }), build: built(focus.parameters),
	}, Entry{
		ID: "estimates-by-series", Title: "Estimates by series", Screen: Models, Order: 14, Uses: UsesModel,
		applies: given(func(f focus) bool {
			return tally(f.model().Estimates.Series, func(s forecast.SeriesEstimates) bool { return len(s.Params) > 0 }) > 1
		}),
		build: built(focus.estimatesBySeries),
	})
}

// seriesFit is the model's estimates for the selected series; it is empty if there are none.
func (f focus) seriesFit() forecast.SeriesEstimates { return f.fitNamed(f.data.Names[f.Series]) }

// fit prefers estimates made for the selected portfolio or projection itself.
func (f focus) fit() forecast.SeriesEstimates {
	if own := f.fitNamed(f.measure().Columns(f.data.Names)[f.column()]); own.Name != "" {
		return own
	}
	return f.seriesFit()
}

func (f focus) fitNamed(name string) forecast.SeriesEstimates {
	all := f.model().Estimates.Series
	return itemAt(all, slices.IndexFunc(all, func(s forecast.SeriesEstimates) bool { return s.Name == name }))
}

// mostShared keeps parameters that come one to a series or pair out of a table about one series.
const mostShared = 12

// params are the series' own, then the panel's, then those of the dependence.
func (f focus) params() []forecast.Param {
	estimates := f.model().Estimates
	params := slices.Clone(f.fit().Params)
	add := func(prefix string, shared []forecast.Param) {
		for _, p := range shared {
			if p.Name = prefix + p.Name; len(shared) <= mostShared && findParam(params, p.Name).Name == "" {
				params = append(params, p)
			}
		}
	}
	if add("", estimates.Params); estimates.Dependence != nil {
		add("dependence ", estimates.Dependence.Params)
	}
	return params
}

func findParam(params []forecast.Param, name string) forecast.Param {
	if at := slices.IndexFunc(params, func(p forecast.Param) bool { return p.Name == name }); at >= 0 {
		return params[at]
	}
	return forecast.Param{Value: math.NaN(), Error: math.NaN(), Robust: math.NaN(), Reason: notInModel}
}

const notInModel = "not in this model"

// paramNames lists the names in several lists once each, keeping the order within each list.
func paramNames(lists [][]forecast.Param) []string {
	var names []string
	for _, params := range lists {
		next := len(names)
		for _, p := range slices.Backward(params) {
			if at := slices.Index(names, p.Name); at >= 0 {
				next = at
			} else {
				names = slices.Insert(names, next, p.Name)
			}
		}
	}
	return names
}

// paramMeaning explains a parameter's key, or is empty.
func paramMeaning(name string) string {
	for prefix, meaning := range map[string]string{"ar": "weight on the value at lag ", "ma": "weight on the surprise at lag "} {
		if lag, ok := strings.CutPrefix(name, prefix); ok && lag != "" && strings.Trim(lag, "0123456789") == "" {
			return meaning + lag
		}
	}
	return map[string]string{
		"mu": "long-run mean", "omega": "constant in the variance", "alpha": "reaction of the variance to a surprise",
		"gamma": "extra reaction to a bad surprise", "beta": "memory of the variance",
		"nu": "degrees of freedom; low means heavy tails", "xi": "skew; below 1 means a longer lower tail",
		"dependence a": "reaction of the correlations", "dependence b": "memory of the correlations",
		"dependence g": "extra reaction to joint falls", "dependence nu": "joint degrees of freedom; low means joint extremes",
		"dependence theta": "strength of the copula",
	}[name]
}

// paramFormat keeps four decimals for what is near 1, so that most of a column lines up.
func paramFormat(value float64) Format {
	if size := math.Abs(value); size == 0 || size >= 0.001 && size < 100 {
		return Fixed(4)
	}
	return Digits(4, value)
}

func paramCell(p forecast.Param) Cell { return NumberOr(p.Value, paramFormat(p.Value), p.Reason) }

func errorCell(p forecast.Param, value float64) Cell {
	return NumberOr(value, paramFormat(value), cmp.Or(p.Reason, "this estimator gives no standard error"))
}

// estimated lists the models that have parameters.
func (f focus) estimated() []focus {
	return slices.DeleteFunc(list.Map(upTo(len(f.r.Models)), f.withModel), func(one focus) bool { return len(one.params()) == 0 })
}

const robustHelp = "The standard error that stays valid if the law of the shocks is wrong (Bollerslev and Wooldridge 1992)."

func (f focus) sideBySide() Exhibit {
	models := f.estimated()
	lists := list.Map(models, focus.params)
	table := NewTable("Parameter")
	for _, one := range models {
		table.Columns = append(table.Columns, Column{one.model().Name, cmp.Or(one.fit().Model, one.model().Description)}, Column{"Error", robustHelp})
	}
	for _, name := range paramNames(lists) {
		row := []Cell{Text(name)}
		for _, params := range lists {
			if p := findParam(params, name); p.Reason == notInModel {
				row = append(row, Text(""), Text(""))
			} else {
				row = append(row, paramCell(p), errorCell(p, p.Robust))
			}
		}
		table.Add(row...)
	}
	summary := func(name string, format Format, value func(forecast.SeriesEstimates) float64) {
		row := []Cell{Text(name).Bold()}
		for _, one := range models {
			row = append(row, NumberOr(value(one.fit()), format, notInModel), Text(""))
		}
		if slices.ContainsFunc(row, func(c Cell) bool { return c.Kind == NumberCell }) {
			table.Add(row...)
		}
	}
	summary("Persistence", Fixed(4), persistenceOf)
	summary("Log-likelihood", Fixed(2), criterion(func(l forecast.Likelihood) float64 { return l.Log }))
	summary("AIC", Fixed(2), criterion(forecast.Likelihood.AIC))
	summary("BIC", Fixed(2), criterion(forecast.Likelihood.BIC))
	return Exhibit{
		Headline: f.bestFit(models), Subject: subject(f.fullName(), f.span()), Table: table.withoutEmptyColumns(),
		Caption: "Estimates use all the data. Each is followed by its robust standard error; one that is more than twice its error is clearly not zero.",
	}
}

// persistenceOf is NaN for a model without a variance recursion.
func persistenceOf(s forecast.SeriesEstimates) float64 {
	if s.Volatility == nil && s.Persistence == 0 {
		return math.NaN()
	}
	return s.Persistence
}

// memory words a persistence by its half-life.
func (f focus) memory(persistence float64) string {
	period := f.data.Frequency.Period()
	switch life := math.Log(0.5) / math.Log(persistence); {
	case persistence >= 0.9985:
		return "a rise in variance hardly fades"
	case !(life > 1):
		return "half of a rise in variance is gone within a " + period
	default:
		return "half of a rise in variance is gone after about " + plural(int(math.Round(life)), period)
	}
}

func (f focus) parameters() Exhibit {
	fit := f.fit()
	table := &Table{Columns: []Column{
		{Title: "Parameter"},
		{Title: "Estimate"},
		{"Classical error", "The standard error from the curvature of the likelihood."},
		{"Robust error", robustHelp},
		{"t ratio", "The estimate over its robust error."},
		{Title: "Meaning"},
	}}
	for _, p := range f.params() {
		meaning := Text(paramMeaning(p.Name))
		if p.Reason != "" && !finite(p.Robust) {
			meaning.Text = strings.TrimPrefix(meaning.Text+"; no error: "+p.Reason, "; ")
		}
		table.Add(Text(p.Name), paramCell(p), errorCell(p, p.Error), errorCell(p, p.Robust), NumberOr(p.Value/p.Robust, Fixed(2), p.Reason), meaning)
	}
	name := f.shortened(cmp.Or(fit.Name, "the panel"))
	e := Exhibit{
		Headline: fmt.Sprintf("%s has %s for %s.", f.modelName(), plural(len(table.Rows), "estimate"), name),
		Subject:  subject(name, cmp.Or(fit.Model, f.modelName()), f.span()), Table: table.withoutEmptyColumns(),
		Caption: "Estimates use all the data, in its own units. Where the two errors differ much, trust the robust one.",
	}
	if persistence := persistenceOf(fit); finite(persistence) && fit.Volatility != nil {
		e.Headline = fmt.Sprintf("%s volatility has a persistence of %s: %s.", possessive(name), Fixed(3).Text(persistence), f.memory(persistence))
	}
	if fit.Stop != "" {
		e.Notes = []string{sentence("Why the optimiser stopped: " + fit.Stop)}
	}
	return e
}

func (f focus) estimatesBySeries() Exhibit {
	fits := f.model().Estimates.Series
	names := paramNames(list.Map(fits, func(s forecast.SeriesEstimates) []forecast.Param { return s.Params }))
	names = names[:min(len(names), mostShared)]
	table := NewTable("Series")
	table.Columns = append(table.Columns, list.Map(names, func(name string) Column { return Column{name, capital(paramMeaning(name))} })...)
	table.Columns = append(table.Columns, Column{"Persistence", persistenceHelp}, Column{Title: "Log-likelihood"}, Column{Title: "Fitted"}, Column{Title: "Why the optimiser stopped"})
	for _, fit := range fits {
		row := append([]Cell{Text(fit.Name)}, list.Map(names, func(name string) Cell { return paramCell(findParam(fit.Params, name)) })...)
		table.Add(append(row, NumberOr(persistenceOf(fit), Fixed(4), notInModel),
			NumberOr(criterion(func(l forecast.Likelihood) float64 { return l.Log })(fit), Fixed(2), notInModel), textOrMissing(fit.Model), textOrMissing(fit.Stop))...)
	}
	e := Exhibit{
		Headline: fmt.Sprintf("%s has estimates for %s.", f.modelName(), plural(len(fits), "series")),
		Subject:  subject(f.modelName(), f.span()), Table: table.withoutEmptyColumns(), Caption: "Estimates use all the data, in each series’ own units.",
	}
	persistences := list.Map(fits, persistenceOf)
	if order := lowestFirst(persistences); len(order) > 1 {
		low, high := order[0], order[len(order)-1]
		least, most := Fixed(3).Text(persistences[low]), Fixed(3).Text(persistences[high])
		e.Headline = fmt.Sprintf("Persistence runs from %s for %s to %s for %s.", least, f.shortened(fits[low].Name), most, f.shortened(fits[high].Name))
		if least == most {
			e.Headline = fmt.Sprintf("The series share a persistence of %s: %s.", most, f.memory(persistences[high]))
		}
	}
	return e
}

const persistenceHelp = "The share of a rise in variance that is left after one period."

func textOrMissing(text string) Cell {
	if text == "" {
		return Missing(notInModel)
	}
	return Text(text)
}
