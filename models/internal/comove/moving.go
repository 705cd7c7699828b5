package comove

import (
	"context"

	"downside/models/forecast"
	"downside/models/internal/optim"
)

// Moving is the full likelihood of residuals that are themselves being estimated, as in one-step estimation.
// The targets follow the residuals.
type Moving struct {
	objective *objective
	// ByU and ByScale hold the derivatives of the last log-likelihood in each residual and in the logarithm
	// of each standard deviation, which only a skewed law depends on.
	ByU, ByScale [][]float64
}

// NewMoving prepares a model for residuals near those of the data, which set the limit on g.
func NewMoving(data Data, spec Spec, workers int) *Moving {
	e := newEstimation(data, spec, workers)
	o := e.objective(spec, newPass(e.layout, spec, e.n, workers), e.sample)
	o.out.slope, o.out.scaleSlope = make([]vec, len(e.sample.u)), make([]vec, len(e.sample.u))
	return &Moving{objective: o, ByU: Matrix(e.n, e.rows), ByScale: Matrix(e.n, e.rows)}
}

// Set replaces the residuals and their variances.
func (m *Moving) Set(data Data) {
	o := m.objective
	o.sample.u = o.pack(data.U, 0)
	if o.spec.Family.Skewed() {
		o.sample.scale = o.scales(data.Variance)
	}
}

// Problem is the model's own problem on the residuals last set. Its objective also fills ByU and ByScale.
func (m *Moving) Problem(ctx context.Context) optim.Problem {
	o := m.objective
	p := o.problem(ctx)
	own := p.Objective
	p.Objective = func(x, gradient []float64) float64 {
		value := own(x, gradient)
		o.unpack(m.ByU, o.out.slope)
		o.unpack(m.ByScale, o.out.scaleSlope)
		return value
	}
	return p
}

// Dates writes each date's log-likelihood.
func (m *Moving) Dates(ctx context.Context, x, terms []float64) { m.objective.dates(ctx, x, terms) }

// Settle makes an estimate of parameters that were found by other means, on their final residuals.
// ok is false if those residuals would need a shrunk target, or leave no room for g.
func Settle(data Data, spec Spec, found optim.Result) (fitted *Estimate, ok bool) {
	e := newEstimation(data, spec, 1)
	if e.shrunk {
		return nil, false
	}
	fitted = e.estimate(found, []forecast.Note{})
	r := fitted.Recursion
	return fitted, r.A+r.B+r.G*leverage(r.Target, r.Downside) < 1
}
