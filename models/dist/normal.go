package dist

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"downside/models/internal/random"
)

// Normal is the standard normal law.
type Normal struct{}

var (
	normalQuantiles = sync.OnceValue(func() *quantileTable { return newQuantileTable(bell{}) })
	normalCDFs      = sync.OnceValue(func() *cdfTable { return newCDFTable(bell{}) })
)

// LogDensity is the logarithm of the density.
func (Normal) LogDensity(x float64) float64 { return -(x*x + math.Log(2*math.Pi)) / 2 }

// CDF is the chance of a value below x.
func (Normal) CDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// Quantile inverts the CDF.
func (Normal) Quantile(p float64) float64 { return mathext.NormalQuantile(min(max(p, 0), 1)) }

// Quantiles replaces each probability by its quantile, to within 1e-6·(1+|x|).
func (Normal) Quantiles(p []float64) { normalQuantiles().apply(p, 1) }

// CDFs replaces each value by its CDF, to within 1e-8. The results are strictly between 0 and 1.
func (Normal) CDFs(x []float64) { normalCDFs().apply(x, 1) }

// Draw fills dst with independent draws.
func (Normal) Draw(dst []float64, stream *random.Stream) { stream.Normals(dst) }

// Kappa is E[z²·1(z<0)].
func (Normal) Kappa() float64 { return 0.5 }
