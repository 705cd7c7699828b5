package historical

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"downside/internal/testkit"
	"downside/models/forecast"
	"downside/models/internal/order"
	"downside/models/risk"
)

func TestSumsAreOverConsecutiveRows(t *testing.T) {
	var got []float64
	req := forecast.Request{Horizons: []int{3}, Measures: []risk.Measure{{Summed: true}}}
	err := rows{}.Simulate(t.Context(), forecast.Window{Y: [][]float64{{1, 2, 4, 8, 16}}}, req, func(_ int, d risk.Draws) { got = d.Sum[0] })
	if err != nil || !slices.Equal(got, []float64{7, 14, 28}) {
		t.Errorf("got %v, %v", got, err)
	}
}

// The oracle is equations 24 and 25 of de Voogd (2021), written out.
func TestBurnInRegion(t *testing.T) {
	w := forecast.Window{Y: testkit.Growth(1, 3, 90).Values}
	var least []float64
	for row := 30; row < 90; row++ {
		z := math.Inf(1)
		for _, y := range w.Y {
			mean, deviation := stat.MeanStdDev(y[:row], nil)
			z = min(z, (y[row]-mean)/deviation)
		}
		least = append(least, z)
	}
	got := recursive{burnIn: 30}.region(w, risk.Measure{Kind: risk.Joint, Level: 0.1})
	mean, deviation := stat.MeanStdDev(w.Y[2], nil)
	testkit.Near(t, "threshold", got.Value[2], mean+order.Quantile(least, 0.1)*deviation, 1e-12)
}
