package twofactor

import (
	"slices"

	"downside/models/forecast"
	"downside/models/internal/order"
)

// rollingQuantile writes the quantile of each run of len(x) − len(dst) + 1 rows.
// It keeps in order only the values up to a cut-off somewhat above the quantile, so most rows cost two comparisons.
func rollingQuantile(dst, x []float64, level float64, space *forecast.Workspace) {
	span := len(x) - len(dst) + 1
	position := level * float64(span-1)
	lower := int(position)
	upper, fraction := min(lower+1, span-1), position-float64(lower)
	buffer := space.Vector("rolling quantile", span+1)
	var (
		low    []float64
		cutOff float64
	)
	for t := range dst {
		if t > 0 {
			if entering := x[t+span-1]; entering <= cutOff {
				at, _ := slices.BinarySearch(low, entering)
				low = slices.Insert(low, at, entering)
			}
			if leaving := x[t-1]; leaving <= cutOff {
				at, _ := slices.BinarySearch(low, leaving)
				low = slices.Delete(low, at, at+1)
			}
		}
		if kept := min(span, 2*upper+8); len(low) <= upper || (len(low) > 3*kept && low[kept] < cutOff) {
			low, cutOff = lowest(buffer[:copy(buffer, x[t:t+span])], kept)
		}
		dst[t] = low[lower] + fraction*(low[upper]-low[lower])
	}
}

// lowest moves the least count values, and any that tie with the last of them, to the front of x in order.
func lowest(x []float64, count int) (low []float64, cutOff float64) {
	cutOff = order.Select(x, count-1)
	for _, value := range x[count:] {
		if value == cutOff {
			x[count] = value
			count++
		}
	}
	slices.Sort(x[:count])
	return x[:count], cutOff
}
