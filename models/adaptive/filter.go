package adaptive

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
)

// coefficients are a pool's estimates for one target.
type coefficients struct {
	// location multiplies the own gap, its lag, the common gap and its lag.
	location [terms]float64
	// scale multiplies the fast, slow and overall mean errors, and the slow one times the panel's stress.
	scale [terms]float64
}

// filter runs a pool through its regressions for one target. Its matrices are indexed by member and then by origin,
// from row 1 on. The first known origins have an outcome; the last origin is the window's last row.
type filter struct {
	*pool
	aim   target
	known int
	// outcome and clippedGap are the targets of the errors and of the location's regression.
	outcome, clippedGap [][]float64
	errors, fast, slow  [][]float64
	// weights multiply the rows of the next regression, and end as 1/scale.
	weights [][]float64
	stress  []float64
	// overall is each member's mean absolute error, and next its location from the last origin.
	overall, next []float64
	scratch       [][]float64
}

func newFilter(p *pool, aim target, space *forecast.Workspace) *filter {
	n, origins := len(p.members), len(p.common)-1
	all := space.Matrix("adaptive filter", 6*n+4, origins)
	take := func(rows int) [][]float64 {
		part := all[:rows]
		all = all[rows:]
		return part
	}
	f := &filter{
		pool: p, aim: aim, known: origins - aim.horizon, overall: make([]float64, n), next: make([]float64, n),
		outcome: take(n), clippedGap: take(n), errors: take(n), fast: take(n), slow: take(n), weights: take(n), stress: take(1)[0], scratch: take(3),
	}
	for i := range n {
		f.outcome[i], f.clippedGap[i], f.errors[i] = f.outcome[i][:f.known], f.clippedGap[i][:f.known], f.errors[i][:f.known]
		p.outcomes(i, aim, f.outcome[i], f.clippedGap[i])
	}
	return f
}

// estimate fits location and scale twice: the second pass divides each row by the first one's scale.
// It leaves the filter as apply would.
func (f *filter) estimate() (c coefficients) {
	for _, weights := range f.weights {
		fill(weights, 1)
	}
	for pass := range 2 {
		var location squares
		for i, gap := range f.gap {
			location.add(f.clippedGap[i], f.weights[i], gap[1:], gap, f.common[1:], f.common)
		}
		c.location, _ = location.solve(allTerms)
		f.locate(c.location)
		if pass == 0 {
			for i, slow := range f.slow {
				floats.Div(f.weights[i], slow)
			}
		}
		c.scale = f.fitScale()
		f.weigh(c.scale)
	}
	return c
}

func (f *filter) apply(c coefficients) {
	f.locate(c.location)
	f.weigh(c.scale)
}

// fitScale leaves out the first origins, which know no error yet.
func (f *filter) fitScale() [terms]float64 {
	var scale squares
	first := f.aim.horizon
	size, overall, stressed := f.scratch[0][first:f.known], f.scratch[1], f.scratch[2]
	for i, slow := range f.slow {
		for t, e := range f.errors[i][first:][:len(size)] {
			size[t] = math.Abs(e)
		}
		fill(overall, f.overall[i])
		floats.MulTo(stressed, slow, f.stress)
		scale.add(size, f.weights[i][first:], f.fast[i][first:], slow[first:], overall, stressed[first:])
	}
	return scale.nonNegative()
}

func fill(x []float64, value float64) {
	for t := range x {
		x[t] = value
	}
}

// leastScale is the share of a series' mean error below which no average or scale may fall. Without it a flat
// stretch would drive them to zero, take all the weight, and make the next move look infinitely large.
const leastScale = 0.1

// locate finds the errors of the location, their moving averages, and the panel's stress.
func (f *filter) locate(b [terms]float64) {
	shared := floats.ScaleTo(f.scratch[0], b[2], f.common[1:])
	floats.AddScaled(shared, b[3], f.common[:len(shared)])
	clear(f.stress)
	for i, errors := range f.errors {
		n := len(errors)
		outcome, level, gap, lag, common := f.outcome[i][:n], f.level[i][1:][:n], f.gap[i][1:][:n], f.gap[i][:n], shared[:n]
		total := 0.0
		for t := range errors {
			errors[t] = outcome[t] - (level[t] + b[0]*gap[t] + b[1]*lag[t] + common[t])
			total += math.Abs(errors[t])
		}
		last := len(shared)
		f.next[i] = f.level[i][last] + b[0]*f.gap[i][last] + b[1]*f.gap[i][last-1] + shared[last-1]
		f.overall[i] = max(total/float64(n), 1e-9)
		f.average(i)
	}
	floats.Scale(1/float64(len(f.errors)), f.stress)
}

// average smooths a member's absolute errors. An origin knows only the errors whose target date it has reached.
func (f *filter) average(i int) {
	errors, lead, floor := f.errors[i], f.aim.horizon, leastScale*f.overall[i]
	first := errors[:min(len(errors), startRows)]
	fast := max(floats.Norm(first, 1)/float64(len(first)), floor)
	slow := fast
	for t := range lead {
		f.fast[i][t], f.slow[i][t] = fast, slow
		f.stress[t]++
	}
	fasts, slows, stress := f.fast[i][lead:][:len(errors)], f.slow[i][lead:][:len(errors)], f.stress[lead:][:len(errors)]
	for t, e := range errors {
		fast, slow = fastDecay*fast+(1-fastDecay)*math.Abs(e), slowDecay*slow+(1-slowDecay)*math.Abs(e)
		if slow < floor {
			slow = floor
		}
		fasts[t], slows[t] = fast, slow
		stress[t] += fast / slow
	}
}

// weigh sets each weight to 1/scale.
func (f *filter) weigh(b [terms]float64) {
	perSlow := floats.ScaleTo(f.scratch[0], b[3], f.stress)
	floats.AddConst(b[1], perSlow)
	for i, weights := range f.weights {
		fast, slow, perSlow := f.fast[i][:len(weights)], f.slow[i][:len(weights)], perSlow[:len(weights)]
		base, floor := b[2]*f.overall[i], leastScale*f.overall[i]
		for t := range weights {
			scale := base + b[0]*fast[t] + perSlow[t]*slow[t]
			if scale < floor {
				scale = floor
			}
			weights[t] = 1 / scale
		}
	}
}
