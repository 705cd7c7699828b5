package risk

import "math"

// tailSlack is the room past its result that copyUpTo may write in.
const tailSlack = 4

// moments returns the mean and the standard deviation. Sums are taken about the first value,
// so that a large mean costs no precision and equal values have no spread at all.
func moments(x []float64) (mean, deviation float64) {
	sum, squares := sumsAbout(x, x[0])
	n := float64(len(x))
	return x[0] + sum/n, math.Sqrt(max(0, squares-sum*sum/n) / max(1, n-1))
}

func sumsAbout(x []float64, centre float64) (sum, squares float64) {
	for _, value := range x {
		sum += value - centre
		squares += (value - centre) * (value - centre)
	}
	return sum, squares
}

func copyUpTo(dst, x []float64, cut float64) int {
	count := 0
	for _, value := range x {
		dst[count] = value
		step := 0
		if value <= cut {
			step = 1
		}
		count += step
	}
	return count
}

func countBelow(x []float64, y float64) int {
	count := 0
	for _, value := range x {
		if value < y {
			count++
		}
	}
	return count
}

func standardise(dst, x []float64, centre, scale float64) {
	for s, value := range x[:len(dst)] {
		dst[s] = (value - centre) * scale
	}
}

func sortPairs(low, high []float64) {
	for s, value := range high[:len(low)] {
		low[s], high[s] = min(low[s], value), max(low[s], value)
	}
}
