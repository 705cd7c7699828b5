package optim

import (
	"math"
	"slices"
)

// programme finds the step d that minimises ½d'Bd + g'd within the constraints, by the primal active-set method.
type programme struct {
	Problem
	n int
	// Constraints are numbered: n lower bounds, n upper bounds, then the limits.
	working                                []int
	factor, normals, gram                  []float64
	step, direction, residual, multipliers []float64
}

func newProgramme(p Problem, n int) *programme {
	take := carver(3*n*n + 4*n)
	return &programme{
		Problem: p, n: n, working: make([]int, 0, n), factor: take(n * n), normals: take(n * n), gram: take(n * n),
		step: take(n), direction: take(n), residual: take(n), multipliers: take(n),
	}
}

func (q *programme) solve(hessian, gradient, x []float64) []float64 {
	n := q.n
	copy(q.factor, hessian)
	cholesky(q.factor, n)
	clear(q.step)
	q.working = q.working[:0]
	copy(q.residual, gradient)
	forward(q.factor, q.residual) // the model's gradient at the step, in the coordinates where B is the identity
	for range 10 + 6*n {
		multipliers := q.minimiseOnWorkingSet()
		length, blocking := q.longestMove(x)
		for i := range n {
			q.step[i] += length * q.direction[i]
			for j := i; j < n; j++ {
				q.residual[i] += length * q.factor[j*n+i] * q.direction[j]
			}
		}
		if blocking >= 0 {
			q.working = append(q.working, blocking)
			continue
		}
		if len(multipliers) == 0 || slices.Min(multipliers) >= 0 {
			break
		}
		release := slices.Index(multipliers, slices.Min(multipliers))
		if release < 0 {
			break
		}
		q.working = slices.Delete(q.working, release, release+1)
	}
	return q.step
}

// minimiseOnWorkingSet sets the direction to the minimum that keeps the working constraints, and returns their multipliers.
func (q *programme) minimiseOnWorkingSet() []float64 {
	n, m := q.n, len(q.working)
	multipliers := q.multipliers[:m]
	for k, constraint := range q.working {
		normal := q.normals[k*n : (k+1)*n]
		q.normal(constraint, normal)
		forward(q.factor, normal)
		multipliers[k] = -dot(normal, q.residual)
		for l := 0; l <= k; l++ {
			q.gram[k*m+l] = dot(normal, q.normals[l*n:(l+1)*n])
		}
	}
	cholesky(q.gram, m)
	forward(q.gram, multipliers)
	backward(q.gram, multipliers)
	for i := range n {
		q.direction[i] = -q.residual[i]
		for k, multiplier := range multipliers {
			q.direction[i] -= multiplier * q.normals[k*n+i]
		}
	}
	backward(q.factor, q.direction)
	for _, constraint := range q.working {
		if constraint < 2*n {
			q.direction[constraint%n] = 0
		}
	}
	if m == n {
		clear(q.direction)
	}
	return multipliers
}

// longestMove is the share of the direction that can be taken, and the constraint that stops it, or −1.
func (q *programme) longestMove(x []float64) (length float64, blocking int) {
	length, blocking = 1, -1
	for constraint := range 2*q.n + len(q.Limits) {
		rate := q.along(constraint, q.direction)
		if rate <= 1e-14 || slices.Contains(q.working, constraint) {
			continue
		}
		room := max(0, q.slack(constraint, x)-q.along(constraint, q.step))
		if room < length*rate {
			length, blocking = room/rate, constraint
		}
	}
	return length, blocking
}

// along is the product of a constraint's outward normal and a vector.
func (p Problem) along(constraint int, v []float64) float64 {
	switch n := len(v); {
	case constraint < n:
		return -v[constraint]
	case constraint < 2*n:
		return v[constraint-n]
	default:
		return dot(p.Limits[constraint-2*n].Weights, v)
	}
}

func (p Problem) slack(constraint int, x []float64) float64 {
	switch n := len(x); {
	case constraint < n:
		return x[constraint] - p.Lower[constraint]
	case constraint < 2*n:
		return p.Upper[constraint-n] - x[constraint-n]
	default:
		return p.Limits[constraint-2*n].Most - p.along(constraint, x)
	}
}

func (p Problem) normal(constraint int, dst []float64) {
	clear(dst)
	switch n := len(dst); {
	case constraint < n:
		dst[constraint] = -1
	case constraint < 2*n:
		dst[constraint-n] = 1
	default:
		copy(dst, p.Limits[constraint-2*n].Weights)
	}
}

// cholesky overwrites the lower triangle with its factor. A vanishing pivot, from a parameter
// that the data do not identify, is raised so that the step stays finite.
func cholesky(a []float64, n int) {
	for i := range n {
		row := a[i*n : i*n+i+1]
		for j := range i {
			row[j] = (row[j] - dot(row[:j], a[j*n:j*n+j])) / a[j*n+j]
		}
		pivot := row[i] - dot(row[:i], row[:i])
		if floor := 1e-10*math.Abs(row[i]) + 1e-14; !(pivot > floor) {
			pivot = floor
		}
		row[i] = math.Sqrt(pivot)
	}
}

func forward(factor, v []float64) {
	n := len(v)
	for i := range n {
		v[i] = (v[i] - dot(factor[i*n:i*n+i], v[:i])) / factor[i*n+i]
	}
}

func backward(factor, v []float64) {
	n := len(v)
	for i := n - 1; i >= 0; i-- {
		v[i] /= factor[i*n+i]
		for j := range i {
			v[j] -= factor[i*n+j] * v[i]
		}
	}
}

// dot is inlined, which at these sizes matters more than gonum's vector instructions.
func dot(a, b []float64) float64 {
	sum := 0.0
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}
