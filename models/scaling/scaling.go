// Package scaling forecasts the quantile of a sum over k periods as k^δ times that of one period
// (Polanski and Stoja 2017). δ = 1/2 would be the square-root-of-time rule.
package scaling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"downside/models/forecast"
	"downside/models/internal/order"
	"downside/models/internal/report"
	"downside/models/internal/univariate"
)

// Model forecasts sums of each series, portfolio or projection.
type Model struct {
	// Doublings makes δ the slope through the sums over 1, 2, 4, …, 2^Doublings periods. 0 means 4.
	// Lengths of which the window holds fewer than 20 sums are left out.
	Doublings int
	// Standardise applies the model to data divided by its GARCH volatility.
	Standardise bool
}

const fewestSums = 20

// MinRows gives the slope two points.
func (Model) MinRows(int) int { return 2 * fewestSums }

// Fit estimates δ for each series and level of the request.
func (m Model) Fit(ctx context.Context, w forecast.Window, req forecast.Request, previous forecast.Fit) (forecast.Fit, error) {
	var notes []forecast.Note
	if slices.ContainsFunc(req.Horizons, func(h int) bool { return h > 1 }) && !req.Summed() {
		notes = append(notes, forecast.Note{Text: "scaling applies to sums over the horizon, so a single period gets the one-period quantile " +
			"however far ahead it is; for sums, ask for the measure portfolio-sum or mvar-sum"})
	}
	return univariate.Fit(ctx, method{doublings: cmp.Or(m.Doublings, 4)}, m.Standardise, w, req, previous, notes...)
}

// params give the quantile for k periods as k·drift + k^exponent·(q − drift).
type params struct{ exponent, drift float64 }

type method struct{ doublings int }

func (method) Name() string { return "Scaling" }

func (method) Refuses(int, bool) string { return "" }

// quantiles returns the lengths of the sums, and the quantile of each.
func (m method) quantiles(s univariate.Series) (lengths, quantiles []float64) {
	for i := 0; i <= m.doublings && len(s.X)>>i >= fewestSums; i++ {
		lengths, quantiles = append(lengths, float64(int(1)<<i)), append(quantiles, order.Quantile(s.Sums(1<<i), s.Level))
	}
	return lengths, quantiles
}

func (m method) Estimate(s univariate.Series, _ *params) (params, forecast.Note) {
	lengths, quantiles := m.quantiles(s)
	if exponent, ok := slope(lengths, quantiles, 0); ok {
		return params{exponent: exponent}, forecast.Note{}
	}
	const cause = "the quantiles of its sums are not all on one side of zero, so they follow no power law"
	if !s.Additive {
		return params{exponent: 0.5}, forecast.Note{Text: cause + " and the square root of time stands in; try a lower level or fewer series"}
	}
	drift := stat.Mean(s.X, nil)
	if exponent, ok := slope(lengths, quantiles, drift); ok {
		return params{exponent, drift}, forecast.Note{Text: cause + " and are scaled about their mean; scaling suits returns better than growth"}
	}
	return params{0.5, drift}, forecast.Note{Text: cause + " and the square root of time stands in; try a lower level"}
}

// slope regresses ln|q(k) − k·drift| on ln k. It fails unless those gaps share a sign.
func slope(lengths, quantiles []float64, drift float64) (exponent float64, ok bool) {
	x, y := make([]float64, len(lengths)), make([]float64, len(lengths))
	for i, k := range lengths {
		ratio := (quantiles[i] - k*drift) / (quantiles[0] - drift)
		if !(ratio > 1e-9 && ratio < 1e9) {
			return 0, false
		}
		x[i], y[i] = math.Log(k), math.Log(ratio)
	}
	_, exponent = stat.LinearRegression(x, y, nil, false)
	return exponent, true
}

func (method) Predict(s univariate.Series, p params) func(int, int) float64 {
	q := order.Quantile(s.Sums(1), s.Level)
	return func(_, periods int) float64 {
		k := float64(periods)
		return k*p.drift + math.Pow(k, p.exponent)*(q-p.drift)
	}
}

// Describe gives the quantiles by length, and the forecasts for the same lengths, both less the drift.
func (m method) Describe(s univariate.Series, p params) ([]forecast.Param, []forecast.Curve) {
	lengths, quantiles := m.quantiles(s)
	law := make([]float64, len(lengths))
	for i, k := range lengths {
		quantiles[i] -= k * p.drift
		law[i] = math.Pow(k, p.exponent) * quantiles[0]
	}
	estimates := []forecast.Param{report.Param("delta", p.exponent)}
	if p.drift != 0 {
		estimates = append(estimates, report.Param("drift", p.drift))
	}
	return estimates, []forecast.Curve{{Kind: "scaling", X: lengths, Y: quantiles}, {Kind: "scaling law", X: lengths, Y: law}}
}
