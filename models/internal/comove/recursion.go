// Package comove is the engine of the correlation models, the elliptical copulas and BEKK. All follow
//
//	Q[t+1] = Q̄ + a·(u[t]u[t]′ − Q̄) + g·(n[t]n[t]′ − N̄) + b·(Q[t] − Q̄),   Q[1] = Q̄,
//
// where n = min(u, 0), and Q̄ and N̄ are sample means (Engle 2002; Cappiello, Engle and Sheppard 2006).
// Q is either a covariance matrix or is scaled to a correlation matrix.
package comove

import (
	"math"
	"slices"

	"downside/models/internal/lanes"
)

// Recursion is a fitted law of motion for Q. Its matrices are packed.
type Recursion struct {
	A, B, G float64
	// Target is Q̄. Downside is N̄, and may be nil when G is 0.
	Target, Downside []float64
	// Covariance says that Q is the covariance of u, so that it is not scaled to a unit diagonal.
	Covariance bool
}

// Moves reports whether Q ever leaves its target.
func (r Recursion) Moves() bool { return r.A != 0 || r.G != 0 }

// intercept is the part of Q[t+1] that depends on nothing.
func (r Recursion) intercept() []float64 {
	c := make([]float64, len(r.Target))
	for k, target := range r.Target {
		c[k] = (1 - r.A - r.B) * target
		if r.G != 0 {
			c[k] -= r.G * r.Downside[k]
		}
	}
	return c
}

// Filter runs through u, which is indexed by series, and returns Q for the period after the last.
// Unless visit is nil, it sees Q on each row.
func (r Recursion) Filter(u [][]float64, visit func(row int, q []float64)) []float64 {
	q, intercept, now := slices.Clone(r.Target), r.intercept(), make([]float64, len(u))
	for t := range u[0] {
		if visit != nil {
			visit(t, q)
		}
		for i := 0; i < len(u) && r.Moves(); i++ {
			now[i] = u[i][t]
			row, constant, weight := lanes.Row(q, i), lanes.Row(intercept, i), r.A*now[i]
			for j, x := range now[:len(row)] {
				row[j] = constant[j] + r.B*row[j] + weight*x
			}
			if r.G != 0 && now[i] < 0 {
				for j, x := range now[:len(row)] {
					row[j] += r.G * now[i] * min(x, 0)
				}
			}
		}
	}
	return q
}

// Correlation scales one element of a packed matrix by its diagonal.
func Correlation(q []float64, i, j int) float64 {
	return q[lanes.At(max(i, j), min(i, j))] / math.Sqrt(q[lanes.At(i, i)]*q[lanes.At(j, j)])
}

// Exchange is the packed matrix in which every correlation is rho.
func Exchange(n int, rho float64) []float64 {
	q := slices.Repeat([]float64{rho}, lanes.Size(n))
	for i := range n {
		q[lanes.At(i, i)] = 1
	}
	return q
}

// orderOf inverts lanes.Size.
func orderOf(packed []float64) int { return int(math.Sqrt(float64(2 * len(packed)))) }
