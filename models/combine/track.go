package combine

import (
	"math"
	"slices"

	"downside/internal/list"
	"downside/models/backtest"
)

// tracks combines one measure at one horizon. It has no PIT, which the members' own do not determine.
func tracks(members []backtest.Track, weights []float64) backtest.Track {
	t := backtest.Track{Measure: members[0].Measure, Horizon: members[0].Horizon, Origins: members[0].Origins}
	byOrigin := make([][]float64, len(t.Origins))
	for o := range byOrigin {
		byOrigin[o] = shares(weights, func(k int) bool { return !math.IsNaN(members[k].Value[0][o]) })
	}
	t.Value, _ = matrix(members, byOrigin, func(t backtest.Track) [][]float64 { return t.Value })
	if !slices.ContainsFunc(members, func(t backtest.Track) bool { return t.Reason == "" }) {
		t.Reason = members[0].Reason
	}
	optional := func(part func(backtest.Track) [][]float64) [][]float64 {
		if values, given := matrix(members, byOrigin, part); given {
			return values
		}
		return nil
	}
	t.Shortfall = optional(func(t backtest.Track) [][]float64 { return t.Shortfall })
	t.Mean = optional(func(t backtest.Track) [][]float64 { return t.Mean })
	t.Deviation = optional(func(t backtest.Track) [][]float64 { return t.Deviation })
	t.Actual = outcomes(members)
	return t
}

// matrix averages one part of the tracks, with shares for each origin, and reports whether any of it exists.
func matrix(members []backtest.Track, shares [][]float64, part func(backtest.Track) [][]float64) (result [][]float64, given bool) {
	parts := list.Map(members, part)
	for column := range members[0].Value {
		values := slices.Repeat([]float64{math.NaN()}, len(shares))
		for o := range values {
			values[o] = cell(parts, shares[o], column, o)
			given = given || !math.IsNaN(values[o])
		}
		result = append(result, values)
	}
	return result, given
}

// cell is mean for one number.
func cell(parts [][][]float64, shares []float64, column, origin int) float64 {
	first, result, started := 0.0, math.NaN(), false
	for k, share := range shares {
		switch {
		case share == 0:
		case parts[k] == nil:
			return math.NaN()
		case !started:
			first, result, started = parts[k][column][origin], parts[k][column][origin], true
		default:
			result += share * (parts[k][column][origin] - first)
		}
	}
	return result
}

// outcomes are the same for all members, except that one whose forecast failed lacks that origin's portfolio or projection.
func outcomes(members []backtest.Track) [][]float64 {
	if members[0].Measure.BySeries() {
		return members[0].Actual
	}
	actual := slices.Clone(members[0].Actual[0])
	for _, m := range members[1:] {
		for o, value := range m.Actual[0] {
			if math.IsNaN(actual[o]) {
				actual[o] = value
			}
		}
	}
	return [][]float64{actual}
}
