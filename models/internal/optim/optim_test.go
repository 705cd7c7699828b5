package optim

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"downside/internal/testkit"
	"downside/models/forecast"
	"downside/models/internal/random"
)

func rosenbrock(upper float64) Problem {
	return Problem{Lower: []float64{math.Inf(-1), -5}, Upper: []float64{upper, 5}, Objective: func(x, g []float64) float64 {
		valley := x[1] - x[0]*x[0]
		g[0], g[1] = -2*(1-x[0])-400*x[0]*valley, 200*valley
		return (1-x[0])*(1-x[0]) + 100*valley*valley
	}}
}

func TestRosenbrock(t *testing.T) {
	for _, c := range [][3]float64{{5, 1, 1}, {0.5, 0.5, 0.25}} {
		result := Minimise(t.Context(), rosenbrock(c[0]), []float64{-1.2, 1})
		if result.Stop != Converged || !floats.EqualApprox(result.X, c[1:], 1e-4) {
			t.Errorf("with x ≤ %g: %+v", c[0], result)
		}
	}
}

// The nearest point of the simplex has a closed form: subtract one amount from every coordinate, and stop at zero.
func TestProjectionOnTheSimplex(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		target := rapid.SliceOfN(rapid.Float64Range(-1, 2), 1, 8).Draw(t, "target")
		n := len(target)
		result := Minimise(context.Background(), Problem{
			Lower: make([]float64, n), Upper: slices.Repeat([]float64{1}, n), Limits: []Limit{{slices.Repeat([]float64{1}, n), 1}},
			Objective: func(x, g []float64) float64 {
				floats.Scale(100, floats.SubTo(g, x, target))
				return floats.Dot(g, g) / 200
			},
		}, rapid.SliceOfN(rapid.Float64Range(-1, 2), n, n).Draw(t, "start"))
		want, low, high := make([]float64, n), 0.0, 2.0
		for range 60 {
			for i := range want {
				want[i] = max(0, target[i]-(low+high)/2)
			}
			if floats.Sum(want) > 1 {
				low = (low + high) / 2
			} else {
				high = (low + high) / 2
			}
		}
		if result.Stop != Converged || !floats.EqualApprox(result.X, want, 1e-5) {
			t.Fatalf("%+v, want %v", result, want)
		}
	})
}

func TestItSaysWhyItStopped(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	undefined, wrong := rosenbrock(5), rosenbrock(5)
	undefined.Objective = func(_, _ []float64) float64 { return math.NaN() }
	wrong.Objective = func(x, g []float64) float64 {
		g[0], g[1] = -1, -1
		return x[0] + x[1]
	}
	for want, got := range map[Stop]Result{
		Terminated: Minimise(cancelled, rosenbrock(5), []float64{0, 0}),
		Undefined:  Minimise(t.Context(), undefined, []float64{0, 0}),
		Stalled:    Minimise(t.Context(), wrong, []float64{0, 0}),
	} {
		if got.Stop != want {
			t.Errorf("stopped with %q, want %q", got.Stop, want)
		}
	}
}

// With a unit variance assumed, the mean's classical error is 1/√n, and its robust one is the true deviation over √n.
func TestErrorsOfAMean(t *testing.T) {
	y := make([]float64, 10000)
	random.New(1).Normals(y)
	floats.Scale(3, y)
	rows := func(x, terms []float64) {
		for t, value := range y {
			terms[t] = (value-x[0])*(value-x[0])/2 + x[1]
		}
	}
	p := Problem{Lower: []float64{-9, 0}, Upper: []float64{9, 1}, Objective: func(x, g []float64) float64 {
		terms := make([]float64, len(y))
		rows(x, terms)
		g[0], g[1] = 10000*x[0]-floats.Sum(y), 10000
		return floats.Sum(terms)
	}}
	params := Errors(p, Minimise(t.Context(), p, []float64{1, 1}).X, Inference{Rows: rows, Dates: len(y), Report: func(x []float64) []forecast.Param {
		return []forecast.Param{{Value: 2 * x[0]}, {Value: x[1]}}
	}})
	testkit.Relative(t, "classical error of twice the mean", params[0].Error, 0.02, 1e-4)
	testkit.Relative(t, "robust error", params[0].Robust, 0.06, 0.02)
	if !math.IsNaN(params[1].Error) || params[1].Reason == "" {
		t.Errorf("an estimate on its bound got %+v", params[1])
	}
}
