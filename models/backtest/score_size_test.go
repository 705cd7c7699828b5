package backtest

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"downside/internal/testkit"
	"downside/models/internal/random"
	"downside/models/panel"
	"downside/models/risk"
)

var sizeRuns = flag.Int("size-runs", 1000, "simulated backtests for each design of the size and power study")

// world is a Gaussian economy whose forecasts are right unless it has a fault.
type world struct {
	forecasts, horizon, series int
	level                      float64
	// carry is how much of a shock is left after each period: 1 for a sum over the horizon.
	carry float64
	// correlation is that between series.
	correlation float64
	// narrow is the share by which the forecast understates the deviation.
	narrow float64
	// spells makes the true deviation swing slowly while the forecast stands still.
	spells bool
}

func (w world) track(stream *random.Stream) Track {
	t := Track{Measure: risk.Measure{Kind: risk.Marginal, Level: w.level}, Horizon: w.horizon}
	common := make([]float64, w.forecasts+w.horizon)
	stream.Normals(common)
	weights, variance := make([]float64, w.horizon), 0.0
	for j := range weights {
		weights[j] = math.Pow(w.carry, float64(j))
		variance += weights[j] * weights[j]
	}
	deviation, z := math.Sqrt(variance)*(1-w.narrow), distuv.UnitNormal.Quantile(w.level)
	for origin := range w.forecasts {
		t.Origins = append(t.Origins, origin)
	}
	for range max(w.series, 1) {
		shocks := make([]float64, len(common))
		for row := range shocks {
			shocks[row] = math.Sqrt(w.correlation)*common[row] + math.Sqrt(1-w.correlation)*stream.Normal()
			if w.spells {
				shocks[row] *= []float64{0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 3}[row/20%7]
			}
		}
		actual := make([]float64, w.forecasts)
		for origin := range actual {
			for j, weight := range weights {
				actual[origin] += weight * shocks[origin+w.horizon-j]
			}
		}
		constant := func(value float64) []float64 { return slices.Repeat([]float64{value}, w.forecasts) }
		t.Actual, t.Value = append(t.Actual, actual), append(t.Value, constant(z*deviation))
		t.Shortfall = append(t.Shortfall, constant(-deviation*distuv.UnitNormal.Prob(z)/w.level))
	}
	return t
}

func scorerFor(t Track, settings Scoring) *scorer {
	data := panel.Panel{Values: t.Actual}
	for i := range t.Actual {
		data.Names = append(data.Names, fmt.Sprint("S", i+1))
	}
	return newScorer(settings, data)
}

// rejections gives the share of backtests in which each test rejects at 5%, by its asymptotic
// p-value and, under "key exact", by its exact one.
func (w world) rejections(t *testing.T, runs int) map[string]float64 {
	stream, rates := random.New(1), map[string]float64{}
	var judge *scorer
	for run := range runs {
		track := w.track(stream)
		if run%200 == 0 { // fresh null distributions, so that the rates do not rest on one simulation of them
			judge = scorerFor(track, Scoring{Seed: fmt.Sprint(run)})
		}
		for _, test := range judge.scoreTrack(track)[0].Tests {
			if test.Reason == "" {
				rates[test.Key] += indicator(test.PValue <= Significance) / float64(runs)
			}
			if test.Exact > 0 {
				rates[test.Key+" exact"] += indicator(test.Exact <= Significance) / float64(runs)
			}
		}
	}
	report := fmt.Sprintf("%+v", w)
	for _, key := range slices.Sorted(maps.Keys(rates)) {
		report += fmt.Sprintf("\n%s %.1f%%", key, 100*rates[key])
	}
	t.Log(report)
	return rates
}

func indicator(event bool) float64 {
	if event {
		return 1
	}
	return 0
}

// With 1,000 runs a rate of 5% has a standard error of 0.7 points.
func TestTrueModelsAreRejectedNearTheNominalRate(t *testing.T) {
	testkit.Long(t)
	for _, w := range []world{
		{forecasts: 1000, horizon: 1, level: 0.05},
		{forecasts: 1000, horizon: 4, level: 0.05},
		{forecasts: 1000, horizon: 4, level: 0.05, carry: 1},
	} {
		for key, rate := range w.rejections(t, *sizeRuns) {
			ceiling := 0.08
			if key == TestIndependence { // χ² is a poor guide with 2.5 pairs of hits expected
				ceiling = 0.11
			}
			if rate < 0.02 || rate > ceiling {
				t.Errorf("%+v: %s rejects %.1f%% of true models", w, key, 100*rate)
			}
		}
	}
}

