// Package trial runs a direct forecaster for the tests of several packages.
package trial

import (
	"slices"
	"testing"

	"downside/models/forecast"
	"downside/models/panel"
	"downside/models/risk"
)

// Window is the first rows of a panel.
func Window(p panel.Panel, rows int) forecast.Window {
	return forecast.Window{Names: p.Names, Y: p.Slice(0, rows).Values, Frequency: p.Frequency}
}

// Request asks for measures at horizons, with 5,000 paths.
func Request(horizons []int, measures ...risk.Measure) forecast.Request {
	return forecast.Request{Horizons: horizons, Measures: measures, Paths: 5000, Key: 1, Workers: 1}
}

// Marginal is the marginal measure at a level.
func Marginal(level float64) risk.Measure { return risk.Measure{Kind: risk.Marginal, Level: level} }

// Fit fails the test on an error.
func Fit(t testing.TB, m forecast.Model, w forecast.Window, req forecast.Request, previous forecast.Fit) forecast.Direct {
	t.Helper()
	fit, err := m.Fit(t.Context(), w, req, previous)
	direct, ok := fit.(forecast.Direct)
	if err != nil || !ok {
		t.Fatalf("no direct fit: %v", err)
	}
	return direct
}

// Apply returns a fit's thresholds, indexed by horizon and then by measure.
func Apply(t testing.TB, fit forecast.Direct, w forecast.Window, req forecast.Request) (all [][]risk.Threshold) {
	t.Helper()
	err := fit.Forecast(t.Context(), w, req, func(_ int, f risk.Forecast) {
		kept := slices.Clone(f.Thresholds)
		for k, threshold := range kept {
			kept[k].Value, kept[k].Shortfall = slices.Clone(threshold.Value), slices.Clone(threshold.Shortfall)
		}
		all = append(all, kept)
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// Thresholds fits and applies a model.
func Thresholds(t testing.TB, m forecast.Model, w forecast.Window, req forecast.Request) [][]risk.Threshold {
	t.Helper()
	return Apply(t, Fit(t, m, w, req, nil), w, req)
}

// Roll refits at every origin from a window of the given rows on, as a backtest would, and hands over each forecast.
func Roll(t testing.TB, m forecast.Model, p panel.Panel, rows int, req forecast.Request, visit func(origin int, thresholds [][]risk.Threshold)) {
	t.Helper()
	req.Workspace = forecast.NewWorkspace()
	var previous forecast.Fit
	for ; rows < p.Rows(); rows++ {
		w := Window(p, rows)
		req.Workspace.MoveTo(rows - 1)
		fit := Fit(t, m, w, req, previous)
		visit(rows-1, Apply(t, fit, w, req))
		previous = fit
	}
}

// Single is a window of one undated series.
func Single(x []float64) forecast.Window {
	return forecast.Window{Names: []string{"X"}, Y: [][]float64{x}, Frequency: panel.Undated}
}
