package univariate

import (
	"downside/models/forecast"
	"downside/models/panel"
)

// Series is what a method sees. Its threshold always lies in the lower tail: a short position arrives negated.
type Series struct {
	// X is not constant. It is standardised if the model asks for that.
	X     []float64
	Level float64
	// Additive says that the series of sums is the sum of the series. A projection is not additive.
	Additive  bool
	Frequency panel.Frequency
	Workspace *forecast.Workspace

	source *source
	// volatility is nil unless X is standardised.
	volatility []float64
}

// view shows a source and a level to a method. It is valid until the next view.
func view(s *source, level float64, scale standardised, w forecast.Window, space *forecast.Workspace) Series {
	x := s.values
	if scale.volatility != nil || s.sign < 0 {
		x = space.Vector("univariate view", len(x))
		for row, value := range s.values {
			if scale.volatility != nil {
				value = (value - scale.Mean.Mu) / scale.volatility[row]
			}
			x[row] = s.sign * value
		}
	}
	return Series{
		X: x, Level: level, Additive: !s.projected, Frequency: w.Frequency, Workspace: space,
		source: s, volatility: scale.volatility,
	}
}

// Sums is the series as it would be if observed once in k periods, in blocks that do not overlap and end at the origin.
// A projection is that of the panel's sums, as its outcome will be. The result is valid until the next call.
func (s Series) Sums(k int) []float64 {
	sums := s.Workspace.Vector("univariate sums", len(s.X)/k)
	if s.Additive {
		addBlocks(sums, s.X, k, nil)
		return sums
	}
	parts := s.Workspace.Matrix("univariate parts", len(s.source.parts), len(sums))
	for i, part := range s.source.parts {
		addBlocks(parts[i], part, k, s.volatility)
	}
	s.source.project(sums, parts)
	for i := range sums {
		sums[i] *= s.source.sign
	}
	return sums
}

func addBlocks(dst, x []float64, k int, divisors []float64) {
	row := len(x) - k*len(dst)
	for block := range dst {
		sum := 0.0
		for end := row + k; row < end; row++ {
			if divisors != nil {
				sum += x[row] / divisors[row]
			} else {
				sum += x[row]
			}
		}
		dst[block] = sum
	}
}
