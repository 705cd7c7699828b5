package lanes

import "math"

// Root applies the symmetric square root of a positive definite matrix, or its inverse, to vectors.
//
// It needs no eigenvectors. Householder reflections make the matrix tridiagonal, and then
//
//	A^(−½) = Σ weight[j]·(A + shift[j]·I)⁻¹
//
// (Hale, Higham and Trefethen 2008) costs one tridiagonal solve for each of a dozen terms.
// No step branches on the data, so all lanes move together.
type Root struct {
	// A is the packed matrix, with trace at most 1. Factor overwrites it with the reflections.
	A []Vec

	n         int
	tolerance float64
	rules     [decades + 1]*rule
	rule      *rule
	// diagonal and below make the tridiagonal matrix; below[i] is on row i.
	diagonal, below []Vec
	// pivots and ratios hold the LDL′ factors of each term: 1/D[i], and below[i]/D[i−1].
	pivots, ratios []Vec
	work, part     []Vec
}

// NewRoot makes room for matrices of order n, whose roots are wanted to a relative tolerance.
func NewRoot(n int, tolerance float64) *Root {
	terms := termsFor(decades, tolerance)
	vectors := func(count int) []Vec { return make([]Vec, count) }
	return &Root{
		A: vectors(Size(n)), n: n, tolerance: tolerance, diagonal: vectors(n), below: vectors(n),
		pivots: vectors(terms * n), ratios: vectors(terms * n), work: vectors(n), part: vectors(n),
	}
}

// MaxTerms is the most that Terms can be.
func (r *Root) MaxTerms() int { return len(r.pivots) / r.n }

// Terms is the number of terms in use since the last Factor.
func (r *Root) Terms() int { return len(r.rule.shift) }

// Term returns the shift and weight of one term.
func (r *Root) Term(j int) (shift, weight *Vec) { return &r.rule.shift[j], &r.rule.weight[j] }

// Factor prepares the matrix in A, no eigenvalue of which lies below floor in any lane.
func (r *Root) Factor(floor float64) {
	span := decades
	if wanted := math.Ceil(-math.Log10(floor)); wanted < decades {
		span = max(1, int(wanted))
	}
	if r.rules[span] == nil {
		r.rules[span] = newRule(span, r.tolerance)
	}
	r.rule = r.rules[span]
	r.tridiagonalise()
	var pivot Vec
	for i := range r.n {
		for j := range r.rule.shift {
			at := j*r.n + i
			Combine(single(&pivot), One, r.diagonal[i:], One, r.rule.shift[j:])
			if i > 0 {
				Mul(&r.ratios[at], &r.below[i], &r.pivots[at-1])
				Reduce(&pivot, &pivot, One, r.below[i:i+1], r.ratios[at:])
			}
			Div(&r.pivots[at], One, &pivot)
		}
	}
}

// tridiagonalise clears each row from the last up, with the reflection I − vv′, and leaves v in the row.
func (r *Root) tridiagonalise() {
	var length, half Vec
	for i := r.n - 1; i >= 2; i-- {
		v, p := Row(r.A, i)[:i], r.work[:i]
		Dot(&length, v, v)
		Sqrt(&length, &length)
		for l, x := range &v[i-1] {
			signed := math.Copysign(length[l], x)
			r.below[i][l], v[i-1][l] = -signed, x+signed
			half[l] = signed*(x+signed) + 1e-300 // a row that is already clear gets v = 0
		}
		Sqrt(&half, &half)
		Div(&half, One, &half)
		Scale(v, &half, v)

		// A ← A + vp′ + pv′, where p = (v′Av/2)·v − Av.
		clear(p)
		AddProduct(p, r.A, v)
		Reduce(&half, Zero, minusHalf, v, p)
		Combine(p, &half, v, MinusOne, p)
		for k := range v {
			row := Row(r.A, k)
			AddScaled(row, &v[k], p)
			AddScaled(row, &p[k], v)
		}
	}
	for i := range r.diagonal {
		r.diagonal[i] = r.A[At(i, i)]
	}
	if r.n > 1 {
		r.below[1] = r.A[At(1, 0)]
	}
}

var minusHalf = All(-0.5)

func (r *Root) reflect(x []Vec, i int) {
	var along Vec
	v := Row(r.A, i)[:i]
	Reduce(&along, Zero, One, v, x)
	AddScaled(x, &along, v)
}

// enter copies x into the basis of the tridiagonal matrix, and leave takes a vector back.
func (r *Root) enter(dst, x []Vec) {
	copy(dst, x)
	for i := r.n - 1; i >= 2; i-- {
		r.reflect(dst, i)
	}
}

func (r *Root) leave(x []Vec) {
	for i := 2; i < r.n; i++ {
		r.reflect(x, i)
	}
}

// solve sets dst to (T + shift[j]·I)⁻¹x.
func (r *Root) solve(dst, x []Vec, j int) {
	pivots, ratios, last := r.pivots[j*r.n:], r.ratios[j*r.n:], r.n-1
	dst[0] = x[0]
	for i := 1; i <= last; i++ {
		Reduce(&dst[i], &x[i], One, ratios[i:i+1], dst[i-1:])
	}
	Mul(&dst[last], &dst[last], &pivots[last])
	for i := last - 1; i >= 0; i-- {
		Reduce(&dst[i], &dst[i], &pivots[i], r.below[i+1:i+2], dst[i+1:])
	}
}

// sum sets dst to the inverse root times r.work, which is in the tridiagonal basis.
func (r *Root) sum(dst, parts []Vec) {
	clear(dst)
	for j := range r.rule.shift {
		part := r.part
		if parts != nil {
			part = parts[j*r.n:][:r.n]
		}
		r.solve(part, r.work, j)
		AddScaled(dst, &r.rule.weight[j], part)
		if parts != nil {
			r.leave(part)
		}
	}
	r.leave(dst)
}

// Divide sets dst to A^(−½)x. Unless parts is nil, it gets (A + shift[j]·I)⁻¹x for one term after another,
// from which the derivative in A follows.
func (r *Root) Divide(dst, x, parts []Vec) {
	r.enter(r.work, x)
	r.sum(dst, parts)
}

// Multiply sets dst to A^½x, which is A^(−½)·Ax. dst may be x.
func (r *Root) Multiply(dst, x []Vec) {
	r.enter(r.part, x)
	for i := range r.work {
		Mul(&r.work[i], &r.diagonal[i], &r.part[i])
		if i > 0 {
			MulAdd(&r.work[i], &r.below[i], &r.part[i-1])
			MulAdd(&r.work[i-1], &r.below[i], &r.part[i])
		}
	}
	r.sum(dst, nil)
}
