package adaptive

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/order"
	"downside/models/internal/report"
)

// The constants of the method. They were chosen on the OECD's quarterly growth rates, 1961 to 2016.
const (
	clip       = 3
	levelDecay = 0.98
	fastDecay  = 0.6
	slowDecay  = 0.93
	// startRows is the number of values whose mean starts a moving average.
	startRows = 20
)

// pool is a set of series that share coefficients and errors. Its matrices are indexed by member, then by row.
type pool struct {
	members []member
	// x is the data in robust units, level the slow average of its clipped values, and gap their distance from it.
	x, level, gap [][]float64
	// common is the mean gap.
	common []float64
}

// member is a series with the centre and unit that turn it into x.
type member struct {
	series       int
	centre, unit float64
}

// group sorts the series into pools. One that mostly stays at a single value gets a pool of its own, since its
// errors of zero would thin the tails of the others. A constant one gets none.
func group(w forecast.Window, space *forecast.Workspace) (pools [][]member, notes []forecast.Note) {
	var regular []member
	scratch := space.Vector("adaptive median", w.Rows())
	for i, y := range w.Y {
		copy(scratch, y)
		centre := order.Quantile(scratch, 0.5)
		for t, value := range y {
			scratch[t] = math.Abs(value - centre)
		}
		meanGap := floats.Sum(scratch) / float64(len(y))
		switch medianGap := order.Quantile(scratch, 0.5); {
		case meanGap == 0:
			notes = append(notes, report.Constant(w.Names[i]))
		case medianGap <= 1e-9*meanGap:
			pools = append(pools, []member{{i, centre, math.Sqrt(math.Pi/2) * meanGap}})
			notes = append(notes, forecast.Note{Series: w.Names[i], Text: "most of its values are equal (its median absolute deviation is zero), " +
				"so it is fitted apart from the other series and its thresholds are rough; consider leaving it out"})
		default:
			regular = append(regular, member{i, centre, 1.4826 * medianGap})
		}
	}
	if regular != nil {
		pools = slices.Insert(pools, 0, regular)
	}
	return pools, notes
}

// load fills the pool from a window.
func (p *pool) load(members []member, w forecast.Window, space *forecast.Workspace) {
	n, rows := len(members), w.Rows()
	all := space.Matrix("adaptive pool", 3*n+1, rows)
	*p = pool{members: members, x: all[:n], level: all[n : 2*n], gap: all[2*n : 3*n], common: all[3*n]}
	clear(p.common)
	for i, m := range members {
		x, levels, gaps := p.x[i][:rows], p.level[i][:rows], p.gap[i][:rows]
		for t, value := range w.Y[m.series][:rows] {
			x[t] = (value - m.centre) / m.unit
			gaps[t] = x[t]
			if math.Abs(x[t]) > clip {
				gaps[t] = math.Copysign(clip, x[t])
			}
		}
		level := startOf(gaps)
		for t, clipped := range gaps {
			level = levelDecay*level + (1-levelDecay)*clipped
			levels[t], gaps[t] = level, clipped-level
		}
		floats.AddScaled(p.common, 1/float64(n), gaps)
	}
}

func startOf(x []float64) float64 {
	first := x[:min(len(x), startRows)]
	sum := 0.0
	for _, value := range first {
		sum += value
	}
	return sum / float64(len(first))
}

// target is what is forecast: the mean over the given number of periods that end at the horizon.
type target struct{ horizon, periods int }

// outcomes returns a member's target for each origin from row 1 on that has one: as it is, and clipped less the origin's level.
func (p *pool) outcomes(i int, aim target, plain, clippedGap []float64) {
	origins := len(plain)
	for back := range aim.periods {
		first := 1 + aim.horizon - back
		x, level, gap := p.x[i][first:][:origins], p.level[i][first:][:origins], p.gap[i][first:][:origins]
		if back == 0 {
			copy(plain, x)
			floats.AddTo(clippedGap, level, gap)
			continue
		}
		floats.Add(plain, x)
		floats.Add(clippedGap, level)
		floats.Add(clippedGap, gap)
	}
	if aim.periods > 1 {
		floats.Scale(1/float64(aim.periods), plain)
		floats.Scale(1/float64(aim.periods), clippedGap)
	}
	floats.Sub(clippedGap, p.level[i][1:][:origins])
}
