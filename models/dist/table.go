package dist

import "math"

// Both tables are piecewise cubic, and cut each doubling of their argument into equal parts,
// so that the bits of a float64 are themselves the index and the position within the part.

// cubic is a polynomial on [0,1].
type cubic [4]float64

// hermite is the cubic with the given values and slopes at its ends.
func hermite(y0, slope0, y1, slope1 float64) cubic {
	return cubic{y0, slope0, 3*(y1-y0) - 2*slope0 - slope1, 2*(y0-y1) + slope0 + slope1}
}

func (c *cubic) at(s float64) float64 { return c[0] + s*c[1] + s*s*(c[2]+s*c[3]) }

const (
	quantileShift = 52 - 4 // 16 parts for each doubling
	quantileParts = 19 << 4
	quantileFirst = (1023 - 20) << 4 // the table starts at 2^−20 and ends at ½
)

// quantileTable holds the lower half of a symmetric quantile function.
type quantileTable struct {
	bell  bell
	parts [quantileParts + 1]cubic // the last is the median, 0
}

// newQuantileTable walks from the tail to the median by the Taylor series of Q′ = 1/f(Q).
// In that direction an error shrinks as it is carried along.
func newQuantileTable(b bell) *quantileTable {
	node := func(k int) float64 { return math.Float64frombits(uint64(quantileFirst+k) << quantileShift) }
	table, density := &quantileTable{bell: b}, b.density()
	x := b.quantile(node(0))
	slope := 1 / density(x)
	for k := range quantileParts {
		width := node(k+1) - node(k)
		g, g1, g2, g3 := b.decay(x)
		d := width * slope
		next := x + d*(1+d*(g/2+d*((g1+2*g*g)/6+d*((g2+7*g*g1+6*g*g*g)/24+
			d*(g3+7*g1*g1+11*g*g2+46*g*g*g1+24*g*g*g*g)/120))))
		slope = 1 / density(next)
		table.parts[k] = hermite(x, d, next, width*slope)
		x = next
	}
	return table
}

func (t *quantileTable) apply(p []float64, scale float64) { t.applySides(p, 0.5, scale, scale, 0) }

// applySides gives the quantiles of a law with probability left below its mode, each side a scaled half of the bell.
func (t *quantileTable) applySides(p []float64, left, leftScale, rightScale, mode float64) {
	// Indexed by the sign bit of p − left: a branch would be unpredictable.
	sides := [2]struct{ from, rate, scale float64 }{{1, -0.5 / (1 - left), -rightScale}, {0, 0.5 / left, leftScale}}
	for i, value := range p {
		side := &sides[math.Float64bits(value-left)>>63]
		tail := (value - side.from) * side.rate
		word := math.Float64bits(tail)
		if k := word>>quantileShift - quantileFirst; k <= quantileParts {
			within := float64(int64(word&(1<<quantileShift-1))) / (1 << quantileShift)
			p[i] = mode + side.scale*t.parts[k].at(within)
		} else {
			p[i] = mode + side.scale*t.bell.quantile(max(tail, tiniest))
		}
	}
}

// tiniest keeps a probability away from 0 and 1, where a quantile is infinite.
const tiniest = 0x1p-53

const (
	cdfShift = 52 - 6 // 64 parts for each doubling of 1+|x|
	cdfParts = 3 << 6 // the table ends at |x| = 7
	cdfFirst = 1023 << 6
)

// cdfTable holds the chance of exceeding |x|.
type cdfTable struct {
	bell  bell
	parts [cdfParts]cubic
}

// newCDFTable integrates the density from the tail inwards, by the trapezium rule with two end corrections.
func newCDFTable(b bell) *cdfTable {
	density := b.density()
	node := func(k int) (x, f, f1, f2 float64) {
		x = math.Float64frombits(uint64(cdfFirst+k)<<cdfShift) - 1
		g, g1, _, _ := b.decay(x)
		f = density(x)
		return x, f, -g * f, (g*g - g1) * f
	}
	table := &cdfTable{bell: b}
	far, f, f1, f2 := node(cdfParts)
	tail := b.cdf(-far)
	for k := cdfParts - 1; k >= 0; k-- {
		near, e, e1, e2 := node(k)
		h := far - near
		next := tail + h*((e+f)/2+h*((e1-f1)/10+h*(e2+f2)/120))
		table.parts[k] = hermite(next, -h*e, tail, -h*f)
		far, f, f1, f2, tail = near, e, e1, e2, next
	}
	return table
}

func (t *cdfTable) apply(x []float64, scale float64) {
	sides := [2]struct{ from, sign float64 }{{1, -1}, {0, 1}}
	for i, value := range x {
		size := math.Abs(value) * scale
		word := math.Float64bits(1 + size)
		var tail float64
		if k := word>>cdfShift - cdfFirst; k < cdfParts {
			tail = t.parts[k].at(float64(int64(word&(1<<cdfShift-1))) / (1 << cdfShift))
		} else {
			tail = max(t.bell.cdf(-size), tiniest)
		}
		side := &sides[math.Float64bits(value)>>63]
		x[i] = side.from + side.sign*tail
	}
}
