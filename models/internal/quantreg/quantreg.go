// Package quantreg solves linear quantile regressions (Koenker and Bassett 1978) exactly.
//
// The tick loss is least at a vertex: a plane through as many rows as there are regressors. The solver is a simplex
// method that walks from vertex to vertex and, like that of Barrodale and Roberts (1973), follows each edge
// to its lowest point and not only to the next vertex.
package quantreg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Solution is the best plane.
type Solution struct {
	// Coefficients is 0 for a regressor that repeats earlier ones.
	Coefficients []float64
	// Basis holds the rows that the plane passes through, and −1 for a regressor that repeats earlier ones.
	Basis []int
	// Loss is the sum of the tick losses.
	Loss float64
}

// Solver holds scratch memory, so it serves one goroutine. The zero value is ready.
type Solver struct {
	x     [][]float64
	level float64
	basis []int
	// edges[j] changes the coefficients so that the plane rises by 1 at basis[j] and stays at the other basic rows.
	edges [][]float64
	// size is each regressor's largest magnitude, which keeps the tolerances free of units.
	size                       []float64
	residual, rise, sign, pull []float64
	crossings                  []crossing
}

const (
	free = -1 // an edge that is not yet tied to a row
	// flat is the slope below which an edge counts as level, and the relative rise below which it counts as none.
	flat = 1e-9
)

// Fit regresses y on the columns x at a level in (0,1). start holds rows for a first vertex, and may be nil.
func (s *Solver) Fit(x [][]float64, y []float64, level float64, start []int) Solution {
	s.reset(x, len(y), level)
	for _, row := range start {
		s.enter(row)
	}
	separate(s.residual, y)
	s.subtract(s.plane(s.residual))
	for j, row := range s.basis {
		if row == free {
			s.descend(j, s.pulls()[j])
		}
	}
	// Every step lowers the loss, so no vertex comes twice; the limit guards against rounding alone.
	for range 100 + 10*len(y) {
		j, pull := s.steepest()
		if j < 0 || !s.descend(j, pull) {
			break
		}
	}
	coefficients := s.plane(y)
	copy(s.residual, y)
	s.subtract(coefficients)
	return Solution{Coefficients: coefficients, Basis: slices.Clone(s.basis), Loss: Loss(s.residual, level)}
}

// Nearest returns the rows closest to a plane, one for each regressor: a start for data much like that of the plane.
func (s *Solver) Nearest(x [][]float64, y, coefficients []float64) []int {
	s.x, s.residual = x, append(s.residual[:0], y...)
	s.subtract(coefficients)
	rows, gaps := slices.Repeat([]int{free}, len(x)), slices.Repeat([]float64{math.Inf(1)}, len(x))
	widest := 0
	for row, r := range s.residual {
		if gap := math.Abs(r); gap < gaps[widest] {
			rows[widest], gaps[widest] = row, gap
			widest = floats.MaxIdx(gaps)
		}
	}
	slices.Sort(rows) // their order by gap would rest on rounding
	return rows
}

// Loss is the sum of r·(level − 1[r<0]) over the residuals.
func Loss(residuals []float64, level float64) float64 {
	var sum, size float64
	for _, r := range residuals {
		sum += r
		size += math.Abs(r)
	}
	return size/2 + (level-0.5)*sum
}

func (s *Solver) reset(x [][]float64, rows int, level float64) {
	k := len(x)
	s.x, s.level = x, level
	s.residual, s.rise, s.sign = resized(s.residual, rows), resized(s.rise, rows), resized(s.sign, rows)
	s.crossings = resized(s.crossings, rows)
	s.basis, s.edges, s.size, s.pull = resized(s.basis, k), resized(s.edges, k), resized(s.size, k), resized(s.pull, 2*k)
	for j, column := range x {
		size := 0.0
		for _, value := range column {
			if math.Abs(value) > size {
				size = math.Abs(value)
			}
		}
		s.basis[j], s.size[j], s.edges[j] = free, size, resized(s.edges[j], k)
		clear(s.edges[j])
		if size > 0 {
			s.edges[j][j] = 1 / size
		}
	}
}

func resized[T any](x []T, n int) []T { return slices.Grow(x[:0], n)[:n] }

// separate copies y with a tiny, different shift on each row. Ties would put more rows on a vertex than it has edges,
// and the walk could stop there too soon. The shifts only choose the vertex; its plane is drawn through the true y.
func separate(dst, y []float64) {
	size := floats.Norm(y, 1) / float64(len(y))
	if size == 0 {
		size = 1
	}
	size *= 1e-10 * 0x1p-63
	state := uint64(1)
	for i, value := range y {
		state = state*6364136223846793005 + 1442695040888963407
		dst[i] = value + size*float64(int64(state))
	}
}

// plane is the coefficients that fit y on the basic rows.
func (s *Solver) plane(y []float64) []float64 {
	coefficients := make([]float64, len(s.x))
	for j, row := range s.basis {
		if row != free {
			floats.AddScaled(coefficients, y[row], s.edges[j])
		}
	}
	return coefficients
}

func (s *Solver) subtract(coefficients []float64) {
	for j, column := range s.x {
		floats.AddScaled(s.residual, -coefficients[j], column)
	}
}
