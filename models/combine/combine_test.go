package combine

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"downside/internal/testkit"
	"downside/models/backtest"
	"downside/models/forecast"
	"downside/models/risk"
)

// normal is a member that always forecasts one series by a normal law, at horizons 1 and 4, from three origins.
func normal(name string, mean, deviation float64) Member {
	law, m := distuv.Normal{Mu: mean, Sigma: deviation}, Member{Name: name}
	value, shortfall := law.Quantile(0.05), mean-2.0627*deviation
	grid := make([]float64, backtest.GridSize)
	for k := range grid {
		grid[k] = law.Quantile(backtest.GridLevel(k))
	}
	for _, horizon := range []int{1, 4} {
		m.Tracks = append(m.Tracks, backtest.Track{
			Measure: risk.Measure{Kind: risk.Marginal, Level: 0.05}, Horizon: horizon, Origins: []int{7, 8, 9},
			Value: [][]float64{{value, value, value}}, Shortfall: [][]float64{{shortfall, shortfall, shortfall}}, Actual: [][]float64{{1, 2, 3}},
		})
		m.Outlook = append(m.Outlook, backtest.Outlook{
			Horizon: horizon, Thresholds: []risk.Threshold{{Value: []float64{value}, Shortfall: []float64{shortfall}}},
			Bonferroni: [][]float64{nil}, Quantiles: [][]float64{grid}, Fall: []float64{law.CDF(0)}, Sample: [][]float64{{9, -9, 1, 2, 0}},
		})
	}
	return m
}

func same(t *testing.T, got backtest.Record, h int, want Member) {
	t.Helper()
	testkit.Near(t, "past threshold", got.Tracks[h].Value[0][1], want.Tracks[h].Value[0][1], 1e-12)
	testkit.Near(t, "past shortfall", got.Tracks[h].Shortfall[0][1], want.Tracks[h].Shortfall[0][1], 1e-12)
	testkit.Near(t, "outlook", got.Outlook[h].Thresholds[0].Value[0], want.Outlook[h].Thresholds[0].Value[0], 1e-12)
	testkit.Near(t, "quantile", got.Outlook[h].Quantiles[0][30], want.Outlook[h].Quantiles[0][30], 1e-12)
	testkit.Near(t, "chance of a fall", got.Outlook[h].Fall[0], want.Outlook[h].Fall[0], 3e-4) // straight lines between levels 0.005 apart
	testkit.Near(t, "the second-highest of five draws", got.Outlook[h].Sample[0][3], want.Outlook[h].Quantiles[0][139], 1e-9)
}

// The mean of normal quantiles is the normal law with the mean location and the mean deviation.
func TestCombinesQuantiles(t *testing.T) {
	members := []Member{normal("A", 4, 4), normal("B", 0, 1), normal("C", 2, 1)}
	same(t, Records(members, Equal), 0, normal("", 2, 2))
	fading := Records(members, Fading)
	same(t, fading, 0, normal("", 1, 1))
	same(t, fading, 1, normal("", 3.25, 3.25))
	same(t, Records(members[:1], Fading), 0, members[0])
	members[1].NextOnly = true
	same(t, Records(members, Fading), 0, normal("", 1, 1))
	same(t, Records(members, Fading), 1, normal("", 3.5, 3.25))
	same(t, Records(members, Equal), 1, normal("", 3, 2.5))
}

func TestOthersShareTheWeightOfAMemberWithoutAForecast(t *testing.T) {
	whole, partial := normal("A", 2, 1), normal("B", 0, 3)
	partial.Tracks[0].Value[0][0], partial.Notes = math.NaN(), []forecast.Note{{Series: "X", Text: "it is odd"}}
	partial.Tracks[1].Value, partial.Tracks[1].Shortfall, partial.Tracks[1].Reason = [][]float64{{math.NaN(), math.NaN(), math.NaN()}}, nil, "too far"
	partial.Outlook[1] = backtest.Outlook{Horizon: 4, Thresholds: []risk.Threshold{{Reason: "too far"}}, Bonferroni: [][]float64{nil}}
	got := Records([]Member{partial, whole}, Equal)
	testkit.Near(t, "a failed origin", got.Tracks[0].Value[0][0], whole.Tracks[0].Value[0][0], 0)
	same(t, got, 0, normal("", 1, 2))
	same(t, got, 1, whole)
	if len(got.Notes) != 2 || got.Notes[0].Series != "X" || !strings.Contains(got.Notes[1].Text, `"B" is left out`) {
		t.Errorf("notes = %v", got.Notes)
	}
	alone := Records([]Member{partial}, Equal)
	if alone.Tracks[1].Reason != "too far" || alone.Outlook[1].Thresholds[0].Reason != "too far" || alone.Outlook[1].Quantiles != nil {
		t.Errorf("with no forecast at all: %+v, %+v", alone.Tracks[1], alone.Outlook[1])
	}
}
