package quantile

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// SkewT is the skew-t law of Azzalini and Capitanio (2003). A negative Slant lengthens the left tail.
// It is not the standardised skew-t that GARCH shocks follow.
type SkewT struct{ Location, Scale, Slant, Nu float64 }

// Density is 2/Scale · t(z; ν) · T(Slant·z·√((ν+1)/(ν+z²)); ν+1), with z = (x − Location)/Scale.
func (s SkewT) Density(x float64) float64 {
	z := (x - s.Location) / s.Scale
	tilt := distuv.StudentsT{Sigma: 1, Nu: s.Nu + 1}.CDF(s.Slant * z * math.Sqrt((s.Nu+1)/(s.Nu+z*z)))
	return 2 / s.Scale * distuv.StudentsT{Sigma: 1, Nu: s.Nu}.Prob(z) * tilt
}

// CDF is the chance of a value below x. The law is that of one coordinate of a bivariate t given that the other is
// positive, so in polar form, for z ≤ 0, it is (1/π)·∫ (1 + z²/(ν·cos²φ))^(−ν/2) dφ from atan(Slant) to π/2.
func (s SkewT) CDF(x float64) float64 {
	z := (x - s.Location) / s.Scale
	if z > 0 {
		return 1 - SkewT{Scale: 1, Slant: -s.Slant, Nu: s.Nu}.CDF(-z)
	}
	// With tan φ = sinh u the integrand is smooth however small z is.
	from := math.Asinh(s.Slant)
	return quad.Fixed(func(u float64) float64 {
		secant := math.Cosh(u)
		return math.Pow(1+z*z*secant*secant/s.Nu, -s.Nu/2) / secant
	}, from, max(from, 0)+24, 400, quad.Legendre{}, 0) / math.Pi
}

// moments needs ν > 2.
func (s SkewT) moments() (mean, deviation float64) {
	shift := s.Slant / math.Hypot(1, s.Slant) * math.Sqrt(s.Nu/math.Pi) * gammaRatio((s.Nu-1)/2, s.Nu/2)
	return s.Location + s.Scale*shift, s.Scale * math.Sqrt(s.Nu/(s.Nu-2)-shift*shift)
}

func gammaRatio(above, below float64) float64 {
	a, _ := math.Lgamma(above)
	b, _ := math.Lgamma(below)
	return math.Exp(a - b)
}

// Quantile inverts the CDF by a table, to within 1e-5 of p for |Slant| ≤ 8 and ν from 2.5 to 50: the laws that a fit can give.
func (s SkewT) Quantile(p float64) float64 {
	var t table
	t.tabulate(s.Slant, s.Nu)
	return s.Location + s.Scale*t.quantile(p)
}
