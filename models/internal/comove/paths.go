package comove

import (
	"context"
	"math"

	"downside/models/forecast"
	"downside/models/internal/lanes"
	"downside/models/internal/parallel"
	"downside/models/internal/random"
)

// Paths simulates a model forward, with Q following each path's own shocks.
//
// On every path Q = M + FF′. M is the same for all, and each column of F is one of the path's past shocks,
// weighted. So Le + Ff, with LL′ = M and e and f independent normal, has covariance Q exactly,
// and an elliptical law needs one factorisation a step instead of one a path.
type Paths struct {
	recursion   Recursion
	innovations innovations
	n, count    int
	key         uint64
	intercept   []float64
	// common is M, and spread is M again in every lane.
	common []float64
	spread []vec
	// shocks holds F by block of paths, then by series, with room for capacity columns.
	shocks            []vec
	columns, capacity int
	// root turns innovations into shocks while the paths are still alike, and is L afterwards.
	root []vec
	// floor is the least eigenvalue of M.
	floor   float64
	workers []*pathWorker
}

// pathsInTask is the number of paths that share a random stream.
const pathsInTask = 16 * lanes.Width

// NewPaths starts req.Paths paths from q, the matrix for the first step.
func NewPaths(r Recursion, law Law, q []float64, req forecast.Request) *Paths {
	n := orderOf(q)
	p := &Paths{
		recursion: r, innovations: newInnovations(law), n: n, count: req.Paths, key: random.Key(req.Key, "joint shocks"),
		intercept: r.intercept(), common: q,
	}
	if r.Moves() && len(req.Horizons) > 0 {
		// Past this many columns F is folded into n, so memory and time for a step stay bounded.
		p.capacity = min(p.columnsInStep()*(req.Horizons[len(req.Horizons)-1]-1), n+max(6, n/4))
		blocks := (p.count + lanes.Width - 1) / lanes.Width
		p.shocks = lanes.View(req.Workspace.Vector("past shocks", blocks*n*p.capacity*lanes.Width))
	}
	for range max(1, min(req.Workers, p.count/pathsInTask)) {
		p.workers = append(p.workers, newPathWorker(p))
	}
	return p
}

func (p *Paths) columnsInStep() int {
	if p.recursion.G != 0 {
		return 2
	}
	return 1
}

// Next is that of garch.Sampler: u arrives holding the last step's shocks, and leaves with this step's.
// Only a skewed law reads variance.
func (p *Paths) Next(step int, u, variance [][]float64) {
	remember, before := step > 1 && p.recursion.Moves(), p.columns
	if remember {
		for k, x := range p.common {
			p.common[k] = p.intercept[k] + p.recursion.B*x
		}
		if p.columns += p.columnsInStep(); p.columns > p.capacity {
			p.columns = p.n + p.columnsInStep()
		}
	}
	if step == 1 || remember {
		p.prepare(step, variance)
	}
	tasks, key := (p.count+pathsInTask-1)/pathsInTask, random.Sub(p.key, uint64(step))
	_ = parallel.For(context.Background(), len(p.workers), tasks, func(worker, task int) error { // no task fails
		w, stream := p.workers[worker], random.New(random.Sub(key, uint64(task)))
		for from := task * pathsInTask; from < min(p.count, (task+1)*pathsInTask); from += lanes.Width {
			w.past = part(p.shocks, from/lanes.Width, p.n*p.capacity)
			if remember {
				w.remember(gather(w.shock, u, from), before)
			}
			switch {
			case w.symmetric == nil:
				w.elliptical(stream)
			case step == 1:
				w.firstSkewed(stream)
			default:
				w.skewed(stream, gather(w.scale, variance, from))
			}
			for i := range u {
				copy(u[i][from:], w.shock[i][:])
			}
		}
		return nil
	})
}

// gather copies a block of paths. Lanes past the last path get 1, so that nothing depends on what was there.
func gather(dst []vec, series [][]float64, from int) []vec {
	for i := range dst {
		for l := copy(dst[i][:], series[i][from:]); l < lanes.Width; l++ {
			dst[i][l] = 1
		}
	}
	return dst
}

// prepare does the work that all paths share.
func (p *Paths) prepare(step int, variance [][]float64) {
	w := p.workers[0]
	p.spread = spread(p.spread, p.common)
	if w.symmetric == nil {
		w.factor.Factor(p.spread) // the constraints keep M positive definite
		p.root = append(p.root[:0], w.factor.L...)
		for i := 0; i < p.n && p.columns == 0 && !p.recursion.Covariance; i++ {
			row := lanes.Row(p.root, i)
			lanes.Scale(row, lanes.All(1/math.Sqrt(p.common[lanes.At(i, i)])), row)
		}
		return
	}
	p.floor = eigenvalues(symmetric(p.common))[0]
	if step > 1 {
		return
	}
	for i := range w.scale {
		w.scale[i] = *lanes.All(variance[i][0])
	}
	w.past = part(p.shocks, 0, p.n*p.capacity)
	w.factorSymmetric(w.scale)
	p.root = make([]vec, p.n*p.n)
	for j := range p.n {
		clear(w.shock)
		w.shock[j] = *lanes.One
		w.symmetric.Multiply(w.shock, w.shock)
		for i := range p.n {
			lanes.Div(&p.root[i*p.n+j], &w.shock[i], &w.scale[i])
		}
	}
}

