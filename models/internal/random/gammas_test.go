package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestGammasFollowTheirLaw(t *testing.T) {
	draws := make([]float64, 100_000)
	for _, shape := range []float64{1, 2.5, 150} {
		New(1).Gammas(draws, shape)
		slices.Sort(draws)
		for k := 50; k < len(draws); k += 100 {
			if gap := mathext.GammaIncReg(shape, draws[k]) - float64(k)/float64(len(draws)); math.Abs(gap) > 0.006 {
				t.Fatalf("shape %g: the CDF is off by %g at %g", shape, gap, draws[k])
			}
		}
	}
}
