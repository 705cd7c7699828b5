package quantile

import (
	"math"
	"sync"
)

// anchors are the levels of the quantiles that a density is fitted to.
func anchors() [5]float64 { return [...]float64{0.05, 0.25, 0.5, 0.75, 0.95} }

// A shape is a point of a grid that is even in atan(slant) and in 1/ν, where quantiles change about evenly.
// ν stays above 2 so that the variance exists.
const (
	slantSteps, tailSteps = 48, 12
	mostSlant             = 8
	leastNu, mostNu       = 2.5, 50
)

type shape struct{ slant, tail float64 }

func (s shape) params() (slant, nu float64) {
	return math.Tan(math.Atan(mostSlant) * (2*s.slant/slantSteps - 1)), 1 / (1.0/mostNu + (1/leastNu-1.0/mostNu)*s.tail/tailSteps)
}

// profile places the three inner quantiles between the outer two, at 0 and 1. It does not depend on location or scale.
type profile [3]float64

func profileOf(q [5]float64) profile {
	width := q[4] - q[0]
	return profile{(q[1] - q[0]) / width, (q[2] - q[0]) / width, (q[3] - q[0]) / width}
}

var profiles = sync.OnceValue(func() *[slantSteps + 1][tailSteps + 1]profile {
	var grid [slantSteps + 1][tailSteps + 1]profile
	var t table
	for i := range slantSteps/2 + 1 {
		for j := range tailSteps + 1 {
			t.tabulate(shape{float64(i), float64(j)}.params())
			var q [5]float64
			for k, level := range anchors() {
				q[k] = t.quantile(level)
			}
			p := profileOf(q)
			grid[i][j], grid[slantSteps-i][j] = p, profile{1 - p[2], 1 - p[1], 1 - p[0]}
		}
	}
	return &grid
})

// miss is the squared distance from the shape's profile, interpolated in the grid, to the wanted one.
func (s shape) miss(wanted profile) float64 {
	if s.slant < 0 || s.slant > slantSteps || s.tail < 0 || s.tail > tailSteps {
		return math.Inf(1)
	}
	grid, i, j := profiles(), min(int(s.slant), slantSteps-1), min(int(s.tail), tailSteps-1)
	a, b, sum := s.slant-float64(i), s.tail-float64(j), 0.0
	for k, want := range wanted {
		gap := (1-a)*((1-b)*grid[i][j][k]+b*grid[i][j+1][k]) + a*((1-b)*grid[i+1][j][k]+b*grid[i+1][j+1][k]) - want
		sum += gap * gap
	}
	return sum
}

// nearestShape scans the grid coarsely, and then steps downhill with ever shorter steps.
func nearestShape(wanted profile) shape {
	best := shape{slantSteps / 2, 0}
	least := best.miss(wanted)
	try := func(s shape) {
		if miss := s.miss(wanted); miss < least-1e-13 {
			best, least = s, miss
		}
	}
	for slant := 0.0; slant <= slantSteps; slant += 4 {
		for tail := 0.0; tail <= tailSteps; tail += 4 {
			try(shape{slant, tail})
		}
	}
	for step := 2.0; step > 0.005; step /= 2 {
		for from := (shape{-1, -1}); from != best; {
			from = best
			for _, move := range [...]shape{{step, 0}, {-step, 0}, {0, step}, {0, -step}} {
				try(shape{from.slant + move.slant, from.tail + move.tail})
			}
		}
	}
	return best
}

// match makes the table the law that passes through the outer two of five ascending quantiles, and nearest the inner
// three. Least squares on all five would leave the density with other than 5% below the 5% threshold shown beside it.
func (t *table) match(q [5]float64) {
	best, width := shape{slantSteps / 2, 0}, 0.0
	if q[4]-q[0] > 1e-12*math.Abs(q[0]) {
		best, width = nearestShape(profileOf(q)), q[4]-q[0]
	}
	t.tabulate(best.params())
	low, high := t.quantile(anchors()[0]), t.quantile(anchors()[4])
	t.Scale = width / (high - low)
	t.Location = q[0] - t.Scale*low
}
