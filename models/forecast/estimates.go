package forecast

import "math"

// Estimates describe a fit, as plain data in the data's units. A number that does not exist is NaN.
type Estimates struct {
	// Likelihood is nil for a model that has none.
	Likelihood *Likelihood
	Series     []SeriesEstimates
	Dependence *Dependence
	// Params are those that belong to the whole panel.
	Params []Param
	// Curves are further named results, such as a trend or coefficients by quantile.
	Curves []Curve
}

// SeriesEstimates describe the model of one series, portfolio or projection.
type SeriesEstimates struct {
	Name string
	// Model says what was fitted, after any automatic choice: "AR(1) GJR, skew-t".
	Model       string
	Likelihood  *Likelihood
	Params      []Param
	Persistence float64
	// Stop says why the optimiser stopped.
	Stop string
	// Mean, Volatility and Residuals (standardised) have a value for each row, or are nil.
	Mean, Volatility, Residuals []float64
	// NextMean and NextVolatility are for the period after the last; they exist where Volatility does.
	NextMean, NextVolatility float64
	// Turbulence is the smoothed probability of the high-variance regime on each row, or nil.
	Turbulence []float64
	// Cluster counts from 1, and is 0 without clusters.
	Cluster int
}

// Param is one estimate with its classical and robust standard errors.
type Param struct {
	// Name is the key in JSON: mu, ar1, omega, ….
	Name                 string
	Value, Error, Robust float64
	// Reason says why an error is NaN.
	Reason string
}

// Dependence describes how the series' shocks move together.
type Dependence struct {
	Model  string
	Params []Param
	Stop   string
	// Correlation is the matrix on the last row, or nil.
	Correlation [][]float64
	// Rows are the rows at which Pairs are given; long samples are thinned.
	Rows  []int
	Pairs []Pair
	Tests []Test
	// Observed and Simulated are points of the copula, in (0,1), indexed by series.
	Observed, Simulated [][]float64
	// Ranking holds the copula families tested against the data, best first, or is nil.
	Ranking []CopulaFit
}

// CopulaFit is one copula family with its tests of fit.
type CopulaFit struct {
	Family     string
	Params     []Param
	Likelihood Likelihood
	Tests      []Test
}

// Pair is the dependence of two series, First < Second. A slice has a value for each of
// Dependence.Rows, a single value when it is constant, or none.
type Pair struct {
	First, Second                          int
	Correlation, Tau, LowerTail, UpperTail []float32
}

// Curve is a named list of points that a model reports beyond its parameters.
type Curve struct {
	// Kind tells the report what it is: "trend", "coefficient", ….
	Kind string
	// Series is the series, portfolio or projection that it belongs to; Name tells curves of one kind apart.
	Series, Name string
	// Level and Horizon are 0 where they do not apply.
	Level   float64
	Horizon int
	// X is nil when the points are the window's rows. Low and High are an optional band.
	X, Y, Low, High []float64
}

// Test is the outcome of a statistical test. When Reason is set it could not be computed.
type Test struct {
	// Key is its name in JSON: kupiec, christoffersen, ….
	Key               string
	Statistic, PValue float64
	// Exact is a Monte Carlo p-value, or 0 where none was computed.
	Exact  float64
	Reason string
}

// Likelihood is a maximised log-likelihood with what the information criteria need.
type Likelihood struct {
	Log          float64
	Params, Rows int
}

// AIC is Akaike's criterion. Like the other criteria it is a total, not a mean over rows.
func (l Likelihood) AIC() float64 { return -2*l.Log + 2*float64(l.Params) }

// AICc is AIC + 2k(k+1)/(n−k−1), and NaN when n ≤ k+1.
func (l Likelihood) AICc() float64 {
	if l.Rows <= l.Params+1 {
		return math.NaN()
	}
	return l.AIC() + float64(2*l.Params*(l.Params+1))/float64(l.Rows-l.Params-1)
}

// BIC is Schwarz's criterion.
func (l Likelihood) BIC() float64 { return -2*l.Log + float64(l.Params)*math.Log(float64(l.Rows)) }

// Shibata is −2L + n·ln((n+2k)/n).
func (l Likelihood) Shibata() float64 {
	n := float64(l.Rows)
	return -2*l.Log + n*math.Log1p(2*float64(l.Params)/n)
}

// HannanQuinn is −2L + 2k·ln ln n.
func (l Likelihood) HannanQuinn() float64 {
	return -2*l.Log + 2*float64(l.Params)*math.Log(math.Log(float64(l.Rows)))
}
