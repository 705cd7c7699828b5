package comove

import (
	"context"
	"math"

	"downside/models/internal/lanes"
	"downside/models/internal/parallel"
)

// pairs is the composite likelihood of Pakel, Shephard, Sheppard and Engle (2021): a sum over pairs of series,
// each with its own targets. It needs no inverse of the whole matrix, so it bears any number of series,
// and it lacks the full likelihood's bias towards a = 0 when they are many. It is for elliptical laws.
type pairs struct {
	layout
	n    int
	list [][2]int
	// share scales the sum to the size of a full likelihood.
	share   float64
	workers []pairWorker
	groups  [pairGroups]struct {
		outputs
		total float64
	}
}

type pairWorker struct {
	*pass
	u   []vec
	out outputs
}

const (
	// pairGroups is the number of partial sums, which is fixed so that their order is.
	pairGroups = 4
	// Within these limits every pair is used. Beyond them each series is paired with its next neighbours,
	// which costs little precision: the pairs' scores are highly correlated.
	mostPairs     = 500
	mostPairDates = 400_000
)

// choosePairs leaves out pairs that are the same series twice, whose likelihood is unbounded.
func choosePairs(moments []float64, rows int) [][2]int {
	var list [][2]int
	n := orderOf(moments)
	for gap := 1; gap <= n/2 && (len(list) == 0 || len(list)+n <= min(mostPairs, mostPairDates/rows)); gap++ {
		for i := 0; i < n && (2*gap < n || i < gap); i++ {
			if j := (i + gap) % n; !twins(moments, i, j) {
				list = append(list, [2]int{min(i, j), max(i, j)})
			}
		}
	}
	return list
}

func newPairs(y layout, spec Spec, n int, list [][2]int, workers int) *pairs {
	c := &pairs{layout: y, n: n, list: list, share: float64(n) / float64(2*len(list))}
	for range max(1, min(workers, pairGroups)) {
		c.workers = append(c.workers, pairWorker{pass: newPass(y, spec, 2, 1), u: make([]vec, 2*y.slots())})
	}
	return c
}

func (c *pairs) weight(series int) float64 {
	count := 0.0
	for _, pair := range c.list {
		if pair[0] == series || pair[1] == series {
			count++
		}
	}
	return count * c.share
}

// resize makes o ready to be added to, with the outputs that wanted has, and slopes for the given series.
func (o *outputs) resize(wanted outputs, slopes int) {
	like := func(own, model []vec, size int) []vec {
		if model == nil {
			return nil
		}
		return append(own[:0], make([]vec, size)...)
	}
	o.scores = like(o.scores, wanted.scores, len(wanted.scores))
	o.terms = like(o.terms, wanted.terms, len(wanted.terms))
	o.slope = like(o.slope, wanted.slope, slopes)
}

func (c *pairs) evaluate(ctx context.Context, s sample, x []float64, out outputs) float64 {
	err := parallel.For(ctx, len(c.workers), pairGroups, func(worker, group int) error {
		w, sum := &c.workers[worker], &c.groups[group]
		w.out.resize(out, len(w.u))
		sum.resize(out, len(s.u))
		sum.total = 0
		for k := group; k < len(c.list) && !math.IsNaN(sum.total); k += pairGroups {
			sum.total += c.addPair(ctx, w, c.list[k], s, x, sum.outputs)
		}
		return nil
	})
	if err != nil {
		return math.NaN()
	}
	total, share := 0.0, lanes.All(c.share)
	out.resize(out, len(s.u))
	for _, sum := range c.groups {
		total += c.share * sum.total
		lanes.AddScaled(out.scores, share, sum.scores)
		lanes.AddScaled(out.terms, share, sum.terms)
		lanes.AddScaled(out.slope, share, sum.slope)
	}
	return total
}

func (c *pairs) addPair(ctx context.Context, w *pairWorker, pair [2]int, s sample, x []float64, sum outputs) float64 {
	i, j, own := pair[0], pair[1], sample{u: w.u}
	for slot := range c.slots() {
		w.u[2*slot], w.u[2*slot+1] = s.u[slot*c.n+i], s.u[slot*c.n+j]
	}
	if s.target != nil {
		own.target = Exchange(2, max(-maxCorrelation, min(Correlation(s.target, i, j), maxCorrelation)))
	}
	value := w.evaluate(ctx, own, x, w.out)
	lanes.AddScaled(sum.scores, lanes.One, w.out.scores)
	lanes.AddScaled(sum.terms, lanes.One, w.out.terms)
	for k := range w.out.slope {
		lanes.MulAdd(&sum.slope[k/2*c.n+pair[k%2]], lanes.One, &w.out.slope[k])
	}
	return value
}
