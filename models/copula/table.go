package copula

import (
	"math"
	"sync"
)

// table interpolates a smooth function of a positive number by cubics, sixteen for each doubling.
// The bits of the argument are then themselves the index and the position within the piece.
type table struct {
	exact  func(float64) float64
	pieces [tablePieces][4]float64
}

const (
	tableShift  = 52 - 4
	tableFirst  = (1023 - 36) << 4 // from 2^−36
	tablePieces = 56 << 4          // to 2^20
)

func newTable(exact func(float64) float64) *table {
	node := func(k int) float64 { return math.Float64frombits(uint64(tableFirst+k) << tableShift) }
	t, end := &table{exact: exact}, exact(node(0))
	for k := range t.pieces {
		// Newton's form through the ends and the quarters, which are Chebyshev's points.
		from, width, start := node(k), node(k+1)-node(k), end
		early, late := exact(from+width/4), exact(from+3*width/4)
		end = exact(from + width)
		d1, d2, d3 := 4*(early-start), 2*(late-early), 4*(end-late)
		second, third := (d2-d1)*4/3, (d3-2*d2+d1)*4/3
		t.pieces[k] = [4]float64{start, d1 - second/4 + third*3/16, second - third, third}
	}
	return t
}

// apply replaces each x by the function of it.
func (t *table) apply(x []float64) {
	for i, value := range x {
		word := math.Float64bits(value)
		if k := word>>tableShift - tableFirst; k < tablePieces {
			c, s := &t.pieces[k], float64(int64(word&(1<<tableShift-1)))/(1<<tableShift)
			x[i] = c[0] + s*c[1] + s*s*(c[2]+s*c[3])
		} else {
			x[i] = t.exact(value)
		}
	}
}

// exponentials turns uniform draws into exponential ones.
var exponentials = sync.OnceValue(func() *table { return newTable(func(u float64) float64 { return -math.Log(u) }) })