// pathWorker is one core's memory for Paths. It takes sixteen paths at a time.
type pathWorker struct {
	*Paths
	// past is F for the paths in hand.
	past                      []vec
	shock, draws, scale, work []vec
	q                         []vec
	factor                    *lanes.Cholesky
	symmetric                 *lanes.Root
	// fade, news and badNews are √b, √a and √g.
	fade, news, badNews *vec
}

func newPathWorker(p *Paths) *pathWorker {
	r := p.recursion
	w := &pathWorker{
		Paths: p, shock: make([]vec, p.n), draws: make([]vec, p.n+p.capacity), scale: make([]vec, p.n), work: make([]vec, p.n),
		q: make([]vec, lanes.Size(p.n)), factor: lanes.NewCholesky(p.n),
		fade: lanes.All(math.Sqrt(r.B)), news: lanes.All(math.Sqrt(r.A)), badNews: lanes.All(math.Sqrt(r.G)),
	}
	if p.innovations.law.Family.Skewed() {
		w.symmetric = lanes.NewRoot(p.n, 1e-6)
	}
	return w
}

// row is one series' part of F.
func (w *pathWorker) row(i, columns int) []vec { return w.past[i*w.capacity:][:columns] }

// addPast sets q to base + FF′, or to FF′ if base is nil.
func (w *pathWorker) addPast(base []vec, columns int) {
	for i := range w.n {
		for j := range i + 1 {
			at, from := lanes.At(i, j), vec{}
			if base != nil {
				lanes.Mul(&from, lanes.MinusOne, &base[at])
			}
			lanes.Reduce(&w.q[at], &from, lanes.MinusOne, w.row(i, columns), w.row(j, columns))
		}
	}
}

// remember adds the last shocks to F, which had the given number of columns.
func (w *pathWorker) remember(u []vec, columns int) {
	if columns+w.columnsInStep() > w.capacity {
		w.addPast(nil, columns)
		w.factor.Factor(w.q)
		columns = w.n
		for i := range w.n {
			row := w.row(i, columns)
			clear(row[copy(row, lanes.Row(w.factor.L, i)):])
		}
	}
	for i := range u {
		row := w.row(i, w.columns)
		lanes.Scale(row[:columns], w.fade, row)
		lanes.Mul(&row[columns], w.news, &u[i])
		if w.recursion.G != 0 {
			lanes.Scale(row[columns+1:], w.badNews, negativePart(w.work[:1], u[i:i+1]))
		}
	}
}

func (w *pathWorker) elliptical(stream *random.Stream) {
	draws := w.draws[:w.n+w.columns]
	w.innovations.draw(draws, nil, stream)
	lanes.Lower(w.shock, w.root, draws)
	var own, deviation vec
	for i := 0; i < w.n && w.columns > 0; i++ {
		row := w.row(i, w.columns)
		lanes.Dot(&own, row, draws[w.n:])
		lanes.MulAdd(&w.shock[i], lanes.One, &own)
		if !w.recursion.Covariance {
			lanes.Dot(&deviation, row, row)
			lanes.MulAdd(&deviation, lanes.One, &w.spread[lanes.At(i, i)])
			lanes.Sqrt(&deviation, &deviation)
			lanes.Div(&w.shock[i], &w.shock[i], &deviation)
		}
	}
}

func (w *pathWorker) firstSkewed(stream *random.Stream) {
	w.innovations.draw(w.draws[:w.n], w.work, stream)
	for i := range w.shock {
		lanes.Dot(&w.shock[i], part(w.root, i, w.n), w.draws)
	}
}

// skewed draws u = D⁻¹Σ^½z.
func (w *pathWorker) skewed(stream *random.Stream, variance []vec) {
	w.factorSymmetric(variance)
	w.innovations.draw(w.shock, w.work, stream)
	w.symmetric.Multiply(w.shock, w.shock)
	for i := range w.shock {
		lanes.Div(&w.shock[i], &w.shock[i], &variance[i])
	}
}

// factorSymmetric prepares the root of each path's Σ. It turns the variances into the diagonal of D.
func (w *pathWorker) factorSymmetric(variance []vec) {
	relativeScales(variance)
	w.addPast(w.spread, w.columns)
	least := 1.0
	for i := range w.work {
		c := &w.work[i]
		lanes.Sqrt(c, &w.q[lanes.At(i, i)])
		lanes.Div(c, &variance[i], c)
		for _, x := range c {
			if x < least {
				least = x
			}
		}
	}
	sandwich(w.symmetric.A, w.q, w.work)
	w.symmetric.Factor(w.floor * least * least)
}
