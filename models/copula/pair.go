package copula

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/internal/comove"
)

// Pair is the copula of two series, with parameters as a fit reports them.
type Pair struct {
	Family Family
	// Strength is the correlation, or an Archimedean family's θ. Only the t family reads Nu.
	Strength, Nu float64
}

func (p Pair) among(n int) fitted {
	if !p.Family.elliptical() {
		return archimedean{generator: newGenerator(p.Family, p.Strength, n), family: p.Family, theta: p.Strength, n: n}
	}
	estimate := &comove.Estimate{Recursion: comove.Recursion{Target: comove.Exchange(n, p.Strength)}}
	if p.Family == Student {
		estimate.Law = comove.Law{Family: comove.Student, Nu: []float64{p.Nu}}
	}
	return elliptical{Estimate: estimate, family: p.Family}
}

// Sample draws points of the copula, the same ones each time. They are indexed by series.
func (p Pair) Sample(count int) [][]float64 { return comove.Ranks(p.among(2).sample(count, 0)) }

// LogDensity evaluates the density at the points (u[k], v[k]), which lie inside the unit square.
func (p Pair) LogDensity(u, v []float64) []float64 {
	if len(u) == 0 || len(u) != len(v) {
		return nil
	}
	e, isElliptical := p.among(2).(elliptical)
	if !isElliptical {
		terms := make([]float64, len(u))
		logDensities(newGenerator(p.Family, p.Strength, 2), [][]float64{u, v}, terms)
		return terms
	}
	x, unexplained := scoresUnder(e.Law, [][]float64{u, v}), 1-p.Strength*p.Strength
	margins := e.Law.LogDensities(x[:1])
	floats.Add(margins, e.Law.LogDensities(x[1:]))
	floats.AddScaled(x[1], -p.Strength, x[0])
	floats.Scale(1/math.Sqrt(unexplained), x[1])
	joint := e.Law.LogDensities(x)
	floats.AddConst(-math.Log(unexplained)/2, joint)
	return floats.SubTo(joint, joint, margins)
}
