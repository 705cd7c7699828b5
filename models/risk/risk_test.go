package risk

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"downside/internal/testkit"
	"downside/models/internal/order"
	"downside/models/internal/random"
)

func plainTail(x []float64, p float64) (value, shortfall float64) {
	sorted := slices.Sorted(slices.Values(x))
	return order.Sorted(sorted, p), stat.Mean(sorted[:int(p*float64(len(x)-1))+1], nil)
}

// plain answers a measure by its definition, with sorting.
func plain(m Measure, y [][]float64) (values, shortfalls []float64) {
	n, reduced := len(y), make([]float64, len(y[0]))
	means, deviations := make([]float64, n), make([]float64, n)
	for i := range y {
		means[i], deviations[i] = stat.MeanStdDev(y[i], nil)
	}
	side := map[bool]float64{false: 1, true: -1}[m.Short]
	for s := range reduced {
		z := make([]float64, n)
		for i := range y {
			switch m.Kind {
			case Portfolio:
				reduced[s] += side * m.Weights[i] * y[i][s]
			case MVaR:
				z[i] = y[i][s] / m.Direction[i]
			default:
				z[i] = (y[i][s] - means[i]) / deviations[i]
			}
		}
		if slices.Sort(z); m.Kind == MVaR {
			reduced[s] = -z[0]
		} else if m.Kind == Joint {
			reduced[s] = z[m.Needed(n)-1]
		}
	}
	d, beyond := plainTail(reduced, m.Level)
	if !m.BySeries() {
		return []float64{side * d}, []float64{side * beyond}
	}
	for i := range y {
		switch value, shortfall := plainTail(y[i], m.Level); m.Kind {
		case Marginal:
			values, shortfalls = append(values, value), append(shortfalls, shortfall)
		case Bonferroni:
			value, _ = plainTail(y[i], m.Level/float64(n))
			values = append(values, value)
		default:
			values = append(values, means[i]+d*deviations[i])
		}
	}
	return values, shortfalls
}

func TestMeterAgainstTheDefinitions(t *testing.T) {
	var meter Meter
	rapid.Check(t, func(t *rapid.T) {
		n, paths := rapid.IntRange(1, 6).Draw(t, "series"), rapid.SampledFrom([]int{20, 333, 1500}).Draw(t, "paths")
		stream, y, weights := random.New(rapid.Uint64().Draw(t, "key")), make([][]float64, n), make([]float64, n)
		stream.Normals(weights)
		for i := range y {
			y[i] = make([]float64, paths)
			stream.Normals(y[i])
			switch rapid.IntRange(0, 3).Draw(t, "shape") {
			case 0: // the first draws then say nothing about the rest
				slices.Sort(y[i])
			case 1:
				for s := range y[i] {
					y[i][s] = math.Round(2 * y[i][s])
				}
			}
		}
		var measures []Measure
		for _, m := range []Measure{
			{Kind: Marginal},
			{Kind: Bonferroni},
			{Kind: Joint},
			{Kind: Joint, Share: stream.Uniform()},
			{Kind: Portfolio, Weights: weights},
			{Kind: Portfolio, Weights: weights, Short: true},
			{Kind: MVaR, Direction: weights},
		} {
			for _, m.Level = range []float64{0.05, rapid.Float64Range(0.001, 0.5).Draw(t, "level")} {
				measures = append(measures, m)
			}
		}
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9*(1+math.Abs(b)) }
		for k, got := range meter.Measure(measures, Draws{Y: y}).Thresholds {
			values, shortfalls := plain(measures[k], y)
			if !slices.EqualFunc(got.Value, values, near) || !slices.EqualFunc(got.Shortfall, shortfalls, near) {
				t.Fatalf("%+v: got %v and %v, want %v and %v", measures[k], got.Value, got.Shortfall, values, shortfalls)
			}
		}
	})
}

func TestIndependentNormalsHaveClosedForms(t *testing.T) {
	y := make([][]float64, 5)
	for i := range y {
		y[i] = make([]float64, 400000)
		random.New(uint64(i)).Normals(y[i])
	}
	measures := Resolve([]Measure{{Kind: Marginal, Level: 0.05}, {Kind: Joint, Level: 0.05}, {Kind: MVaR, Level: 0.05}}, y)
	f, normal := new(Meter).Measure(measures, Draws{Y: y}), distuv.UnitNormal
	testkit.Near(t, "shortfall", f.Thresholds[0].Shortfall[0], -normal.Prob(normal.Quantile(0.05))/0.05, 0.015)
	testkit.Near(t, "joint", f.Thresholds[1].Value[0], normal.Quantile(1-math.Pow(0.95, 0.2)), 0.015)
	testkit.Near(t, "mvar", f.Thresholds[2].Value[0], normal.Quantile(math.Pow(0.05, 0.2)), 0.015)
	testkit.Near(t, "chance of a fall", f.Distribution.CDF(0, 0), 0.5, 0.003)
}

func TestSharesRoundUpSafely(t *testing.T) {
	for _, c := range [][3]float64{{0.4, 5, 2}, {0.28, 25, 7}, {0.41, 5, 3}, {0, 9, 1}, {1, 9, 9}} {
		if got := (Measure{Share: c[0]}).Needed(int(c[1])); got != int(c[2]) {
			t.Errorf("%g of %g is %d, want %g", c[0], c[1], got, c[2])
		}
	}
}

func TestAConstantSeriesNeverFalls(t *testing.T) {
	got := new(Meter).Measure([]Measure{{Kind: Joint, Level: 0.25}, {Kind: Joint, Level: 0.25, Share: 1}},
		Draws{Y: [][]float64{{1, 2, 3, 4, 5}, {0.1, 0.1, 0.1, 0.1, 0.1}}}).Thresholds
	testkit.Near(t, "the other series' threshold", got[0].Value[0], 2, 1e-12)
	if got[0].Value[1] != 0.1 || got[1].Value != nil || got[1].Reason == "" {
		t.Errorf("got %+v", got)
	}
}
