package univariate

import (
	"fmt"
	"slices"

	"downside/models/forecast"
	"downside/models/risk"
)

// source is one series that measures ask about: a column of the panel, a portfolio, or a projection.
type source struct {
	name string
	// projected marks the projection of a multidimensional VaR, which is not linear in the panel.
	projected bool
	values    []float64
	// parts are the series that project makes the source from.
	parts   [][]float64
	project func(dst []float64, parts [][]float64)
	asks    []ask
}

// ask is one threshold that is wanted of a source.
type ask struct {
	measure, column int
	tail            tail
	summed          bool
}

// tail is a level, on the low side of a source or, for a short position, on the high side.
type tail struct {
	level float64
	short bool
}

func (t tail) sign() float64 {
	if t.short {
		return -1
	}
	return 1
}

func (t tail) String() string {
	if t.short {
		return fmt.Sprintf("%.4g%% short", 100*t.level)
	}
	return fmt.Sprintf("%.4g%%", 100*t.level)
}

// tails lists the source's distinct tails in the order first asked.
func (s *source) tails() []tail {
	var tails []tail
	for _, a := range s.asks {
		if !slices.Contains(tails, a.tail) {
			tails = append(tails, a.tail)
		}
	}
	return tails
}

func (s *source) flat() bool {
	return !slices.ContainsFunc(s.values, func(v float64) bool { return v != s.values[0] })
}

// sourcesOf gathers the measures by the series that they ask about: the panel's columns first, if any are asked for.
func sourcesOf(w forecast.Window, req forecast.Request) []*source {
	var columns, others []*source
	for index, m := range req.Measures {
		switch {
		case m.Kind == risk.Joint:
		case m.BySeries():
			if columns == nil {
				columns = columnsOf(w)
			}
			level := m.Level
			if m.Kind == risk.Bonferroni {
				level /= float64(len(columns))
			}
			for i, s := range columns {
				s.asks = append(s.asks, ask{index, i, tail{level: level}, m.Summed})
			}
		default:
			at := slices.IndexFunc(others, func(s *source) bool { return sameSeries(req.Measures[s.asks[0].measure], m) })
			if at < 0 {
				at, others = len(others), append(others, projectionOf(w, m, req.Workspace, len(others)))
			}
			others[at].asks = append(others[at].asks, ask{index, 0, tail{m.Level, m.Short}, m.Summed})
		}
	}
	return append(columns, others...)
}

func sameSeries(a, b risk.Measure) bool {
	return a.Kind == b.Kind && a.Portfolio == b.Portfolio && slices.Equal(a.Weights, b.Weights) && slices.Equal(a.Direction, b.Direction)
}

func columnsOf(w forecast.Window) []*source {
	columns := make([]*source, len(w.Y))
	for i, y := range w.Y {
		columns[i] = &source{name: w.Names[i], values: y, parts: w.Y[i : i+1], project: func(dst []float64, parts [][]float64) { copy(dst, parts[0]) }}
	}
	return columns
}

func projectionOf(w forecast.Window, m risk.Measure, space *forecast.Workspace, number int) *source {
	s := &source{name: "mvar", projected: m.Kind == risk.MVaR, parts: w.Y, project: m.Project}
	if m.Kind == risk.Portfolio {
		s.name = fmt.Sprintf("portfolio %d", m.Portfolio)
	}
	s.values = space.Vector(fmt.Sprint("univariate source ", number), w.Rows())
	m.Project(s.values, w.Y)
	return s
}
