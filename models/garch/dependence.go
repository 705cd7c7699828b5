package garch

import (
	"context"

	"downside/models/dist"
	"downside/models/forecast"
	"downside/models/internal/margin"
)

// Filtered is a window seen through its fitted margins. Matrices are indexed by series, then by row.
// A series that is constant in the window is left out, so that a dependence never meets one.
// The matrices are lent: a Coupling must not keep them.
type Filtered struct {
	Names []string
	// Z holds the standardised residuals.
	Z [][]float64
	// Variance is the conditional variance in the data's units. Its one extra row is the next period's.
	Variance [][]float64
	// Laws are the margins' shock laws; for bootstrap and evt margins they are made from Z.
	Laws []dist.Law
	// LogLik is the sum of the margins' log-likelihoods. It is set for Describe only.
	LogLik float64
	// Y is the data, and Margins their fitted models.
	Y       [][]float64
	Margins []margin.Params
	// Separate says that the margins share no parameters (no pools, no VAR), so that a Refit can replace them.
	Separate bool
}

// Dependence is a way of joining margins. It is asked only about two series or more.
type Dependence interface {
	// Fit estimates on the filtered window. previous is a warm start for the same series, or nil.
	Fit(ctx context.Context, f *Filtered, req forecast.Request, previous Coupling) (Coupling, error)
}

// Coupling is a fitted dependence. Like a forecast.Fit it is immutable and small.
type Coupling interface {
	Notes() []forecast.Note
	// Sampler filters to the end of f and starts req.Paths paths from there.
	Sampler(f *Filtered, req forecast.Request) (Sampler, error)
	// Describe reports the estimates, and the log-likelihood of margins and dependence together
	// with the count of the dependence's own parameters (nil if it adds no likelihood).
	Describe(ctx context.Context, f *Filtered, req forecast.Request) (forecast.Dependence, *forecast.Likelihood)
}

// Refit is a coupling that may have estimated the margins again, in one step with the dependence.
type Refit interface {
	// Margins replace those of the Filtered that it was fitted to; nil keeps them.
	Margins() []margin.Params
}

// RefitErrors is a Refit that can report a margin with standard errors. It may be called from several goroutines.
type RefitErrors interface {
	MarginErrors(ctx context.Context, f *Filtered, req forecast.Request, series int) []forecast.Param
}

// Sampler draws one period's standardised shocks after another.
type Sampler interface {
	// Next overwrites z with the shocks of the given step, counted from 1. From step 2 on, z arrives
	// holding the shocks that the step before finally used (a scenario may have changed them).
	// variance is each path's conditional variance for this step. Both are indexed by series, then path.
	Next(step int, z, variance [][]float64)
}
