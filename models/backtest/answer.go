package backtest

import (
	"context"
	"errors"
	"math"
	"slices"

	"downside/models/forecast"
	"downside/models/risk"
)

var errNotFinite = errors.New("the model gave values too large to hold; check that the data are growth rates or returns")

// answer asks either kind of fit, and calls yield with the index of each horizon and its forecast.
// A forecast with an infinite or undefined threshold is never passed on.
func answer(ctx context.Context, fit forecast.Fit, q question, meter *risk.Meter, yield func(h int, f risk.Forecast)) error {
	var err, unusable error
	pass := func(horizon int, f risk.Forecast) {
		if slices.ContainsFunc(f.Thresholds, func(t risk.Threshold) bool { return !finite(t.Value) }) {
			unusable = errNotFinite
			return
		}
		yield(slices.Index(q.request.Horizons, horizon), f)
	}
	switch fit := fit.(type) {
	case forecast.Direct:
		err = fit.Forecast(ctx, q.window, q.request, pass)
	case forecast.Simulator:
		err = fit.Simulate(ctx, q.window, q.request, func(horizon int, draws risk.Draws) {
			pass(horizon, meter.Measure(q.request.Measures, draws))
		})
	default:
		err = errors.New("the model neither simulates nor forecasts")
	}
	if err != nil {
		return err
	}
	return unusable
}

func finite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}
