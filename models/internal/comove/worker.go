package comove

import (
	"math"

	"downside/models/internal/lanes"
)

// worker is one core's memory for a pass. It takes sixteen dates at a time.
type worker struct {
	*pass
	factor *lanes.Cholesky
	// q and inverse are packed. gamma is twice the derivative of a date's term in Q.
	q, inverse, gamma []vec
	// deviation holds the roots of Q's diagonal, or ones for a covariance.
	deviation []vec
	// z holds the innovations, byZ the slope of their density, and byU that of the date's term.
	z, byZ, byU           []vec
	scaled, solved, spare []vec
	symmetric             *symmetricRoot
}

func newWorker(p *pass) *worker {
	matrix := func() []vec { return make([]vec, lanes.Size(p.n)) }
	vector := func() []vec { return make([]vec, p.n) }
	w := &worker{
		pass: p, factor: lanes.NewCholesky(p.n), q: matrix(), inverse: matrix(), gamma: matrix(), deviation: vector(),
		z: vector(), byZ: vector(), byU: vector(), scaled: vector(), solved: vector(), spare: vector(),
	}
	if p.spec.Family.Skewed() {
		w.symmetric = newSymmetricRoot(p.n)
	}
	return w
}

// block is the log-likelihood of one block's dates.
func (w *worker) block(block int) float64 {
	var total, term vec
	volume := newProduct()
	for step := range w.steps {
		slot := block*w.steps + step
		u, live := part(w.u, slot, w.n), &w.live[slot]
		scores := part(w.scores, slot, len(w.scores)/w.slots())
		switch {
		case w.white:
			w.density.evaluate(u, &term, w.byZ, scores)
		case (step == 0 || w.spec.moves()) && !w.factorise(w.states[block]):
			return math.NaN()
		default:
			w.date(slot, &term, scores)
			w.measure(&volume, live)
			w.report(slot, w.states[block], scores)
		}
		if w.terms != nil {
			volume.subtractLog(&term)
			lanes.Mul(&w.terms[slot], &term, live)
		}
		lanes.MulAdd(&total, live, &term)
		lanes.Scale(scores, live, scores)
		if w.spec.moves() {
			w.advance(w.states[block], u)
		}
	}
	volume.subtractLog(&total)
	return lanes.Sum([]vec{total})
}

// factorise forms Q from a state, inverts it, and reports whether it is positive definite.
func (w *worker) factorise(s state) bool {
	if w.spec.moves() {
		lanes.Combine(w.q, lanes.One, w.target, w.a, s.byA)
		lanes.AddScaled(w.q, w.g, s.byG)
	} else {
		copy(w.q, w.target)
	}
	for i := range w.deviation {
		if w.spec.Covariance {
			w.deviation[i] = *lanes.One
		} else {
			lanes.Sqrt(&w.deviation[i], &w.q[lanes.At(i, i)])
		}
	}
	if !w.factor.Factor(w.q) {
		return false
	}
	w.factor.Invert()
	w.factor.Inverse(w.inverse)
	return true
}

// date finds the innovations, their log density and the law's scores, and then byU and gamma.
func (w *worker) date(slot int, term *vec, scores []vec) {
	u, lawScores := part(w.u, slot, w.n), scores[w.spec.motions():]
	if w.symmetric != nil {
		w.throughSymmetricRoot(slot, term, lawScores)
		return
	}
	// With v = √diag(Q)·u, the innovations are L⁻¹v and gamma is −Q⁻¹ − (∂ℓ/∂v)(Q⁻¹v)′, plus what the scaling adds.
	for i := range u {
		lanes.Mul(&w.scaled[i], &w.deviation[i], &u[i])
	}
	w.factor.Solve(w.z, w.scaled)
	w.density.evaluate(w.z, term, w.byZ, lawScores)
	w.factor.SolveTransposed(w.spare, w.byZ)
	for i := range u {
		lanes.Mul(&w.byU[i], &w.deviation[i], &w.spare[i])
	}
	if !w.needsGamma() {
		return
	}
	w.factor.SolveTransposed(w.solved, w.z)
	lanes.Scale(w.solved, lanes.MinusOne, w.solved)
	var share vec
	for i := range u {
		lanes.Combine(lanes.Row(w.gamma, i), lanes.MinusOne, lanes.Row(w.inverse, i), &w.spare[i], w.solved)
		if !w.spec.Covariance {
			lanes.Mul(&share, &w.byU[i], &u[i])
			w.addScaling(i, &share)
		}
	}
}

func (w *worker) needsGamma() bool { return w.spec.motions() > 0 || w.tracksQ() }

// addScaling adds (1 + share)/Q[i,i] to gamma[i,i]: the effect of Q[i,i] through the scaling to a correlation.
func (w *worker) addScaling(i int, share *vec) {
	at := lanes.At(i, i)
	lanes.MulAdd(share, lanes.One, lanes.One)
	lanes.Div(share, share, &w.q[at])
	lanes.MulAdd(&w.gamma[at], lanes.One, share)
}

// measure multiplies the volume by the root of the determinant of each date's correlation or covariance matrix.
func (w *worker) measure(volume *product, live *vec) {
	const safeRun = 8 // so many pivots cannot underflow together
	var ratio vec
	for from := 0; from < w.n; from += safeRun {
		run := *lanes.One
		for i := from; i < min(from+safeRun, w.n); i++ {
			lanes.Div(&ratio, &w.factor.L[lanes.At(i, i)], &w.deviation[i])
			lanes.Mul(&run, &run, &ratio)
		}
		volume.times(&run, live)
	}
}

var half = lanes.All(0.5)

// report writes a slot's outputs. It spoils gamma.
func (w *worker) report(slot int, s state, scores []vec) {
	live := &w.live[slot]
	if w.innovations != nil {
		lanes.Scale(part(w.innovations, slot, w.n), live, w.z)
	}
	if w.slope != nil {
		lanes.Scale(part(w.slope, slot, w.n), live, w.byU)
	}
	if w.tracksQ() {
		lanes.Scale(part(w.byQ, slot, len(w.gamma)), live, w.gamma)
	}
	switch {
	case w.spec.Dynamics == Exchangeable:
		scores[0] = vec{}
		for i := range w.n {
			for j := range i {
				lanes.MulAdd(&scores[0], lanes.One, &w.gamma[lanes.At(i, j)])
			}
		}
	case w.spec.moves():
		for i := range w.n { // a packed element off the diagonal stands for two
			diagonal := &w.gamma[lanes.At(i, i)]
			lanes.Mul(diagonal, diagonal, half)
		}
		for k, derivative := range [][]vec{s.byA, s.byB, s.byG}[:w.spec.motions()] {
			lanes.Dot(&scores[k], w.gamma, derivative)
		}
	}
}

// product multiplies many factors in each lane, so that one logarithm serves for them all.
type product struct{ value, log vec }

func newProduct() product { return product{value: *lanes.One} }

func (p *product) times(factor, live *vec) {
	for l, x := range factor {
		value := p.value[l] * (live[l]*x + (1 - live[l]))
		if value < 1e-150 || value > 1e150 {
			p.log[l], value = p.log[l]+math.Log(value), 1
		}
		p.value[l] = value
	}
}

// subtractLog takes the product's logarithm from dst and starts again.
func (p *product) subtractLog(dst *vec) {
	for l := range dst {
		dst[l] -= p.log[l] + math.Log(p.value[l])
	}
	*p = newProduct()
}
