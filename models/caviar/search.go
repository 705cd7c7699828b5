package caviar

import (
	"math"

	"downside/models/internal/quantreg"
	"downside/models/internal/univariate"
)

// The tick loss has many local minima in the four parameters. But for a given β2 the threshold is linear in the other
// three, so an exact quantile regression finds their best values, and only β2 has to be searched.
const (
	// steps is the number of values of β2, from 0 to 0.998, each with 1 − β2 about 3% below the last.
	steps      = 201
	leastDecay = 0.002
	// spacing is the number of steps between the starts of a search from nothing.
	spacing = 8
)

func persistence(step int) float64 { return 1 - math.Pow(leastDecay, float64(step)/(steps-1)) }

// lastStep keeps the threshold's memory, 1/(1 − β2), within a twentieth of the rows. With a longer one the regressors
// are trends, which fit any short sample and then run away.
func lastStep(rows int) int {
	return min(steps-1, int((steps-1)*math.Log(20/float64(rows))/math.Log(leastDecay)))
}

type search struct {
	series univariate.Series
	first  float64
	solver quantreg.Solver
	// x holds the decayed sums of 1, of the gains and of the losses; y is the series less what is left of the first threshold.
	x     [][]float64
	y     []float64
	basis []int
	tried [steps]bool
	best  params
}

func newSearch(s univariate.Series) *search {
	rows := len(s.X) - 1
	return &search{
		series: s, first: firstThreshold(s), best: params{loss: math.Inf(1)},
		x: s.Workspace.Matrix("caviar regressors", 3, rows), y: s.Workspace.Vector("caviar target", rows),
	}
}

// minimise scans the whole range of β2, or starts from an earlier origin's estimates, and then walks downhill.
func (s *search) minimise(previous *params) params {
	if previous != nil {
		s.try(min(previous.step, lastStep(len(s.series.X))), previous.slopes)
	} else {
		for step := 0; step < steps; step += spacing {
			s.try(step, nil)
		}
	}
	s.walk(spacing / 2)
	if previous == nil {
		s.walk(2)
	}
	s.walk(1)
	return s.best
}

func (s *search) walk(stride int) {
	for from := -1; from != s.best.step; {
		from = s.best.step
		s.try(from-stride, nil)
		s.try(from+stride, nil)
	}
}

// try finds the best slopes for one β2. It starts from the given slopes, or else from the last vertex.
func (s *search) try(step int, slopes []float64) {
	if step < 0 || step > lastStep(len(s.series.X)) || s.tried[step] {
		return
	}
	s.tried[step] = true
	s.unroll(persistence(step))
	if slopes != nil {
		s.basis = s.solver.Nearest(s.x, s.y, slopes)
	}
	solution := s.solver.Fit(s.x, s.y, s.series.Level, s.basis)
	s.basis = solution.Basis
	if solution.Loss < s.best.loss*(1-1e-9) { // a tie must not be settled by rounding, which depends on the units
		s.best = params{step: step, slopes: solution.Coefficients, loss: solution.Loss}
	}
}

func (s *search) unroll(decay float64) {
	var ones, gains, losses float64
	left, series := s.first, s.series.X
	negligible := math.Abs(left) * 1e-20
	for t := range s.y {
		size := math.Abs(series[t])
		ones, gains, losses = decay*ones+1, decay*gains+(size+series[t])/2, decay*losses+(size-series[t])/2
		if left *= decay; math.Abs(left) < negligible { // it would pass through the slow subnormal numbers
			left = 0
		}
		s.x[0][t], s.x[1][t], s.x[2][t], s.y[t] = ones, gains, losses, series[t+1]-left
	}
}
