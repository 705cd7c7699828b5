package compare

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"downside/internal/testkit"
	"downside/models/internal/random"
)

func TestStatisticMatchesNeweyWest(t *testing.T) {
	const n = 90
	first, second := make([]float64, n), make([]float64, n)
	stream := random.New(1)
	stream.Uniforms(first)
	stream.Uniforms(second)
	gaps := floats.SubTo(make([]float64, n), first, second)
	mean, width, variance := floats.Sum(gaps)/n, span(n, 3), 0.0
	for k := 1 - width; k < width; k++ {
		for i, gap := range gaps {
			variance += (1 - math.Abs(float64(k))/float64(width)) * (gap - mean) * (gaps[(i+k+n)%n] - mean) / float64(n-width)
		}
	}
	testkit.Relative(t, "statistic", NewEqual(n, 3).Statistic(first, second), mean/math.Sqrt(variance/n), 1e-10)
}

func TestAConstantGapIsDecisiveAndFinite(t *testing.T) {
	low, high := floats.Span(make([]float64, 30), 1, 2), floats.Span(make([]float64, 30), 2, 3)
	equal := NewEqual(30, 1)
	if statistic := equal.Statistic(low, high); !equal.Lower(statistic) || math.IsInf(statistic, 0) {
		t.Errorf("statistic = %v", statistic)
	}
	if values := ConfidenceSet([][]float64{high, low, low}, 1, 1); !floats.Equal(values, []float64{0.001, 1, 1}) {
		t.Errorf("p-values = %v", values)
	}
}
