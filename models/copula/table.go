package copula

import (
	"math"
	"sync"
)

// grid cuts a range into pieces such that the bits of x + offset are themselves the index of a piece
// and the position within it.
type grid struct {
	offset               float64
	shift, first, pieces uint64
}

func newGrid(low, high, offset float64, shift uint64) grid {
	first := math.Float64bits(low+offset) >> shift
	return grid{offset: offset, shift: shift, first: first, pieces: max(first, math.Float64bits(high+offset)>>shift) - first}
}

// doublingGrid has sixteen pieces for each doubling of a positive x, over the highest 64 doublings at most.
func doublingGrid(low, high float64) grid { return newGrid(max(low, high*0x1p-64), high, 0, 52-4) }

// evenGrid has pieces of 1/16 from −reach to reach, or at most to 8.
func evenGrid(reach float64) grid { return newGrid(-min(reach, 8), min(reach, 8), 24, 52-8) }

// nodes are the start and the quarter points of each piece, which with its end are Chebyshev's points.
func (g grid) nodes() []float64 {
	nodes := make([]float64, 3*g.pieces+1)
	for k := range nodes {
		quarters := 4*(g.first+uint64(k/3)) + [...]uint64{0, 1, 3}[k%3]
		nodes[k] = math.Float64frombits(quarters<<(g.shift-2)) - g.offset
	}
	return nodes
}

// transform replaces each number by a function of it.
type transform func(x []float64)

func oneByOne(f func(float64) float64) transform {
	return func(x []float64) {
		for i := range x {
			x[i] = f(x[i])
		}
	}
}

// tabulate returns a faster form of a smooth transform: cubics on the grid, and the transform itself outside.
func (g grid) tabulate(exact transform) transform {
	values := g.nodes()
	exact(values)
	return g.interpolate(values, exact)
}

// interpolate is tabulate given the values at the nodes.
func (g grid) interpolate(values []float64, exact transform) transform {
	pieces := make([][4]float64, g.pieces)
	for k := range pieces {
		y := values[3*k:][:4]
		d1, d2, d3 := 4*(y[1]-y[0]), 2*(y[2]-y[1]), 4*(y[3]-y[2]) // Newton's divided differences
		second, third := (d2-d1)*(4.0/3), (d3-2*d2+d1)*(4.0/3)
		pieces[k] = [4]float64{y[0], d1 - second/4 + third*(3.0/16), second - third, third}
	}
	return func(x []float64) {
		for done := g.lookUp(pieces, x); done < len(x); done += 1 + g.lookUp(pieces, x[done+1:]) {
			exact(x[done : done+1])
		}
	}
}

// lookUp stops at the first x outside the grid, and returns its index. Having no call in it, the loop stays in registers.
func (g grid) lookUp(pieces [][4]float64, x []float64) int {
	shift := g.shift & 63
	mask, unit := uint64(1)<<shift-1, 1/float64(int64(1)<<shift)
	for i, value := range x {
		word := math.Float64bits(value + g.offset)
		k := word>>shift - g.first
		if k >= uint64(len(pieces)) {
			return i
		}
		c, s := &pieces[k], float64(int64(word&mask))*unit
		x[i] = c[0] + s*(c[1]+s*(c[2]+s*c[3]))
	}
	return len(x)
}

// ofUniform tabulates a function of a uniform draw that is smooth except at 0.
func ofUniform(f func(u float64) float64) transform {
	return doublingGrid(0x1p-9, 1).tabulate(oneByOne(f))
}

// exponentials turns uniform draws into exponential ones.
var exponentials = sync.OnceValue(func() transform {
	return doublingGrid(0x1p-20, 1).tabulate(oneByOne(func(u float64) float64 { return -math.Log(u) }))
})
