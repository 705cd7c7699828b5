// Package caviar is the conditional autoregressive value at risk of Engle and Manganelli (2004),
// with the asymmetric slope that Polanski and Stoja (2017) apply to multidimensional VaR:
//
//	q(t+1) = β1 + β2·q(t) + β3·max(x(t), 0) − β4·min(x(t), 0)
package caviar

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/order"
	"downside/models/internal/report"
	"downside/models/internal/univariate"
)

// Model forecasts each series, portfolio or projection one period ahead.
type Model struct {
	// Standardise applies the model to data divided by its GARCH volatility.
	Standardise bool
}

// MinRows leaves ten rows for each parameter.
func (Model) MinRows(int) int { return 40 }

// Fit minimises the tick loss for each series and level of the request.
func (m Model) Fit(ctx context.Context, w forecast.Window, req forecast.Request, previous forecast.Fit) (forecast.Fit, error) {
	return univariate.Fit(ctx, method{}, m.Standardise, w, req, previous)
}

type params struct {
	// step places the persistence β2 on its grid.
	step int
	// slopes are β1, β3 and β4.
	slopes []float64
	loss   float64
}

type method struct{}

func (method) Name() string { return "CAViaR" }

func (method) Refuses(horizon int, _ bool) string {
	if horizon > 1 {
		return "CAViaR forecasts one period ahead only; use the two-factor model for longer horizons"
	}
	return ""
}

func (method) Estimate(s univariate.Series, previous *params) (params, forecast.Note) {
	best := newSearch(s).minimise(previous)
	if _, held := best.next(s); held {
		return best, forecast.Note{Text: "after an extreme value its threshold would lie far outside the data, so it is held near their range; " +
			"use a longer sample or another model"}
	}
	if best.step == lastStep(len(s.X)) {
		return best, forecast.Note{Routine: true, Text: "its threshold's persistence is at the most that this many rows can support; use a longer window, or compare it with a GARCH model"}
	}
	return best, forecast.Note{}
}

func (method) Predict(s univariate.Series, p params) func(int, int) float64 {
	next, _ := p.next(s)
	return func(int, int) float64 { return next }
}

func (method) Describe(s univariate.Series, p params) ([]forecast.Param, []forecast.Curve) {
	path := make([]float64, len(s.X))
	p.filter(s, path)
	return []forecast.Param{
		report.Param("beta1", p.slopes[0]), report.Param("beta2", persistence(p.step)),
		report.Param("beta3", p.slopes[1]), report.Param("beta4", p.slopes[2]),
	}, []forecast.Curve{{Kind: "caviar", Y: path}}
}

// next is the next period's threshold, held to no more than a quarter of the window's range outside that range.
// Slopes fitted to calm years would otherwise turn a fall of 20% into a threshold of −160%.
func (p params) next(s univariate.Series) (threshold float64, held bool) {
	free, low, high := p.filter(s, s.Workspace.Vector("caviar path", len(s.X))), floats.Min(s.X), floats.Max(s.X)
	threshold = max(low-(high-low)/4, min(high+(high-low)/4, free))
	return threshold, threshold != free
}

// filter writes each row's threshold and returns the next period's.
func (p params) filter(s univariate.Series, path []float64) float64 {
	q, decay := firstThreshold(s), persistence(p.step)
	for t, x := range s.X {
		path[t] = q
		q = decay*q + (p.slopes[0] + p.slopes[1]*max(x, 0) + p.slopes[2]*max(-x, 0))
	}
	return q
}

// firstThreshold starts the recursion at the quantile of the first 300 rows, as Engle and Manganelli do.
func firstThreshold(s univariate.Series) float64 {
	first := s.Workspace.Vector("caviar start", min(len(s.X), 300))
	copy(first, s.X)
	return order.Quantile(first, s.Level)
}
