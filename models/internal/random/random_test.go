package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"downside/internal/testkit"
)

func TestDrawsFollowTheirLaws(t *testing.T) {
	const n = 400000
	for name, c := range map[string]struct {
		draw func(*Stream) float64
		cdf  func(float64) float64
	}{
		"normal":      {(*Stream).Normal, distuv.UnitNormal.CDF},
		"exponential": {(*Stream).Exponential, distuv.Exponential{Rate: 1}.CDF},
		"gamma 0.4":   {func(s *Stream) float64 { return s.Gamma(0.4) }, distuv.Gamma{Alpha: 0.4, Beta: 1}.CDF},
		"gamma 3.7":   {func(s *Stream) float64 { return s.Gamma(3.7) }, distuv.Gamma{Alpha: 3.7, Beta: 1}.CDF},
	} {
		stream, draws := New(Key(1, name)), make([]float64, n)
		for i := range draws {
			draws[i] = c.draw(stream)
		}
		slices.Sort(draws)
		for _, p := range []float64{0.0001, 0.01, 0.2, 0.5, 0.9, 0.9999} {
			testkit.Near(t, name, c.cdf(draws[int(p*n)]), p, 4*math.Sqrt(p*(1-p)/n))
		}
	}
}

func TestBulkDrawsEqualSingleOnes(t *testing.T) {
	bulk, single := make([]float64, 2000), New(4)
	New(4).Normals(bulk)
	for i, value := range bulk {
		if value != single.Normal() {
			t.Fatalf("draw %d differs", i)
		}
	}
}

func TestNeighbouringKeysAreUnrelated(t *testing.T) {
	a, b := make([]float64, 100000), make([]float64, 100000)
	New(Sub(1, 1)).Uniforms(a)
	New(Sub(1, 2)).Uniforms(b)
	testkit.Near(t, "correlation", stat.Correlation(a, b, nil), 0, 0.013)
}

func TestBalancedIsBalancedAndFair(t *testing.T) {
	const rounds = 30000
	stream, dst := New(2), make([]int32, 7)
	var at [7][3]float64
	for range rounds {
		stream.Balanced(dst, 3)
		var counts [3]int
		for place, index := range dst {
			counts[index]++
			at[place][index]++
		}
		if slices.Min(counts[:]) != 2 {
			t.Fatalf("%v is not balanced", dst)
		}
	}
	for _, counts := range at {
		for _, count := range counts {
			testkit.Near(t, "share of an index at a place", count/rounds, 1.0/3, 0.011)
		}
	}
}
