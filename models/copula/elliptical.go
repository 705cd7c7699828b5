package copula

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/diagnose"
	"downside/models/forecast"
	"downside/models/internal/comove"
	"downside/models/internal/lanes"
	"downside/models/internal/random"
)

// elliptical is a Gaussian or t copula. Its scores are the probabilities' quantiles under its own margin.
type elliptical struct {
	*comove.Estimate
	family Family
	// correlation is the unstructured t copula's matrix before any shrinking.
	correlation []float64
}

func fitElliptical(ctx context.Context, m Model, data comove.Data, workers int, warm fitted) (fitted, error) {
	spec := comove.Spec{Dynamics: map[Correlation]comove.Dynamics{Exchangeable: comove.Exchangeable, Dynamic: comove.Symmetric}[m.Correlation]}
	if m.Family == Student {
		spec.Family = comove.Student
	}
	var err error
	if spec == (comove.Spec{Family: comove.Student}) {
		if data.Correlation, err = fromKendall(ctx, data.U, workers); err != nil {
			return nil, err
		}
	}
	last, _ := warm.(elliptical)
	estimate, err := comove.Fit(ctx, data, spec, workers, last.Estimate)
	return elliptical{Estimate: estimate, family: m.Family, correlation: data.Correlation}, err
}

// fromKendall is ρ = sin(πτ/2), which holds for every ν (Lindskog, McNeil and Schmock 2003).
func fromKendall(ctx context.Context, u [][]float64, workers int) ([]float64, error) {
	taus, err := diagnose.KendallMatrix(ctx, u, workers)
	correlation := comove.Exchange(len(u), 0)
	for i, row := range taus {
		for j, tau := range row[:i] {
			if !math.IsNaN(tau) {
				correlation[lanes.At(i, j)] = math.Sin(math.Pi / 2 * tau)
			}
		}
	}
	return correlation, err
}

func (e elliptical) notes() []forecast.Note { return e.Notes }

func scoresUnder(law comove.Law, probabilities [][]float64) [][]float64 {
	scores, margin := comove.Matrix(len(probabilities), len(probabilities[0])), law.Margin()
	for i, p := range probabilities {
		copy(scores[i], p)
		margin.Quantiles(scores[i])
	}
	return scores
}

func (e elliptical) describe(ctx context.Context, data comove.Data, workers int) (forecast.Dependence, forecast.Likelihood) {
	data.Correlation = e.correlation
	report, likelihood := e.History(scoresUnder(e.Law, data.U)), e.Likelihood(ctx, data, workers)
	form := map[comove.Dynamics]string{
		comove.Constant: "unstructured", comove.Exchangeable: "exchangeable", comove.Symmetric: "DCC",
	}[e.Spec.Dynamics]
	if report.Model = e.family.Name() + " copula, " + form; e.Method() != "" {
		report.Model += " (" + e.Method() + ")"
	}
	report.Params, report.Tests = e.Errors(ctx, data, workers), e.Tests(ctx, data, workers, likelihood.Log)
	return report, likelihood
}

func (e elliptical) sample(count int, key uint64) [][]float64 { return e.LongRun(count, key, nil) }

func (e elliptical) rosenblatt(points [][]float64) [][]float64 { return e.Rosenblatt(points) }

// cdf has no formula, so it is the empirical copula of ten times as many draws as there are points, or more.
// Ranking the draws takes out the noise in their margins, which is most of it.
func (e elliptical) cdf(ctx context.Context, points [][]float64, key uint64) []float64 {
	const batch = 4096
	batches, orders := (10*len(points[0])+batch-1)/batch, ordersOf(points)
	shares := make([]float64, len(points[0]))
	for k := 0; k < batches && ctx.Err() == nil; k++ {
		draws := comove.Ranks(e.sample(batch, random.Sub(key, uint64(k))))
		floats.AddScaled(shares, 1/float64(batches), sharesBelow(draws, ordersOf(draws), points, orders))
	}
	return shares
}

func (e elliptical) link() (grid, transform) {
	margin := e.Law.Margin()
	return evenGrid(-margin.Quantile(1e-4)), margin.CDFs
}

func (e elliptical) start(probabilities func() [][]float64, req forecast.Request) latent {
	p, start := &ellipticalPaths{law: e.Law}, slices.Clone(e.Recursion.Target)
	if e.Recursion.Moves() {
		past := scoresUnder(e.Law, probabilities())
		start, p.scores = e.Recursion.Filter(past, nil), req.Workspace.Matrix("copula: path scores", len(past), req.Paths)
	}
	p.paths = comove.NewPaths(e.Recursion, e.Law, start, req)
	return p
}

type ellipticalPaths struct {
	law   comove.Law
	paths *comove.Paths
	// scores holds the last step's, if the correlations move with them.
	scores [][]float64
}

func (e *ellipticalPaths) next(step int, x [][]float64) {
	if e.scores == nil {
		e.paths.Next(step, x, nil)
		return
	}
	e.paths.Next(step, e.scores, nil)
	for i := range x {
		copy(x[i], e.scores[i])
	}
}

func (e *ellipticalPaths) replace(probabilities func() [][]float64) {
	if e.scores != nil {
		e.scores = scoresUnder(e.law, probabilities())
	}
}
