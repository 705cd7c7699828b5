// Package copula joins GARCH margins by a copula, so that each series keeps its own law of shocks.
package copula

import (
	"context"
	"fmt"
	"slices"

	"downside/models/dist"
	"downside/models/forecast"
	"downside/models/garch"
	"downside/models/internal/comove"
	"downside/models/internal/parallel"
	"downside/models/internal/random"
)

// Family is a family of copulas.
type Family string

// The families. The last four are Archimedean, with one parameter θ for all the series.
const (
	Gaussian Family = "gaussian"
	Student  Family = "t"
	Clayton  Family = "clayton"
	Frank    Family = "frank"
	Gumbel   Family = "gumbel"
	Joe      Family = "joe"
)

func families() []Family { return []Family{Gaussian, Student, Clayton, Frank, Gumbel, Joe} }

func (f Family) elliptical() bool { return f == Gaussian || f == Student }

// Name is the family's name in a sentence.
func (f Family) Name() string {
	return map[Family]string{Gaussian: "Gaussian", Student: "t", Clayton: "Clayton", Frank: "Frank", Gumbel: "Gumbel", Joe: "Joe"}[f]
}

// Correlation is the form of a Gaussian or t copula's correlation matrix.
type Correlation string

// The forms: one correlation for all pairs, one for each pair, or one for each pair and date.
const (
	Exchangeable Correlation = "exchangeable"
	Unstructured Correlation = "unstructured"
	Dynamic      Correlation = "dcc"
)

// Model is a garch.Dependence.
type Model struct {
	Family Family
	// Correlation is for the Gaussian and t families. Empty is Unstructured.
	Correlation Correlation
	// OwnCDFs fits on each margin's own CDF of its residuals, in place of their ranks.
	OwnCDFs bool
	// Replications, unless 0, makes the description of a fit Rank the families with so many bootstrap samples.
	Replications int
}

// fitted is a copula with its parameters.
type fitted interface {
	notes() []forecast.Note
	// start starts paths from the end of the probabilities, which it asks for only if it needs them.
	start(probabilities func() [][]float64, req forecast.Request) latent
	// link turns latent draws into probabilities. Its grid covers all but the rarest.
	link() (grid, transform)
	// sample draws points that have the copula, in the long run, and any margins.
	sample(count int, key uint64) [][]float64
	describe(ctx context.Context, data comove.Data, workers int) (forecast.Dependence, forecast.Likelihood)
	// The last two are for a copula that does not move.
	cdf(ctx context.Context, points [][]float64, key uint64) []float64
	rosenblatt(points [][]float64) [][]float64
}

// latent draws the copula on a scale of its own, one period after another.
type latent interface {
	next(step int, x [][]float64)
	// replace says that the last step's probabilities were in the end those that the function gives.
	replace(func() [][]float64)
}

// Fit estimates the copula on the filtered window.
func (m Model) Fit(ctx context.Context, f *garch.Filtered, req forecast.Request, previous garch.Coupling) (garch.Coupling, error) {
	var warm fitted
	if last, ok := previous.(*coupling); ok {
		warm = last.fitted
	}
	found, err := m.fit(ctx, m.data(f), req.Workers, warm)
	if err != nil {
		return nil, err
	}
	return &coupling{model: m, fitted: found}, nil
}

func (m Model) fit(ctx context.Context, data comove.Data, workers int, warm fitted) (fitted, error) {
	switch {
	case !slices.Contains(families(), m.Family) || !slices.Contains([]Correlation{"", Exchangeable, Unstructured, Dynamic}, m.Correlation):
		return nil, fmt.Errorf("there is no copula %q with correlation %q; use the constants of package copula", m.Family, m.Correlation)
	case m.Family.elliptical():
		return fitElliptical(ctx, m, data, workers, warm)
	default:
		return fitArchimedean(ctx, m.Family, data, warm)
	}
}

func (m Model) data(f *garch.Filtered) comove.Data {
	if m.OwnCDFs {
		return comove.Data{Names: f.Names, U: throughCDFs(f.Laws, f.Z), Copula: true}
	}
	return comove.Data{Names: f.Names, U: comove.Ranks(f.Z), Copula: true}
}

// edge keeps a probability off 0 and 1, where one outlier under a thin-tailed margin would outweigh all other dates.
const edge = 1e-9

func throughCDFs(laws []dist.Law, z [][]float64) [][]float64 {
	p := comove.Matrix(len(z), len(z[0]))
	for i, law := range laws {
		copy(p[i], z[i])
		bell, tabulated := law.(comove.Bell)
		if tabulated {
			bell.CDFs(p[i])
		}
		for t, x := range p[i] {
			if !tabulated {
				x = law.CDF(x)
			}
			p[i][t] = max(edge, min(x, 1-edge))
		}
	}
	return p
}

// coupling is a fitted Model.
type coupling struct {
	model Model
	fitted
}

func (c *coupling) Notes() []forecast.Note { return c.notes() }

func (c *coupling) Sampler(f *garch.Filtered, req forecast.Request) (garch.Sampler, error) {
	s := &sampler{laws: f.Laws, workers: req.Workers, supposed: len(req.Scenario.Shocks) > 0}
	s.latent = c.start(func() [][]float64 { return c.model.data(f).U }, req)
	g, link := c.link()
	s.shocks = throughQuantiles(g, link, f.Laws)
	return s, nil
}

// throughQuantiles follows the link by each law's quantile function. Where that is smooth, one table does both.
func throughQuantiles(g grid, link transform, laws []dist.Law) []transform {
	probabilities := g.nodes()
	link(probabilities)
	fastLink, values, all := g.interpolate(probabilities, link), make([]float64, len(probabilities)), make([]transform, len(laws))
	for i, law := range laws {
		all[i] = func(x []float64) {
			fastLink(x)
			law.Quantiles(x)
		}
		if _, smooth := law.(dist.Parametric); smooth {
			copy(values, probabilities)
			law.Quantiles(values)
			all[i] = g.interpolate(values, all[i])
		}
	}
	return all
}

func (c *coupling) Describe(ctx context.Context, f *garch.Filtered, req forecast.Request) (forecast.Dependence, *forecast.Likelihood) {
	report, likelihood := c.describe(ctx, c.model.data(f), req.Workers)
	if c.model.OwnCDFs {
		report.Model += ", on the margins' CDFs"
	} else {
		report.Model += ", on ranks"
	}
	likelihood.Log += f.LogLik
	comove.Scatter(&report, f.Z, req.Key, c.sample)
	if c.model.Replications > 0 {
		// The fit has met these series already, so the only error is a cancellation, which the caller sees in its context.
		report.Ranking, _ = Rank(ctx, f.Names, f.Z, c.model.Replications, req.Workers)
	}
	return report, &likelihood
}

// sampler passes a copula's draws through each margin's quantile function.
type sampler struct {
	latent
	shocks  []transform
	laws    []dist.Law
	workers int
	// supposed says that a scenario changes the first step's shocks.
	supposed bool
}

func (s *sampler) Next(step int, z, _ [][]float64) {
	if s.supposed && step == 2 {
		s.replace(func() [][]float64 { return throughCDFs(s.laws, z) })
	}
	s.next(step, z)
	eachSeries(s.workers, len(z), func(i int) { s.shocks[i](z[i]) })
}

func eachSeries(workers, n int, task func(i int)) {
	_ = parallel.For(context.Background(), workers, n, func(_, i int) error { // no task fails
		task(i)
		return nil
	})
}

func streamOf(key uint64, n int) *random.Stream { return random.New(random.Sub(key, uint64(n))) }
