package garch

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"downside/internal/testkit"
	"downside/models/forecast"
	"downside/models/risk"
)

func simulated(t *testing.T, f *fit, w forecast.Window, horizons []int, yield func(int, risk.Draws)) {
	t.Helper()
	if err := f.Simulate(t.Context(), w, forecast.Request{Horizons: horizons, Paths: 200000}, yield); err != nil {
		t.Fatal(err)
	}
}

// The variance h steps ahead decays to its long-run value at the rate of the persistence, which checks κ too.
func TestVarianceDecaysWithThePersistence(t *testing.T) {
	w := window(testkit.Growth(5, 1, 3000))
	for t, y := range w.Y[0] {
		w.Y[0][t] = y + 0.3*min(y-0.6, 0) // a skew
	}
	w.Y[0][2999] = -6
	f := mustFit(t, model(Margin{Asymmetric: true, Shocks: "skew-t"}), w)
	p, next := f.series[0], f.Describe(t.Context(), w, forecast.Request{}).Series[0].NextVolatility
	longRun := p.Omega / (1 - p.Persistence())
	simulated(t, f, w, []int{1, 2, 6}, func(horizon int, draws risk.Draws) {
		want := longRun + math.Pow(p.Persistence(), float64(horizon-1))*(next*next-longRun)
		testkit.Relative(t, "variance", stat.Variance(draws.Y[0], nil), want, 0.02)
	})
}

func TestEmpiricalKeepsTheCorrelationAndIndependentDropsIt(t *testing.T) {
	w := window(testkit.Growth(6, 2, 2000))
	for _, shocks := range []Shocks{"bootstrap", "normal", "evt"} {
		for dependence, share := range map[Dependence]float64{Empirical{}: 1, Independent{}: 0} {
			f := mustFit(t, Model{Margins: Margins{Margin: Margin{Shocks: shocks}}, Dependence: dependence}, w)
			series := f.Describe(t.Context(), w, forecast.Request{}).Series
			simulated(t, f, w, []int{1}, func(_ int, draws risk.Draws) {
				testkit.Near(t, string(shocks), stat.Correlation(draws.Y[0], draws.Y[1], nil),
					share*stat.Correlation(series[0].Residuals, series[1].Residuals, nil), 0.01)
			})
		}
	}
}

func TestClustersPoolWithinThemselves(t *testing.T) {
	a, b := testkit.Growth(1, 3, 300), testkit.Growth(2, 3, 300)
	for _, y := range b.Values {
		for t := range y {
			y[t] += 3
		}
	}
	w := forecast.Window{Names: []string{"a1", "a2", "a3", "b1", "b2", "b3"}, Y: append(a.Values, b.Values...)}
	got := mustFit(t, Model{Margins: Margins{Margin: Margin{Shocks: "bootstrap"}, Pools: 2}}, w)
	alone := mustFit(t, Model{Margins: Margins{Margin: Margin{Shocks: "bootstrap"}, Pools: 1}}, window(b))
	e := got.Describe(t.Context(), w, forecast.Request{})
	if e.Series[2].Cluster != 1 || e.Series[3].Cluster != 2 || got.series[5].Alpha != alone.series[2].Alpha || got.series[0].Alpha == got.series[5].Alpha {
		t.Errorf("the clusters are %v", got.pools)
	}
	if want := 6*2 + 2*2; e.Likelihood.Params != want {
		t.Errorf("%d parameters, want %d", e.Likelihood.Params, want)
	}
}

func TestOverridesChangeOneSeries(t *testing.T) {
	w, m := window(testkit.Growth(1, 2, 200)), model(Margin{Shocks: "normal"})
	m.Overrides = map[string]Margin{"S2": {Mean: Mean{Spec: Orders{AR: 1}}, Asymmetric: true, Shocks: "t"}}
	series := mustFit(t, m, w).Describe(t.Context(), w, forecast.Request{}).Series
	if series[0].Model != "constant mean, GARCH, normal" || series[1].Model != "AR(1), GJR, t" {
		t.Errorf("fitted %q and %q", series[0].Model, series[1].Model)
	}
}
