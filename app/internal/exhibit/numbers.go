package exhibit

import (
	"cmp"
	"math"
	"slices"

	"downside/internal/list"
)

// existing copies the values that are finite.
func existing(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(value float64) bool { return !finite(value) })
}

// ascending copies and sorts the values that are finite.
func ascending(values []float64) []float64 {
	sorted := existing(values)
	slices.Sort(sorted)
	return sorted
}

// percentile interpolates in ascending values as Excel's PERCENTILE.INC does. It is NaN if there are none.
func percentile(sorted []float64, level float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(level * float64(len(sorted)-1))
	low := int(whole)
	return sorted[low] + part*(sorted[min(low+1, len(sorted)-1)]-sorted[low])
}

// tally counts the items that meet a condition.
func tally[T any](items []T, holds func(T) bool) int {
	count := 0
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}

// upTo is 0, 1, …, n−1.
func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// lowestFirst lists the indices of the finite values, from the lowest value up.
func lowestFirst(values []float64) []int {
	order := slices.DeleteFunc(upTo(len(values)), func(i int) bool { return !finite(values[i]) })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

// picked is the items at some indices.
func picked[T any](items []T, indices []int) []T {
	return list.Map(indices, func(i int) T { return items[i] })
}

// evenly is n numbers from low to high.
func evenly(low, high float64, n int) []float64 {
	return list.Map(upTo(n), func(i int) float64 { return low + (high-low)*float64(i)/float64(n-1) })
}
