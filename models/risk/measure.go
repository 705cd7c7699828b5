// Package risk turns draws into thresholds, and outcomes into hits.
package risk

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/internal/vector"
)

// Kind is a family of risk measures.
type Kind string

// The kinds, spelled as in the analysis file.
const (
	Marginal   Kind = "marginal"
	Joint      Kind = "joint"
	Bonferroni Kind = "bonferroni" // the joint region made of marginal thresholds at level/N
	Portfolio  Kind = "portfolio"
	MVaR       Kind = "mvar"
)

// Measure is one question to a forecast.
type Measure struct {
	Kind Kind
	// Level is the chance of a hit: 0.05 for the "95% GaR".
	Level float64
	// Share of the series that must fall for a joint hit; 0 means any one.
	Share float64
	// Portfolio numbers the weights from 1.
	Portfolio int
	Weights   []float64
	Short     bool
	// Summed measures a portfolio or a projection on the sum over the horizon, not on its last period.
	Summed bool
	// Direction of a multidimensional VaR; nil means minus the standard deviations of the window.
	Direction []float64
}

// BySeries reports whether the measure has a threshold for each series. The others have one in all.
func (m Measure) BySeries() bool { return m.Kind != Portfolio && m.Kind != MVaR }

// Region reports whether a hit is an event of the whole panel: enough series below their thresholds.
func (m Measure) Region() bool { return m.Kind == Joint || m.Kind == Bonferroni }

// Columns names the measure's thresholds.
func (m Measure) Columns(series []string) []string {
	switch {
	case m.Kind == MVaR:
		return []string{"mvar"}
	case m.Kind == Portfolio && m.Short:
		return []string{fmt.Sprintf("portfolio %d short", m.Portfolio)}
	case m.Kind == Portfolio:
		return []string{fmt.Sprintf("portfolio %d long", m.Portfolio)}
	default:
		return series
	}
}

// Needed is the number of series that make a joint hit, k = ⌈share·N⌉.
func (m Measure) Needed(series int) int {
	// 0.28·25 is 7.000000000000001 in floating point, and must count as 7.
	return min(series, max(1, int(math.Ceil(m.Share*float64(series)-1e-9))))
}

// Quantile is the probability below the threshold: the level, or its complement for a short position.
func (m Measure) Quantile() float64 {
	if m.Short {
		return 1 - m.Level
	}
	return m.Level
}

// Beyond reports whether an outcome breaches one threshold.
func (m Measure) Beyond(actual, threshold float64) bool {
	switch {
	case m.Short:
		return actual > threshold
	case m.Kind == MVaR:
		return actual <= threshold
	default:
		return actual < threshold
	}
}

// Project writes the single series that a portfolio or multidimensional measure judges:
// w'y, or −v with v the least of y_i/d_i over d_i ≠ 0 (Polanski and Stoja 2017).
// y is indexed by series. The direction must have been resolved.
func (m Measure) Project(dst []float64, y [][]float64) {
	if m.Kind == Portfolio {
		clear(dst)
		for i, weight := range m.Weights {
			floats.AddScaled(dst, weight, y[i][:len(dst)])
		}
		return
	}
	for t := range dst {
		dst[t] = math.Inf(1)
	}
	for i, d := range m.Direction {
		if d != 0 {
			vector.Lower(dst, y[i], 0, 1/d)
		}
	}
	negate(dst)
}

// Threshold answers one measure at one horizon. Each slice has one value for each of the measure's
// columns, or is nil where the model does not give it.
type Threshold struct {
	Value []float64
	// Shortfall is the mean outcome beyond the threshold.
	Shortfall []float64
	// Mean and Deviation are those of the forecast distribution.
	Mean, Deviation []float64
	// Reason says why Value is nil.
	Reason string
}

// Draws are equally likely outcomes for one horizon, indexed by series and then by path.
type Draws struct {
	Y [][]float64
	// Sum is the sum over the horizon. It is nil unless asked for, and where the model has no paths.
	Sum [][]float64
}

// Distribution is the forecast law of each series at one horizon.
type Distribution interface {
	CDF(series int, y float64) float64
	Quantile(series int, p float64) float64
}

// Forecast is what a model says about one horizon. Its slices may be reused for the next one.
type Forecast struct {
	// Thresholds answer the measures, in their order.
	Thresholds []Threshold
	// Distribution is nil for a model that gives single quantiles only.
	Distribution Distribution
	// Draws is indexed by series and path. It is nil for a model without draws.
	Draws [][]float64
}

// Resolve gives each multidimensional measure without a direction minus the standard deviations of the window y.
func Resolve(measures []Measure, y [][]float64) []Measure {
	resolved := slices.Clone(measures)
	var direction []float64
	for k, m := range resolved {
		if m.Kind != MVaR || m.Direction != nil {
			continue
		}
		for _, series := range y[len(direction):] {
			_, deviation := moments(series)
			direction = append(direction, -deviation)
		}
		resolved[k].Direction = direction
	}
	return resolved
}
