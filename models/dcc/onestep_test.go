package dcc

import (
	"math"
	"slices"
	"strings"
	"testing"

	"downside/internal/testkit"
	"downside/models/dist"
	"downside/models/forecast"
	"downside/models/garch"
	"downside/models/internal/comove"
	"downside/models/internal/margin"
	"downside/models/internal/random"
)

// simulate draws three GJR series (μ 0.2, ω 0.1·scale², α 0.05, γ 0.1, β 0.8) under a skew-Student DCC
// (a 0.05, b 0.9, ν 8, ξ 0.8, 1 and 1.2).
func simulate(rows int) forecast.Window {
	r := comove.Recursion{A: 0.05, B: 0.9, Target: comove.Exchange(3, 0.5)}
	law := comove.Law{Family: comove.SkewStudent, Nu: []float64{8}, Xi: []float64{0.8, 1, 1.2}}
	paths := comove.NewPaths(r, law, comove.Exchange(3, 0.5), forecast.Request{Paths: 1, Key: 1, Horizons: []int{rows}})
	w, z, variance := forecast.Window{Names: []string{"A", "B", "C"}, Y: comove.Matrix(3, rows)}, comove.Matrix(3, 1), [][]float64{{1}, {4}, {9}}
	for t := range rows {
		paths.Next(t+1, z, variance)
		for i, y := range w.Y {
			margin.Params{Omega: 0.1 * float64((i+1)*(i+1)), Alpha: 0.05, Gamma: 0.1, Beta: 0.8}.Advance(y[t:t+1], z[i], variance[i])
			y[t] += 0.2
		}
	}
	return w
}

func gjr(d garch.Dependence) garch.Model {
	return garch.Model{Margins: garch.Margins{Margin: garch.Margin{Asymmetric: true, Shocks: "t"}}, Dependence: d}
}

func TestOneStepRecoversMarginsAndCorrelations(t *testing.T) {
	e, _ := describe(t, gjr(Model{Dynamics: Dynamic, Law: SkewT, Estimation: OneStep}), simulate(5000))
	truth := map[string]float64{
		"mu": 0.2, "omega": 0.4, "alpha": 0.05, "gamma": 0.1, "beta": 0.8, "a": 0.05, "b": 0.9, "nu": 8, "xi_A": 0.8, "xi_B": 1, "xi_C": 1.2,
	}
	params := slices.Concat(e.Series[1].Params, e.Dependence.Params)
	if len(params) != len(truth) || !strings.Contains(e.Dependence.Model, "one-step") {
		t.Fatalf("%s has %+v", e.Dependence.Model, params)
	}
	for _, param := range params {
		testkit.Near(t, param.Name, param.Value, truth[param.Name], min(4*param.Error, 0.6*truth[param.Name]))
		testkit.Relative(t, param.Name+": robust error", param.Robust, param.Error, 0.3)
	}
}

func TestOneStepGradientMatchesDifferences(t *testing.T) {
	w, f := simulate(300), &garch.Filtered{}
	f.Names, f.Y = w.Names, w.Y
	for _, y := range w.Y {
		form := garch.Margin{Asymmetric: true, Shocks: "normal"}
		form.Mean.AR = 1
		f.Margins = append(f.Margins, margin.Fit(t.Context(), form, y, margin.Params{}))
	}
	f.Z, f.Variance = w.Y, [][]float64{slices.Repeat([]float64{1}, 300)} // only their shape matters
	f.Variance = slices.Repeat(f.Variance, 3)
	stream := random.New(2)
	for _, spec := range []comove.Spec{{Family: comove.Student}, {Dynamics: comove.Asymmetric, Family: comove.SkewProduct}} {
		s := newSystem(f, spec, 1)
		x, problem := slices.Clone(s.start), s.problem(t.Context())
		for range spec.Size(3) {
			x = append(x, 0.05+0.2*stream.Uniform())
		}
		gradient, spare := make([]float64, len(x)), make([]float64, len(x))
		problem.Objective(x, gradient)
		for k := range x {
			above, below := slices.Clone(x), slices.Clone(x)
			above[k], below[k] = x[k]+1e-6, x[k]-1e-6
			want := (problem.Objective(above, spare) - problem.Objective(below, spare)) / 2e-6
			testkit.Near(t, "slope", gradient[k], want, 1e-4+1e-6*math.Abs(want))
		}
	}
}

func TestOneStepSaysWhenItCannotBeTaken(t *testing.T) {
	model := gjr(Model{Dynamics: Dynamic, Law: Student, Estimation: OneStep})
	model.Pools = 1
	notes := mustFit(t, model, simulate(400)).Notes()
	if !slices.ContainsFunc(notes, func(n forecast.Note) bool { return strings.Contains(n.Text, "in two steps") }) {
		t.Errorf("notes: %+v", notes)
	}
}

func TestPairDensityIsReadFromTheReportedParameters(t *testing.T) {
	params := []forecast.Param{{Name: "nu_A", Value: 5}, {Name: "nu_B", Value: 9}, {Name: "xi_A", Value: 0.7}, {Name: "xi_B", Value: 1.4}}
	first, _ := dist.NewSkewT(9, 1.4)
	second, _ := dist.NewSkewT(5, 0.7)
	got := PairLogDensity(params, "B", "A", []float64{0.3}, []float64{-2})
	testkit.Near(t, "log density", got[0], first.LogDensity(0.3)+second.LogDensity(-2), 1e-12)
	if PairLogDensity(params[:2], "A", "B", []float64{0}, []float64{0}) != nil {
		t.Error("a law without skews gave a density")
	}
}
