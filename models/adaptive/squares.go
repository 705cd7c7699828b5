package adaptive

import "math"

// terms is the number of regressors, in the location as in the scale.
const terms = 4

// squares holds the normal equations of a weighted least-squares fit. Only the lower triangle of xx is kept.
type squares struct {
	xx [terms][terms]float64
	xy [terms]float64
}

// add takes in rows with the regressors a, b, c and d, each multiplied by its weight.
// It has two loops because the sums of one would not fit in the processor's registers.
func (s *squares) add(y, weights, a, b, c, d []float64) {
	weights, a, b, c, d = weights[:len(y)], a[:len(y)], b[:len(y)], c[:len(y)], d[:len(y)]
	var aa, ba, ca, da, ya, dd, yd float64
	for t, y := range y {
		w := weights[t] * weights[t]
		wa, wd := w*a[t], w*d[t]
		aa, ba, ca, da, ya = aa+wa*a[t], ba+wa*b[t], ca+wa*c[t], da+wa*d[t], ya+wa*y
		dd, yd = dd+wd*d[t], yd+wd*y
	}
	s.xx[0][0], s.xx[1][0], s.xx[2][0], s.xx[3][0] = s.xx[0][0]+aa, s.xx[1][0]+ba, s.xx[2][0]+ca, s.xx[3][0]+da
	s.xx[3][3], s.xy[0], s.xy[3] = s.xx[3][3]+dd, s.xy[0]+ya, s.xy[3]+yd
	var bb, cb, db, yb, cc, dc, yc float64
	for t, y := range y {
		w := weights[t] * weights[t]
		wb, wc := w*b[t], w*c[t]
		bb, cb, db, yb = bb+wb*b[t], cb+wb*c[t], db+wb*d[t], yb+wb*y
		cc, dc, yc = cc+wc*c[t], dc+wc*d[t], yc+wc*y
	}
	s.xx[1][1], s.xx[2][1], s.xx[3][1] = s.xx[1][1]+bb, s.xx[2][1]+cb, s.xx[3][1]+db
	s.xx[2][2], s.xx[3][2], s.xy[1], s.xy[2] = s.xx[2][2]+cc, s.xx[3][2]+dc, s.xy[1]+yb, s.xy[2]+yc
}

const allTerms = 1<<terms - 1

// solve fits the regressors whose bits are set, and returns the sum of squares that they explain. One that repeats
// earlier ones gets 0: with a single series the common gap is the own gap, and the stress term is the fast average.
func (s *squares) solve(used int) (coefficients [terms]float64, explained float64) {
	var root [terms][terms]float64 // Cholesky's factor
	var z [terms]float64
	for j := range terms {
		rest, projected := s.xx[j][j], s.xy[j]
		for k := range j {
			rest -= root[j][k] * root[j][k]
			projected -= root[j][k] * z[k]
		}
		if used>>j&1 == 0 || !(rest > 1e-9*s.xx[j][j]) {
			continue
		}
		root[j][j] = math.Sqrt(rest)
		z[j] = projected / root[j][j]
		explained += z[j] * z[j]
		for i := j + 1; i < terms; i++ {
			sum := s.xx[i][j]
			for k := range j {
				sum -= root[i][k] * root[j][k]
			}
			root[i][j] = sum / root[j][j]
		}
	}
	for j := terms - 1; j >= 0; j-- {
		if root[j][j] > 0 {
			for i := j + 1; i < terms; i++ {
				z[j] -= root[i][j] * coefficients[i]
			}
			coefficients[j] = z[j] / root[j][j]
		}
	}
	return coefficients, explained
}

// nonNegative is the best fit with no negative coefficient. That is the free fit of some subset, and there are only 15.
func (s *squares) nonNegative() (best [terms]float64) {
	most := 0.0
	for used := allTerms; used > 0; used-- {
		c, explained := s.solve(used)
		if min(c[0], c[1], c[2], c[3]) < 0 || explained <= most*(1+1e-10) {
			continue
		}
		if best, most = c, explained; used == allTerms {
			break
		}
	}
	return best
}
