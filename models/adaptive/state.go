package adaptive

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/risk"
)

// state is a fit applied to one window. It stays in the workspace, because fitting has already filtered the window
// that the next forecast is from.
type state struct {
	fit     *fit
	window  forecast.Window
	targets []target
	// laws has an entry for each target.
	laws  []law
	meter risk.Meter
}

func stateOf(space *forecast.Workspace) *state {
	s, _ := forecast.Shared(space, "adaptive", func(previous *state) (*state, error) {
		if previous == nil {
			return &state{}, nil
		}
		return previous, nil
	})
	return s
}

func (s *state) holds(f *fit, w forecast.Window, req forecast.Request) bool {
	same := func(a, b []float64) bool { return len(a) == len(b) && &a[0] == &b[0] }
	return s.fit == f && slices.EqualFunc(s.window.Y, w.Y, same) && slices.Equal(s.targets, targetsOf(w, req))
}

// run filters the window for every target. Where the fit has no coefficients it estimates them, and reports them pool by pool.
func (s *state) run(ctx context.Context, f *fit, w forecast.Window, req forecast.Request, estimated func(target, coefficients)) error {
	s.fit, s.window, s.targets = nil, w, targetsOf(w, req)
	s.laws = slices.Grow(s.laws[:0], len(s.targets))[:len(s.targets)]
	for k := range s.laws {
		s.laws[k].reset(w, f.pools, s.targets[k])
	}
	var p pool
	for g, members := range f.pools {
		p.load(members, w, req.Workspace)
		for k, aim := range s.targets {
			if err := ctx.Err(); err != nil {
				return err
			}
			run := newFilter(&p, aim, req.Workspace)
			if known, found := f.coefficients[aim]; found {
				run.apply(known[g])
			} else {
				estimated(aim, run.estimate())
			}
			s.laws[k].take(g, run, req.Workspace.Vector(fmt.Sprint("adaptive shocks ", k, g), 2*len(members)*(run.known-aim.horizon)))
		}
	}
	s.fit = f
	return nil
}

// law is the forecast of one target: each series is its location plus its scale times a shock of its pool.
type law struct {
	aim   target
	pools [][]member
	// location and scale are in the data's units, and for the sum where the target has several periods.
	location, scale []float64
	// shocks is indexed by pool, and of by series; that is nil for a constant series.
	shocks []shocks
	of     []*shocks
}

func (l *law) reset(w forecast.Window, pools [][]member, aim target) {
	n := len(w.Y)
	*l = law{
		aim: aim, pools: pools, location: make([]float64, n), scale: make([]float64, n),
		shocks: slices.Grow(l.shocks[:0], len(pools))[:len(pools)], of: make([]*shocks, n),
	}
	for i, y := range w.Y {
		l.location[i] = float64(aim.periods) * y[len(y)-1]
	}
}

// take copies a pool's results out of a filter. memory has room for its shocks twice.
func (l *law) take(g int, f *filter, memory []float64) {
	rows, first, periods := make([][]float64, len(f.members)), l.aim.horizon, float64(l.aim.periods)
	for i, m := range f.members {
		rows[i], memory = memory[:f.known-first], memory[f.known-first:]
		floats.MulTo(rows[i], f.errors[i][first:], f.weights[i][first:f.known])
		l.location[m.series] = periods * (m.centre + m.unit*f.next[i])
		l.scale[m.series] = periods * m.unit / f.weights[i][len(f.weights[i])-1]
		l.of[m.series] = &l.shocks[g]
	}
	l.shocks[g].pool(rows, memory)
}

// CDF is the chance of an outcome below y.
func (l *law) CDF(series int, y float64) float64 {
	switch {
	case l.of[series] != nil:
		return l.of[series].cdf((y - l.location[series]) / l.scale[series])
	case y > l.location[series]:
		return 1
	default:
		return 0
	}
}

// Quantile inverts the CDF.
func (l *law) Quantile(series int, p float64) float64 {
	if l.of[series] == nil {
		return l.location[series]
	}
	return l.location[series] + l.scale[series]*l.of[series].quantile(p)
}
