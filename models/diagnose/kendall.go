package diagnose

import (
	"context"
	"math"

	"downside/models/internal/order"
	"downside/models/internal/parallel"
)

// Kendall is the rank correlation τ-b, which allows for ties, in O(T log T). It is NaN if a series is constant.
func Kendall(x, y []float64) float64 {
	return tau(rankOf(x), rankOf(y), make([]int32, 2*(len(x)+1)))
}

// KendallMatrix is Kendall for every pair of series, on up to the given number of cores.
func KendallMatrix(ctx context.Context, series [][]float64, workers int) ([][]float64, error) {
	ranked, matrix := make([]ranking, len(series)), make([][]float64, len(series))
	for i, x := range series {
		ranked[i], matrix[i] = rankOf(x), make([]float64, len(series))
	}
	err := parallel.For(ctx, workers, len(series), func(_, i int) error {
		scratch := make([]int32, 2*(len(series[i])+1))
		for j := i; j < len(series); j++ {
			value := tau(ranked[i], ranked[j], scratch)
			matrix[i][j], matrix[j][i] = value, value
		}
		return nil
	})
	return matrix, err
}

type ranking struct {
	// ascending lists the rows from the least value up; ranks count distinct values from 1.
	ascending []int
	ranks     []int32
	// untied is the number of pairs of rows with different values.
	untied float64
}

func rankOf(x []float64) ranking {
	r := ranking{ascending: order.Ascending(x), ranks: make([]int32, len(x))}
	rank, below := int32(0), 0
	for place, row := range r.ascending {
		if place == 0 || x[row] != x[r.ascending[place-1]] {
			rank, below = rank+1, place
		}
		r.ranks[row] = rank
		r.untied += float64(below)
	}
	return r
}

// tau walks up x, and keeps the ranks of y met so far in a Fenwick tree that counts those below a given one.
// Rows tied in x enter the tree together, so that they are not compared with each other.
func tau(x, y ranking, scratch []int32) float64 {
	clear(scratch)
	tree, equal := scratch[:len(scratch)/2], scratch[len(scratch)/2:]
	balance, entered := 0, 0
	for place, row := range x.ascending {
		for ; x.ranks[x.ascending[entered]] != x.ranks[row] && entered < place; entered++ {
			rank := y.ranks[x.ascending[entered]]
			equal[rank]++
			for node := int(rank); node < len(tree); node += node & -node {
				tree[node]++
			}
		}
		below := 0
		for node := y.ranks[row] - 1; node > 0; node &= node - 1 {
			below += int(tree[node])
		}
		balance += below - (entered - below - int(equal[y.ranks[row]]))
	}
	return float64(balance) / math.Sqrt(x.untied*y.untied)
}