// With a handful of hits the statistics take few values, so a test may be cautious, but must not be rash.
func TestShortBacktestsDoNotOverReject(t *testing.T) {
	testkit.Long(t)
	for _, w := range []world{
		{forecasts: 132, horizon: 1, level: 0.05},
		{forecasts: 132, horizon: 4, level: 0.05},
		{forecasts: 132, horizon: 4, level: 0.05, carry: 1},
		{forecasts: 132, horizon: 1, level: 0.05, series: 6, correlation: 0.5},
		{forecasts: 132, horizon: 4, level: 0.05, series: 6, correlation: 0.5, carry: 1},
	} {
		for key, rate := range w.rejections(t, *sizeRuns) {
			ceiling := 0.08
			if slices.Contains([]string{TestKupiecT, TestDQHits, TestDQOutcomes}, key) { // known to be rash on so few
				ceiling = 0.13
			}
			if rate > ceiling {
				t.Errorf("%+v: %s rejects %.1f%% of true models", w, key, 100*rate)
			}
		}
	}
}

func TestFalseModelsAreRejected(t *testing.T) {
	for _, horizon := range []int{1, 4} {
		narrow := world{forecasts: 1000, horizon: horizon, level: 0.05, carry: 1, narrow: 0.25}
		for key, rate := range narrow.rejections(t, *sizeRuns/10) {
			if !strings.HasPrefix(key, TestIndependence) && rate < 0.9 { // these hits are too many, but independent
				t.Errorf("h = %d: %s rejects only %.0f%% of models that are too narrow", horizon, key, 100*rate)
			}
		}
		rates := world{forecasts: 1000, horizon: horizon, level: 0.05, carry: 1, spells: true}.rejections(t, *sizeRuns/10)
		for _, key := range []string{TestIndependence, TestChristoffersen, TestDQHits, TestDynamicBinary} {
			if rates[key] < 0.6 {
				t.Errorf("h = %d: %s rejects only %.0f%% of models that miss volatile spells", horizon, key, 100*rates[key])
			}
		}
	}
}

func TestComparisonsOfEqualAndUnequalModels(t *testing.T) {
	testkit.Long(t)
	for _, w := range []world{{forecasts: 132, horizon: 1}, {forecasts: 132, horizon: 4}, {forecasts: 1000, horizon: 1}, {forecasts: 1000, horizon: 4}} {
		w.level, w.carry = 0.05, 1
		stream, runs := random.New(2), *sizeRuns/4
		var size, power, wronglyOut, rightlyOut float64
		for range runs {
			truth := w.track(stream)
			// Each model's thresholds have errors of their own, which last as long as the horizon.
			noisy := func(noise float64) Record {
				track := truth
				track.Value = [][]float64{floats.AddScaledTo(make([]float64, w.forecasts), truth.Value[0], noise, w.track(stream).Actual[0])}
				return Record{Tracks: []Track{track}}
			}
			judge, records := scorerFor(truth, Scoring{}), []Record{noisy(0.3), noisy(0.3), noisy(1.2)}
			equal, all := judge.compare(records[:2], 0), judge.compare(records, 0)
			size += indicator(all.Differences[0][1].PValue <= Significance) / float64(runs)
			power += indicator(all.Differences[0][2].PValue <= Significance) / float64(runs)
			wronglyOut += indicator(!equal.InSet(0) || !equal.InSet(1)) / float64(runs)
			rightlyOut += indicator(!all.InSet(2)) / float64(runs)
		}
		report := fmt.Sprintf("%d forecasts, h = %d: difference size %.3f, power %.3f; confidence set size %.3f, power %.3f",
			w.forecasts, w.horizon, size, power, wronglyOut, rightlyOut)
		t.Log(report)
		if size < 0.01 || size > 0.09 || wronglyOut < 0.04 || wronglyOut > 0.16 || (w.forecasts == 1000 && min(power, rightlyOut) < 0.95) {
			t.Error(report)
		}
	}
}
