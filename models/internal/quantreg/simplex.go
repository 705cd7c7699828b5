package quantreg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// riseAt is how far the plane rises at a row along edge j.
func (s *Solver) riseAt(j, row int) float64 {
	sum := 0.0
	for c, column := range s.x {
		sum += s.edges[j][c] * column[row]
	}
	return sum
}

// noise is the rise along edge j that is put down to rounding.
func (s *Solver) noise(j int) float64 {
	sum := 0.0
	for c, step := range s.edges[j] {
		sum += math.Abs(step) * s.size[c]
	}
	return flat * sum
}

// enter ties the first free edge to a row, unless that row adds nothing to those already in the basis.
func (s *Solver) enter(row int) {
	if row < 0 || row >= len(s.residual) {
		return
	}
	for j, basic := range s.basis {
		if basic == free {
			if math.Abs(s.riseAt(j, row)) > 1e4*s.noise(j) {
				s.pivot(j, row)
			}
			return
		}
	}
}

// pivot makes a row the j-th of the basis.
func (s *Solver) pivot(j, row int) {
	floats.Scale(1/s.riseAt(j, row), s.edges[j])
	for other := range s.edges {
		if other != j {
			floats.AddScaled(s.edges[other], -s.riseAt(other, row), s.edges[j])
		}
	}
	s.basis[j] = row
}

// pulls returns the rate at which the loss of the rows outside the basis falls along each edge.
func (s *Solver) pulls() []float64 {
	signs := [2]float64{s.level, s.level - 1}
	for i, r := range s.residual {
		s.sign[i] = signs[math.Float64bits(r)>>63]
	}
	for _, row := range s.basis {
		if row != free {
			s.sign[row] = 0
		}
	}
	pull, gradient := s.pull[:len(s.x)], s.pull[len(s.x):]
	for c, column := range s.x {
		gradient[c] = floats.Dot(s.sign, column)
	}
	for j, edge := range s.edges {
		pull[j] = floats.Dot(gradient, edge)
	}
	return pull
}

// fall is the rate at which the whole loss falls along an edge with the given pull, taken in its better direction.
// Leaving a basic row costs 1 − level upwards and level downwards.
func (s *Solver) fall(j int, pull float64) float64 {
	if s.basis[j] == free {
		return math.Abs(pull)
	}
	return max(pull-(1-s.level), -pull-s.level)
}

// steepest returns the edge along which the loss falls fastest, or −1 at the minimum.
func (s *Solver) steepest() (edge int, pull float64) {
	edge, best := -1, 0.0
	for j, p := range s.pulls() {
		if fall := s.fall(j, p); s.basis[j] != free && fall > best+flat {
			edge, pull, best = j, p, fall
		}
	}
	return edge, pull
}

// descend moves to the lowest point of edge j, and reports whether a row was there to stop at.
func (s *Solver) descend(j int, pull float64) bool {
	direction := 1.0
	if pull < -flat {
		direction = -1
	}
	clear(s.rise)
	for c, column := range s.x {
		floats.AddScaled(s.rise, direction*s.edges[j][c], column)
	}
	leaving := s.basis[j]
	for _, row := range s.basis {
		if row != free {
			s.rise[row] = 0
		}
	}
	ahead := s.ahead(s.noise(j))
	if len(ahead) == 0 {
		return false
	}
	stop := lowest(ahead, s.fall(j, pull)-flat)
	floats.AddScaled(s.residual, -stop.distance, s.rise)
	if leaving != free {
		s.residual[leaving] = -direction * stop.distance
	}
	s.pivot(j, stop.row)
	return true
}

// crossing is a row that the moving plane will pass, which adds its weight to the slope of the loss.
type crossing struct {
	distance, weight float64
	row              int
}

// ahead lists the rows that the plane moves towards. It has no branch on their signs, which are random.
func (s *Solver) ahead(noise float64) []crossing {
	count := 0
	for row, rise := range s.rise {
		if weight := math.Abs(rise); weight > noise {
			distance := s.residual[row] / rise
			s.crossings[count] = crossing{distance, weight, row}
			count += 1 - int(math.Float64bits(distance)>>63)
		}
	}
	return s.crossings[:count]
}

// lowest is the nearest crossing at which the weights passed add up to the fall: a weighted quantile, by selection.
func lowest(ahead []crossing, fall float64) crossing {
	for {
		// Near the minimum few rows are passed, so the least of a sample splits off most of the rest.
		pick := 0
		if len(ahead) > 32 && fall < 4*ahead[0].weight*float64(len(ahead))/32 {
			for i := range 16 {
				if ahead[i].distance < ahead[pick].distance {
					pick = i
				}
			}
		} else {
			pick = len(ahead) / 2
		}
		last := len(ahead) - 1
		pivot := ahead[pick]
		ahead[pick] = ahead[last]
		nearer, passed := 0, 0.0
		for i, c := range ahead[:last] {
			if c.distance < pivot.distance {
				ahead[i], ahead[nearer] = ahead[nearer], c
				nearer++
				passed += c.weight
			}
		}
		switch {
		case nearer > 0 && passed >= fall:
			ahead = ahead[:nearer]
		case passed+pivot.weight >= fall || nearer == last:
			return pivot
		default:
			ahead, fall = ahead[nearer:last], fall-passed-pivot.weight
		}
	}
}
