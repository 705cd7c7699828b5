package univariate

import (
	"context"
	"math"
	"slices"
	"testing"

	"downside/internal/testkit"
	"downside/models/forecast"
	"downside/models/internal/order"
	"downside/models/internal/random"
	"downside/models/internal/trial"
	"downside/models/risk"
)

// plain forecasts the window's quantile times a factor.
type plain struct {
	standardise bool
	factor      float64
}

func (plain) MinRows(int) int          { return 1 }
func (plain) Name() string             { return "Plain" }
func (plain) Refuses(int, bool) string { return "" }

func (p plain) Fit(ctx context.Context, w forecast.Window, req forecast.Request, previous forecast.Fit) (forecast.Fit, error) {
	return Fit(ctx, p, p.standardise, w, req, previous)
}

func (p plain) Estimate(Series, *float64) (float64, forecast.Note) { return p.factor, forecast.Note{} }

func (plain) Predict(s Series, factor float64) func(int, int) float64 {
	q := order.Quantile(slices.Clone(s.X), s.Level)
	return func(int, int) float64 { return factor * q }
}

func (plain) Describe(Series, float64) ([]forecast.Param, []forecast.Curve) { return nil, nil }

func TestEachMeasureGetsItsOwnSeriesAndTail(t *testing.T) {
	w := trial.Window(testkit.Growth(1, 3, 200), 200)
	weights := []float64{1, -0.5, 0.5}
	measures := []risk.Measure{
		{Kind: risk.MVaR, Level: 0.1, Direction: []float64{-1, 0, 2}},
		{Kind: risk.Portfolio, Level: 0.05, Portfolio: 1, Weights: weights},
		{Kind: risk.Portfolio, Level: 0.05, Portfolio: 1, Weights: weights, Short: true},
		{Kind: risk.Bonferroni, Level: 0.05},
		trial.Marginal(0.05),
	}
	want := new(risk.Meter).Measure(measures, risk.Draws{Y: w.Y}).Thresholds
	got := trial.Thresholds(t, plain{factor: 1}, w, trial.Request([]int{1}, append(measures, risk.Measure{Kind: risk.Joint, Level: 0.05})...))[0]
	for k, m := range measures {
		for column, value := range want[k].Value {
			testkit.Near(t, string(m.Kind), got[k].Value[column], value, 1e-12)
		}
	}
	if joint := got[len(measures)]; joint.Value != nil || joint.Reason == "" {
		t.Errorf("joint = %+v, want a reason", joint)
	}
}

func TestCrossedThresholdsAreSorted(t *testing.T) {
	w := trial.Window(testkit.Growth(1, 1, 200), 200)
	got := trial.Thresholds(t, plain{factor: -1}, w, trial.Request([]int{1}, trial.Marginal(0.1), trial.Marginal(0.01)))[0]
	if got[0].Value[0] <= got[1].Value[0] {
		t.Errorf("10%%: %v, 1%%: %v", got[0].Value, got[1].Value)
	}
}

func TestAConstantSeriesIsNotedAndMayStartToMove(t *testing.T) {
	p := testkit.Growth(1, 2, 200)
	copy(p.Values[1], slices.Repeat([]float64{2}, 100))
	req := trial.Request([]int{1}, trial.Marginal(0.05))
	fit := trial.Fit(t, plain{standardise: true, factor: 1}, trial.Window(p, 100), req, nil)
	if !slices.ContainsFunc(fit.Notes(), func(n forecast.Note) bool { return n.Series == "S2" }) {
		t.Errorf("notes = %v", fit.Notes())
	}
	testkit.Near(t, "while flat", trial.Apply(t, fit, trial.Window(p, 100), req)[0][0].Value[1], 2, 0)
	testkit.Near(t, "later", trial.Apply(t, fit, trial.Window(p, 200), req)[0][0].Value[1], order.Quantile(slices.Clone(p.Values[1]), 0.05), 1e-12)
}

func TestStandardisingRecoversTheConditionalQuantile(t *testing.T) {
	stream, variance := random.New(1), 1.0
	var x []float64
	for len(x) < 20000 || variance < 3 {
		shock := math.Sqrt(variance) * stream.Normal()
		x, variance = append(x, 0.5+shock), 0.05+0.1*shock*shock+0.85*variance
	}
	got := trial.Thresholds(t, plain{standardise: true, factor: 1}, trial.Single(x), trial.Request([]int{1, 200}, trial.Marginal(0.05)))
	testkit.Relative(t, "next period", got[0][0].Value[0], 0.5-1.645*math.Sqrt(variance), 0.07)
	testkit.Relative(t, "long run", got[1][0].Value[0], 0.5-1.645, 0.07)
}
