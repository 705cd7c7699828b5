package comove

import (
	"math"
	"slices"

	"downside/models/forecast"
	"downside/models/internal/optim"
)

// Dynamics says how Q moves.
type Dynamics int

// The kinds of motion. An exchangeable Q is constant, with one correlation for all pairs.
const (
	Constant Dynamics = iota
	Exchangeable
	Symmetric
	Asymmetric
)

// Family is the law of the innovations, which have mean 0 and variance 1.
type Family int

// The laws. The last two are those of Bauwens and Laurent (2005), and go through the symmetric root.
const (
	Normal Family = iota
	Student
	SkewStudent
	SkewProduct
)

// Skewed reports whether the law has a ξ for each series.
func (f Family) Skewed() bool { return f >= SkewStudent }

// Spec is a model. Its parameters are, as far as it has them: ρ, or a, b and g; each 1/ν; each ln ξ.
// The likelihood is far closer to a parabola in 1/ν than in ν.
type Spec struct {
	Dynamics Dynamics
	Family   Family
	// Covariance is that of the Recursion.
	Covariance bool
	// Composite asks for the likelihood of pairs even where the full one could be used.
	Composite bool
	// Centred makes N̄ the covariance of n, as rmgarch does, in place of the mean of nn′. Q then no longer
	// returns to Q̄ but to higher correlations, which biases g towards 0.
	Centred bool
	// Unskewed holds each ξ at 1, for the test of symmetry.
	Unskewed bool
}

// The limits of the parameters.
const (
	minNu, maxNu   = 2.1, 300.0
	maxLogXi       = 2.0
	maxPersistence = 0.9995
	maxCorrelation = 1 - smallestEigenvalue
)

func (s Spec) moves() bool { return s.Dynamics >= Symmetric }

// motions counts the parameters of Q.
func (s Spec) motions() int { return int(s.Dynamics) }

// counts gives the numbers of ν and ξ among n series.
func (f Family) counts(n int) (tails, skews int) {
	return [...]int{Student: 1, SkewStudent: 1, SkewProduct: n}[f], [...]int{SkewStudent: n, SkewProduct: n}[f]
}

// Size counts the parameters of a model of n series.
func (s Spec) Size(n int) int {
	tails, skews := s.Family.counts(n)
	return s.motions() + tails + skews
}

// recursion reads the parameters of Q, and gives it these targets unless it is exchangeable.
func (s Spec) recursion(x, target, downside []float64) Recursion {
	r := Recursion{Target: target, Downside: downside, Covariance: s.Covariance}
	switch s.Dynamics {
	case Exchangeable:
		r.Target = Exchange(orderOf(target), x[0])
	case Symmetric:
		r.A, r.B = x[0], x[1]
	case Asymmetric:
		r.A, r.B, r.G = x[0], x[1], x[2]
	}
	return r
}

// Law is a family with its parameters.
type Law struct {
	Family Family
	// Nu has one value, or for a product one for each series.
	Nu, Xi []float64
}

func (s Spec) law(x []float64, n int) Law {
	tails, skews := s.Family.counts(n)
	law, x := Law{Family: s.Family}, x[s.motions():]
	for _, thickness := range x[:tails] {
		law.Nu = append(law.Nu, 1/thickness)
	}
	for _, logXi := range x[tails:][:skews] {
		law.Xi = append(law.Xi, math.Exp(logXi))
	}
	return law
}

// start has the given motion, moderately fat tails and no skew.
func (s Spec) start(n int, motion ...float64) []float64 {
	tails, skews := s.Family.counts(n)
	return slices.Concat(motion[:s.motions()], slices.Repeat([]float64{0.1}, tails), make([]float64, skews))
}

// constraints keep Q positive definite and stationary. leverage is the largest eigenvalue of Q̄⁻¹N̄.
func (s Spec) constraints(n int, leverage float64) optim.Problem {
	var p optim.Problem
	bound := func(count int, lower, upper float64) {
		for range count {
			p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
		}
	}
	if s.moves() {
		bound(s.motions(), 0, maxPersistence)
		weights := make([]float64, s.Size(n))
		copy(weights[:s.motions()], []float64{1, 1, leverage})
		p.Limits = []optim.Limit{{Weights: weights, Most: maxPersistence}}
	} else {
		bound(s.motions(), -maxCorrelation/float64(n-1), maxCorrelation)
	}
	tails, skews := s.Family.counts(n)
	bound(tails, 1/maxNu, 1/minNu)
	if s.Unskewed {
		bound(skews, 0, 0)
	} else {
		bound(skews, -maxLogXi, maxLogXi)
	}
	return p
}

// Params names the parameters: rho, a, b, g, nu, and for a series S, nu_S and xi_S.
func (s Spec) Params(x []float64, names []string) []forecast.Param {
	var params []forecast.Param
	add := func(name string, value float64) { params = append(params, forecast.Param{Name: name, Value: value}) }
	for k, value := range x[:s.motions()] {
		if s.moves() {
			add([...]string{"a", "b", "g"}[k], value)
		} else {
			add("rho", value)
		}
	}
	law := s.law(x, len(names))
	for i, nu := range law.Nu {
		if s.Family == SkewProduct {
			add("nu_"+names[i], nu)
		} else {
			add("nu", nu)
		}
	}
	for i, xi := range law.Xi {
		add("xi_"+names[i], xi)
	}
	return params
}
