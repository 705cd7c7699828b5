package exhibit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	register(Entry{
		ID: "dependence", Title: "Dependence estimates", Screen: Models, Group: "Dependence", Order: 100, Uses: UsesModel,
		applies: given(func(f focus) bool { return len(f.dependence().Params) > 0 }), build: built(focus.dependenceEstimates),
	}, Entry{
		ID: "dependence-tests", Title: "Tests of the dependence", Screen: Models, Group: "Dependence", Order: 105, Uses: UsesModel,
		applies: given(func(f focus) bool { return len(f.dependence().Tests) > 0 }), build: built(focus.dependenceTests),
	})
}

// dependence is the model's; it is empty if the model estimates none.
func (f focus) dependence() forecast.Dependence {
	if d := f.model().Estimates.Dependence; d != nil {
		return *d
	}
	return forecast.Dependence{}
}

// fittedPair is the dependence of the two selected series; it is empty if either is constant.
func (f focus) fittedPair() forecast.Pair {
	pairs := f.dependence().Pairs
	return itemAt(pairs, slices.IndexFunc(pairs, func(p forecast.Pair) bool {
		return p.First == min(f.Series, f.Other) && p.Second == max(f.Series, f.Other)
	}))
}

const usesFittedPair = UsesModel | UsesSeries | UsesOther

func (f focus) partnerName() string { return f.withSeries(f.Other).seriesName() }
func (f focus) bothNames() string   { return f.seriesName() + " and " + f.partnerName() }

func (f focus) aboutDependence() string {
	if model := f.dependence().Model; !strings.HasPrefix(model, f.modelName()) {
		return subject(f.modelName(), model)
	}
	return f.dependence().Model
}

func (f focus) aboutFittedPair() string { return subject(f.bothNames(), f.modelName(), f.span()) }

func (f focus) dependenceMeaning(name string) string {
	kind, series, own := strings.Cut(name, "_")
	switch {
	case own:
		return abridged(series) + ": " + paramMeaning(kind)
	case name == "rho":
		return "correlation of every pair"
	case f.model().Kind == "bekk":
		return strings.Replace(paramMeaning("dependence "+name), "correlations", "variances and covariances", 1)
	default:
		return paramMeaning("dependence " + name)
	}
}

func (f focus) dependenceEstimates() Exhibit {
	d := f.dependence()
	table := &Table{Columns: []Column{
		{Title: "Parameter"}, {Title: "Estimate"}, {Title: "Classical error"}, {"Robust error", robustHelp}, {Title: "Meaning"},
	}}
	e := Exhibit{
		Headline: f.dependenceFinding(), Subject: f.aboutDependence(),
		Caption: "Estimates use all the data. The errors take each series’ own model as known, so they are a little too small.",
		Notes:   []string{sentence("Why the optimiser stopped: " + d.Stop)},
	}
	if strings.Contains(d.Model, "one-step") {
		e.Caption = "Estimates use all the data. They were found together with each series’ own model, and the errors allow for that."
	}
	for _, p := range d.Params {
		table.Add(Text(p.Name), paramCell(p), errorCell(p, p.Error), errorCell(p, p.Robust), Text(f.dependenceMeaning(p.Name)))
		if note := sentence("Where an error is missing, " + p.Reason); p.Reason != "" && !slices.Contains(e.Notes, note) {
			e.Notes = append(e.Notes, note)
		}
	}
	e.Table = table.withoutEmptyColumns()
	return e
}

func (f focus) dependenceFinding() string {
	d := f.dependence()
	value := func(name string) float64 { return findParam(d.Params, name).Value }
	var findings []string
	switch persistence := value("a") + value("b"); {
	case len(d.Rows) > 0:
		findings = append(findings, "the correlations move, with a persistence of "+Fixed(3).Text(persistence))
	case finite(persistence):
		findings = append(findings, "the correlations show no movement")
	case finite(value("rho")):
		findings = append(findings, "every pair has a correlation of "+Fixed(2).Text(value("rho")))
	case finite(value("theta")):
		findings = append(findings, fmt.Sprintf("the %s has θ = %s, which gives every pair a Kendall’s τ of %s",
			strings.Split(d.Model, ",")[0], Fixed(2).Text(value("theta")), Fixed(2).Text(latest(itemAt(d.Pairs, 0).Tau))))
	default:
		findings = append(findings, "each pair has a constant correlation")
	}
	if nu := value("nu"); nu < 30 {
		findings = append(findings, "extremes tend to come together (ν = "+Fixed(1).Text(nu)+")")
	} else if finite(nu) {
		findings = append(findings, "joint extremes are hardly more common than under the normal law (ν = "+Fixed(0).Text(nu)+")")
	}
	return sentence(capital(strings.Join(findings, ", and ")))
}

// latest is the last of a pair's values, or NaN.
func latest(values []float32) float64 { return numberAt(widened(values), len(values)-1) }

func widened(values []float32) []float64 {
	return list.Map(values, func(x float32) float64 { return float64(x) })
}

func (f focus) dependenceTests() Exhibit {
	type wording struct{ null, rejected, kept string }
	words := map[string]wording{
		"constancy": {"The correlations are constant", "the correlations move", "constant correlations would do"},
		"leverage":  {"Falls and rises move them alike", "joint falls raise them more than joint rises", "the asymmetric term is not needed"},
		"symmetry":  {"The joint law is symmetric", "the joint law is skewed", "a symmetric law would do"},
	}
	table := &Table{Columns: []Column{
		{Title: "Hypothesis"},
		{"Likelihood ratio", "Twice the log-likelihood that is lost by imposing the hypothesis."},
		{"p-value", "The chance of so large a loss if the hypothesis were true."},
		{Title: "Finding"},
	}}
	e := Exhibit{Subject: f.aboutDependence(), Table: table, Caption: "A p-value below 0.05 rejects the hypothesis, in favour of the model as fitted."}
	var findings []string
	for _, test := range f.dependence().Tests {
		w := words[test.Key]
		finding := w.kept
		if test.PValue < 0.05 {
			finding = w.rejected
		}
		if test.Reason != "" {
			finding = "not tested: " + test.Reason
		} else {
			findings = append(findings, finding)
		}
		table.Add(Text(cmp.Or(w.null, test.Key)), NumberOr(test.Statistic, Fixed(2), test.Reason), NumberOr(test.PValue, PValue(), test.Reason), Text(capital(finding)))
		if test.Key == "constancy" && test.Reason == "" {
			e.Notes = []string{"The p-value for constant correlations is approximate, because b has no meaning when they are constant."}
		}
	}
	e.Headline = sentence(capital(cmp.Or(strings.Join(findings, "; "), "the dependence could not be tested")))
	return e
}
