package scaling

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"downside/internal/testkit"
	"downside/models/internal/order"
	"downside/models/internal/random"
	"downside/models/internal/trial"
	"downside/models/risk"
)

func summed() risk.Measure {
	return risk.Measure{Kind: risk.Portfolio, Level: 0.05, Portfolio: 1, Weights: []float64{1}, Summed: true}
}

func TestRecoversTheExponentsOfStableLaws(t *testing.T) {
	stream := random.New(1)
	for exponent, draw := range []func() float64{stream.Normal, func() float64 { return stream.Normal() / stream.Normal() }} {
		x := make([]float64, 200000)
		for i := range x {
			x[i] = draw()
		}
		w, req := trial.Single(x), trial.Request([]int{1}, summed())
		got := trial.Fit(t, Model{}, w, req, nil).Describe(t.Context(), w, req).Series[0].Params[0]
		testkit.Near(t, got.Name, got.Value, float64(exponent+1)/2, 0.03) // 1/2 for the normal law and 1 for Cauchy's
	}
}

func TestProjectsTheSumsAndScalesByThePlainFormula(t *testing.T) {
	p := testkit.Growth(2, 3, 1003)
	for _, y := range p.Values {
		floats.AddConst(-0.6, y)
	}
	direction := []float64{-1, -2, -0.5}
	var logLengths, logQuantiles []float64
	for k := 1; k <= 16; k *= 2 {
		var projected []float64
		for end := p.Rows(); end >= k; end -= k {
			v := math.Inf(1)
			for i, y := range p.Values {
				v = min(v, floats.Sum(y[end-k:end])/direction[i])
			}
			projected = append(projected, -v)
		}
		logLengths, logQuantiles = append(logLengths, math.Log(float64(k))), append(logQuantiles, math.Log(-order.Quantile(projected, 0.05)))
	}
	_, delta := stat.LinearRegression(logLengths, logQuantiles, nil, false)
	sum := risk.Measure{Kind: risk.MVaR, Level: 0.05, Direction: direction, Summed: true}
	last := sum
	last.Summed = false
	got := trial.Thresholds(t, Model{}, trial.Window(p, p.Rows()), trial.Request([]int{60}, sum, last))[0]
	testkit.Relative(t, "sum", got[0].Value[0], -math.Pow(60, delta)*math.Exp(logQuantiles[0]), 1e-10)
	testkit.Relative(t, "last period", got[1].Value[0], -math.Exp(logQuantiles[0]), 1e-10)
}

func TestGrowthIsScaledAboutItsMean(t *testing.T) {
	x := make([]float64, 50000)
	random.New(3).Normals(x)
	floats.AddConst(1, x)
	w, req := trial.Single(x), trial.Request([]int{16}, summed())
	fit := trial.Fit(t, Model{}, w, req, nil)
	testkit.Near(t, "threshold", trial.Apply(t, fit, w, req)[0][0].Value[0], 16-4*1.645, 0.4)
	if notes := fit.Notes(); len(notes) != 1 || !strings.Contains(notes[0].Text, "about their mean") {
		t.Errorf("notes = %v", notes)
	}
}
