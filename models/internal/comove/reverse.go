package comove

import (
	"math"

	"downside/models/internal/lanes"
)

// reverse adds to the slopes what each u does to later matrices and to the targets. With Γ[t] in byQ and
//
//	Λ[t] = Γ[t+1] + b·Λ[t+1],
//
// u[t] gains (a·Λ[t] + (ΣΓ − a·ΣΛ)/T)·u[t], and n[t] gains g·(Λ[t] − ΣΛ/T)·n[t].
func (p *pass) reverse() {
	size, r := lanes.Size(p.n), p.recursion
	later := p.laterEffects()
	sumGamma, sumLambda := make([]vec, size), make([]vec, size)
	for block := range p.blocks {
		lambda := part(later, block, size)
		for slot := (block+1)*p.steps - 1; slot >= block*p.steps; slot-- {
			gamma := part(p.byQ, slot, size)
			lanes.AddScaled(sumGamma, lanes.One, gamma)
			if r.Moves() {
				lanes.AddScaled(sumLambda, lanes.One, lambda)
				p.addEffect(slot, lambda)
				lanes.Combine(lambda, p.b, lambda, lanes.One, gamma)
			}
		}
	}
	meanGamma := lanes.Spread(totals(sumGamma, 1/float64(p.rows)))
	meanLambda := lanes.Spread(totals(sumLambda, -1/float64(p.rows)))
	lanes.AddScaled(meanGamma, p.a, meanLambda)
	for slot := range p.slots() {
		lanes.AddProduct(part(p.slope, slot, p.n), meanGamma, part(p.u, slot, p.n))
	}
	if r.G != 0 {
		falls := p.falls(p.u, p.spec.Centred)
		for slot := range p.slots() {
			p.addDownsideEffect(slot, meanLambda, part(falls, slot, p.n))
		}
	}
}

// laterEffects is Λ on the last date of each stretch, by block.
func (p *pass) laterEffects() []vec {
	size := lanes.Size(p.n)
	effects := make([]vec, p.blocks*size)
	for slot := p.slots() - 1; slot >= 0; slot-- {
		own := part(effects, slot/p.steps, size)
		lanes.Combine(own, p.b, own, lanes.One, part(p.byQ, slot, size))
	}
	decay := math.Pow(p.recursion.B, float64(p.steps))
	for k := range size {
		carried := 0.0
		for block := p.blocks - 1; block >= 0; block-- {
			own := &effects[block*size+k]
			for l := lanes.Width - 1; l >= 0; l-- {
				own[l], carried = carried, own[l]+decay*carried
			}
		}
	}
	return effects
}

func (p *pass) addEffect(slot int, lambda []vec) {
	effect, u := p.workers[0].solved, part(p.u, slot, p.n)
	clear(effect)
	lanes.AddProduct(effect, lambda, u)
	lanes.AddScaled(part(p.slope, slot, p.n), p.a, effect)
	if p.recursion.G != 0 {
		p.addDownsideEffect(slot, lambda, negativePart(p.workers[0].spare, u))
	}
}

// addDownsideEffect adds g·Λn to the slopes where u is negative.
func (p *pass) addDownsideEffect(slot int, lambda, falls []vec) {
	effect := p.workers[0].solved
	clear(effect)
	lanes.AddProduct(effect, lambda, falls)
	for k, u := range lanes.Flat(part(p.u, slot, p.n)) {
		if u >= 0 {
			lanes.Flat(effect)[k] = 0
		}
	}
	lanes.AddScaled(part(p.slope, slot, p.n), p.g, effect)
}
