// Package compare tests whether one model's losses are lower than another's.
package compare

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Fewest is the shortest run of losses that is compared, given how many forecasts overlap.
func Fewest(lag int) int { return max(12, 4*lag) }

// span is the number of neighbouring losses that are taken to be dependent: those that overlap,
// with room for Bartlett's weights to fall, and a cube root for the persistence of volatility.
func span(n, lag int) int { return min(n/2, int(math.Cbrt(float64(n)))+2*(lag-1)) }

// Equal is the test of Diebold and Mariano (1995) for runs of losses of one length.
type Equal struct {
	span     int
	law      distuv.StudentsT
	critical float64
}

// NewEqual prepares the test for n losses, of which lag at a time overlap. Its reference law is Student's,
// with the degrees of freedom that the estimate of the variance has.
func NewEqual(n, lag int) Equal {
	e := Equal{span: span(n, lag)}
	e.law = distuv.StudentsT{Sigma: 1, Nu: 1.5 * float64(n-e.span) / float64(e.span)}
	e.critical = e.law.Quantile(0.95)
	return e
}

// Statistic is the mean of first − second over its Newey-West standard error. It is 0 for equal losses.
func (e Equal) Statistic(first, second []float64) float64 {
	n := len(first)
	var mean, size float64
	for t, loss := range first {
		mean += loss - second[t]
		size += loss
	}
	mean, size = mean/float64(n), size/float64(n)
	// Bartlett's weights make the estimate a mean of squared moving sums, here taken round a circle.
	moving := -mean * float64(e.span)
	for t := n - e.span; t < n; t++ {
		moving += first[t] - second[t]
	}
	squares, old := 0.0, n-e.span
	for t, loss := range first {
		moving += loss - second[t] - first[old] + second[old]
		squares += moving * moving
		if old++; old == n {
			old = 0
		}
	}
	return studentise(mean, math.Sqrt(squares/float64(e.span*(n-e.span)*n)), size)
}

// PValue is two-sided.
func (e Equal) PValue(statistic float64) float64 { return 2 * e.law.CDF(-math.Abs(statistic)) }

// Lower reports whether the first losses are lower, by a one-sided test at 5%.
func (e Equal) Lower(statistic float64) bool { return statistic < -e.critical }

// rounding is the share of a loss below which a difference is only the error of arithmetic.
const rounding = 1e-9

func studentise(gap, deviation, size float64) float64 {
	if math.Abs(gap) <= rounding*size {
		return 0
	}
	return gap / max(deviation, rounding*max(size, math.Abs(gap)))
}
