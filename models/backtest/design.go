package backtest

import (
	"slices"

	"downside/models/forecast"
	"downside/models/internal/random"
	"downside/models/panel"
	"downside/models/risk"
)

// Design says what is forecast, and from which origins.
type Design struct {
	Data    panel.Panel
	Drivers []panel.Driver
	// Ignored marks rows that no model sees. It may be nil.
	Ignored  []bool
	Measures []risk.Measure
	// Horizons ascend.
	Horizons []int
	// FirstOrigin is a row counted from 0. At the last row or past it there is an outlook and no backtest.
	FirstOrigin int
	// Window is the number of rows that a model sees; 0 is all up to the origin.
	Window int
	// Step is the number of rows between origins, and RefitEvery the number of origins between fits. Both are at least 1.
	Step, RefitEvery int
	Paths            int
	Seed             uint64
}

// Entry is a model to be run.
type Entry struct {
	// Name is used in errors only.
	Name  string
	Model forecast.Model
	// Settings spells out all that defines the model, and keys the cache. Stream keys the random streams.
	Settings, Stream string
}

// Origins lists the rows from which the backtest forecasts.
func (d Design) Origins() []int {
	var origins []int
	for row := d.FirstOrigin; row < d.Data.Rows()-1; row += d.Step {
		origins = append(origins, row)
	}
	return origins
}

// plan is a design made ready to run.
type plan struct {
	Design
	origins []int
	// visible is the data without its ignored rows, and seen[row] the number of its rows up to that row of the data.
	visible forecast.Window
	seen    []int
}

func newPlan(d Design) *plan {
	p := &plan{Design: d, origins: d.Origins(), seen: make([]int, d.Data.Rows())}
	count := 0
	for row := range p.seen {
		if !p.ignored(row) {
			count++
		}
		p.seen[row] = count
	}
	p.visible = mapColumns(forecast.Window{Names: d.Data.Names, Y: d.Data.Values, Drivers: d.Drivers, Frequency: d.Data.Frequency},
		func(column []float64) []float64 {
			kept := make([]float64, 0, count)
			for row, value := range column {
				if !p.ignored(row) {
					kept = append(kept, value)
				}
			}
			return kept
		})
	return p
}

func (d Design) ignored(row int) bool { return d.Ignored != nil && d.Ignored[row] }

// mapColumns applies one change to every series and driver.
func mapColumns(w forecast.Window, change func([]float64) []float64) forecast.Window {
	all := func(columns [][]float64) [][]float64 {
		changed := make([][]float64, len(columns))
		for i, column := range columns {
			changed[i] = change(column)
		}
		return changed
	}
	w.Y, w.Drivers = all(w.Y), slices.Clone(w.Drivers)
	for k := range w.Drivers {
		w.Drivers[k].Values = all(w.Drivers[k].Values)
	}
	return w
}

// window is a view that ends at the origin and cannot be grown, so that no model can look ahead.
func (p *plan) window(origin int) forecast.Window {
	from, to := 0, p.seen[origin]
	if p.Window > 0 {
		from = max(0, to-p.Window)
	}
	return mapColumns(p.visible, func(column []float64) []float64 { return column[from:to:to] })
}

// question is a window with what is asked of it.
type question struct {
	window  forecast.Window
	request forecast.Request
	origin  int
}

func (p *plan) ask(origin int) question {
	w := p.window(origin)
	return question{window: w, origin: origin, request: forecast.Request{
		Horizons: p.Horizons, Measures: risk.Resolve(p.Measures, w.Y), Paths: p.Paths, Workers: 1,
	}}
}

// to addresses a question to one model. The random key holds the origin's date, not its row,
// so that it survives a change in where the data begin.
func (p *plan) to(entry Entry, q question) question {
	moment := int64(p.Data.Offset + q.origin)
	if p.Data.Dated() {
		moment = p.Data.Dates[q.origin].Unix()
	}
	q.request.Key = random.Sub(random.Key(p.Seed, entry.Stream), uint64(moment))
	return q
}

// A run is consecutive origins, by their indices, that one core works through. Its first fit starts cold and
// each later one from the one before. Runs are fixed by the rows alone, so cores and newer data change nothing.
type run struct{ from, to int }

const (
	originsInRun = 8
	// Between refits that lie further apart than this, a second run repeats the fit so that the work can be shared.
	longestRun = 128
)

func (p *plan) runs() []run {
	span := max(1, originsInRun/p.RefitEvery) * p.RefitEvery * p.Step
	var runs []run
	for o, row := range p.origins {
		sinceRefit := o % p.RefitEvery
		if o == 0 || (sinceRefit == 0 && row/span != p.origins[o-p.RefitEvery]/span) || (sinceRefit > 0 && sinceRefit%longestRun == 0) {
			runs = append(runs, run{from: o})
		}
		runs[len(runs)-1].to = o + 1
	}
	return runs
}
