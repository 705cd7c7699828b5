package dist

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"downside/models/internal/shock"
)

// bell is the textbook Student law with ν = 1/thickness, or the normal law when the thickness is 0.
type bell struct{ thickness float64 }

func (b bell) density() func(x float64) float64 {
	if b.thickness == 0 {
		return func(x float64) float64 { return math.Exp(Normal{}.LogDensity(x)) }
	}
	nu := 1 / b.thickness
	logPeak := -mathext.Lbeta(nu/2, 0.5) - math.Log(nu)/2
	return func(x float64) float64 { return math.Exp(logPeak - (nu+1)/2*math.Log(1+b.thickness*x*x)) }
}

func (b bell) cdf(x float64) float64 {
	if b.thickness == 0 {
		return Normal{}.CDF(x)
	}
	return shock.StudentCDF(x, 1/b.thickness)
}

func (b bell) quantile(p float64) float64 {
	switch {
	case b.thickness == 0 || p <= 0 || p == 0.5 || math.IsNaN(p):
		return Normal{}.Quantile(p)
	case p > 0.5:
		return -b.quantile(1 - p)
	}
	// Newton's method on ln F, which is close to straight in the tail, from an approximation of Wallace (1959).
	nu, z, density := 1/b.thickness, Normal{}.Quantile(p), b.density()
	z *= (8*nu + 3) / (8*nu + 1)
	x := -math.Sqrt(nu * math.Expm1(min(z*z/nu, 600)))
	for range 60 {
		below := b.cdf(x)
		step := math.Log(below/p) * below / density(x)
		if math.IsNaN(step) || math.IsInf(step, 0) {
			break
		}
		if x = min(x-step, x/10); math.Abs(step) < 1e-8*(1-x) {
			break
		}
	}
	return x
}

// decay is g = −f′/f = (1+η)x/(1+ηx²) and its first three derivatives, with η the thickness.
func (b bell) decay(x float64) (g, g1, g2, g3 float64) {
	eta, square := b.thickness, b.thickness*x*x
	r := 1 / (1 + square)
	c := (1 + eta) * r
	return c * x, c * r * (1 - square), c * r * r * 2 * eta * x * (square - 3), -c * r * r * r * 6 * eta * (1 - 6*square + square*square)
}
