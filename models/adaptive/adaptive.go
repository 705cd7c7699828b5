// Package adaptive is the adaptive panel: a direct forecast for each horizon that pools what the series have in common
// and shrugs off outliers. One regression for the whole panel gives each series' location from its recent, clipped
// growth and that of the others; a second gives its scale from its recent errors and the panel's stress. The pooled
// standardised errors give the shape.
package adaptive

import (
	"context"
	"fmt"
	"slices"

	"downside/models/forecast"
	"downside/models/internal/report"
	"downside/models/risk"
)

// Model has no settings.
type Model struct{}

// MinRows asks more of a few series, which have less to pool.
func (Model) MinRows(series int) int {
	if series < 3 {
		return 30
	}
	return 20
}

// fewestErrors is the number of standardised errors that each series must have at a horizon.
const fewestErrors = 8

// rowsFor is the shortest window for a horizon: one row is a lag, and an error is known a horizon after its origin
// and is judged by the errors known a horizon before that.
func rowsFor(horizon int) int { return 1 + 2*horizon + fewestErrors }

type fit struct {
	pools [][]member
	// coefficients has an entry for each pool.
	coefficients map[target][]coefficients
	notes        []forecast.Note
}

// targetsOf lists what the request needs forecast and the window is long enough for.
func targetsOf(w forecast.Window, req forecast.Request) []target {
	var targets []target
	for _, horizon := range req.Horizons {
		if w.Rows() < rowsFor(horizon) {
			break
		}
		targets = append(targets, target{horizon, 1})
		if req.Summed() && horizon > 1 {
			targets = append(targets, target{horizon, horizon})
		}
	}
	return targets
}

// Fit estimates the regressions for each horizon. They need no warm start.
func (Model) Fit(ctx context.Context, w forecast.Window, req forecast.Request, _ forecast.Fit) (forecast.Fit, error) {
	f := &fit{coefficients: map[target][]coefficients{}}
	f.pools, f.notes = group(w, req.Workspace)
	estimated := map[target][]coefficients{}
	err := stateOf(req.Workspace).run(ctx, f, w, req, func(aim target, c coefficients) { estimated[aim] = append(estimated[aim], c) })
	if err != nil {
		return nil, err
	}
	f.coefficients = estimated
	return f, nil
}

func (f *fit) Notes() []forecast.Note { return f.notes }

func (f *fit) Forecast(ctx context.Context, w forecast.Window, req forecast.Request, yield func(int, risk.Forecast)) error {
	s := stateOf(req.Workspace)
	if !s.holds(f, w, req) {
		if err := s.run(ctx, f, w, req, func(target, coefficients) {}); err != nil {
			return err
		}
	}
	for _, horizon := range req.Horizons {
		if err := ctx.Err(); err != nil {
			return err
		}
		if w.Rows() >= rowsFor(horizon) {
			yield(horizon, s.forecast(horizon, req))
			continue
		}
		reason := fmt.Sprintf("the adaptive panel needs %d rows to forecast %d periods ahead; use a longer window or a shorter horizon", rowsFor(horizon), horizon)
		yield(horizon, risk.Forecast{Thresholds: slices.Repeat([]risk.Threshold{{Reason: reason}}, len(req.Measures))})
	}
	return nil
}

// Describe gives the coefficients of the first pool, and each series' centre and unit.
func (f *fit) Describe(_ context.Context, w forecast.Window, req forecast.Request) forecast.Estimates {
	var estimates forecast.Estimates
	for _, name := range w.Names {
		estimates.Series = append(estimates.Series, report.Series(name, "constant"))
	}
	for _, members := range f.pools {
		for _, m := range members {
			series := &estimates.Series[m.series]
			series.Model = "adaptive panel"
			series.Params = []forecast.Param{report.Param("median", m.centre), report.Param("robust deviation", m.unit)}
		}
	}
	names := [2 * terms]string{
		"own gap", "own gap lagged", "common gap", "common gap lagged",
		"fast error", "slow error", "mean error", "panel stress",
	}
	for _, horizon := range req.Horizons {
		if pools := f.coefficients[target{horizon, 1}]; len(pools) > 0 {
			for j, value := range slices.Concat(pools[0].location[:], pools[0].scale[:]) {
				estimates.Params = append(estimates.Params, report.Param(fmt.Sprintf("%s, h = %d", names[j], horizon), value))
			}
		}
	}
	return estimates
}
