package panel

import (
	"math"
	"testing"
)

func TestTransformsOfOnePerCentAMonth(t *testing.T) {
	levels := make([]float64, 14)
	for row := range levels {
		levels[row] = 200 * math.Pow(1.01, float64(row))
	}
	const overAYear = 12.682503013196972
	for transform, want := range map[Transform]float64{
		None: levels[13], Growth: 1, Annualised: overAYear, YearOnYear: overAYear, LogReturn: 0.9950330853168083, Difference: levels[12] / 100,
	} {
		got, lag := transform.Apply(levels, Monthly), transform.Lag(Monthly)
		if !(math.Abs(got[13]-want) < 1e-10) || math.IsNaN(got[lag]) || (lag > 0 && !math.IsNaN(got[lag-1])) {
			t.Errorf("%s: got %v, want %v after %d missing", transform, got, want, lag)
		}
	}
}
