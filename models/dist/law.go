// Package dist has the laws of standardised shocks.
package dist

import "downside/models/internal/random"

// Law is a distribution on the real line. Its methods are safe for concurrent use.
type Law interface {
	CDF(x float64) float64
	Quantile(p float64) float64
	// Quantiles replaces each probability in (0,1) by its quantile, through a table where that is faster.
	Quantiles(p []float64)
	// Draw fills dst with independent draws.
	Draw(dst []float64, stream *random.Stream)
}

// Parametric is a law with a density, mean 0 and variance 1.
type Parametric interface {
	Law
	LogDensity(x float64) float64
	// Kappa is E[z²·1(z<0)], the weight of a GJR model's asymmetry in its persistence.
	Kappa() float64
}
