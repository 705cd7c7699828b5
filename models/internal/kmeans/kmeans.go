// Package kmeans groups series that lie close together.
package kmeans

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/internal/random"
)

const restarts = 20

// Group returns each point's cluster, numbered from 0 in order of first appearance: the best of several runs of
// Lloyd's method from k-means++ starts (Arthur and Vassilvitskii 2007). There are fewer than k if points coincide.
// It works on the distances between points, so a pass does not depend on the length of the series.
func Group(points [][]float64, k int, stream *random.Stream) []int {
	distance := make([][]float64, len(points))
	for i := range points {
		distance[i] = make([]float64, len(points))
		for j := range i {
			d := floats.Distance(points[i], points[j], 2)
			distance[i][j], distance[j][i] = d*d, d*d
		}
	}
	var best []int
	lowest := math.Inf(1)
	for range restarts {
		labels := seed(distance, k, stream)
		if spread := settle(distance, labels, k); best == nil || spread < lowest*(1-1e-9) {
			best, lowest = labels, spread
		}
	}
	var seen []int
	for i, label := range best {
		if !slices.Contains(seen, label) {
			seen = append(seen, label)
		}
		best[i] = slices.Index(seen, label)
	}
	return best
}

// seed picks centres with chances in proportion to their squared distance from those already picked.
func seed(distance [][]float64, k int, stream *random.Stream) []int {
	labels, nearest := make([]int, len(distance)), slices.Clone(distance[stream.Index(len(distance))])
	for label := 1; label < k; label++ {
		left, centre := stream.Uniform()*floats.Sum(nearest), 0
		for ; centre < len(nearest)-1 && left >= nearest[centre]; centre++ {
			left -= nearest[centre]
		}
		for i, d := range distance[centre] {
			if d < nearest[i] {
				labels[i], nearest[i] = label, d
			}
		}
	}
	return labels
}

// settle moves points to their nearest cluster mean until none moves, and returns the sum of squares within clusters.
func settle(distance [][]float64, labels []int, k int) (spread float64) {
	n := len(labels)
	toMembers, within, size := make([]float64, n*k), make([]float64, k), make([]float64, k)
	for moved, pass := true, 0; moved && pass < 100; pass++ {
		clear(toMembers)
		clear(within)
		clear(size)
		for i, label := range labels {
			for j, d := range distance[i] {
				toMembers[i*k+labels[j]] += d
			}
			size[label]++
			within[label] += toMembers[i*k+label]
		}
		// The squared distance to a cluster's mean follows from the distances to and among its members.
		toMean := func(i, c int) float64 { return toMembers[i*k+c]/size[c] - within[c]/(2*size[c]*size[c]) }
		moved, spread = false, 0
		for i := range labels {
			for c := range k {
				if size[c] > 0 && toMean(i, c) < toMean(i, labels[i])*(1-1e-9) {
					labels[i], moved = c, true
				}
			}
			spread += toMean(i, labels[i])
		}
	}
	return spread
}
