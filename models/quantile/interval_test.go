package quantile

import (
	"math"
	"testing"

	"downside/internal/testkit"
	"downside/models/internal/order"
	"downside/models/internal/random"
	"downside/models/internal/trial"
	"downside/models/risk"
)

// students draws two series from a bivariate t with five degrees of freedom and correlation 0.6.
func students(stream *random.Stream, rows int) [][]float64 {
	y := make([][]float64, 2)
	for range rows {
		mixing, z := math.Sqrt(2.5/stream.Gamma(2.5)), stream.Normal()
		y[0], y[1] = append(y[0], 1+mixing*z), append(y[1], 2*mixing*(0.6*z+0.8*stream.Normal()))
	}
	return y
}

// For the median of 100 values the textbook interval runs from the 40th to the 61st, with a coverage of 0.9648.
func TestBinomialInterval(t *testing.T) {
	x := make([]float64, 100)
	for i := range x {
		x[i] = float64(100 - i)
	}
	got := Confidence([][]float64{x}, trial.Marginal(0.5), 0.95, 1)
	if got.Binomial != (Interval{Low: 40, High: 61}) {
		t.Errorf("interval = %+v", got.Binomial)
	}
	testkit.Near(t, "coverage", got.Coverage, 0.9648, 1e-4)
	if got := Confidence([][]float64{x}, trial.Marginal(0.01), 0.95, 1); got.Binomial.Reason == "" {
		t.Errorf("100 rows cannot bound the 1%% quantile, but gave %+v", got.Binomial)
	}
	if got := Confidence([][]float64{make([]float64, 100)}, trial.Marginal(0.5), 0.95, 1); got.Student.Reason == "" {
		t.Errorf("a constant gave %+v", got.Student)
	}
}

func TestStudentFitRecoversItsLaw(t *testing.T) {
	law, _ := fitStudent(students(random.New(1), 20000))
	testkit.Near(t, "nu", law.nu, 5, 0.3)
	testkit.Near(t, "centre", law.centre[0], 1, 0.03)
	testkit.Near(t, "shared root", law.root.At(1, 0), 1.2, 0.04)
	testkit.Near(t, "own root", law.root.At(1, 1), 1.6, 0.04)
}

func TestIntervalsAgreeWithPlainSimulation(t *testing.T) {
	const rows, samples = 2000, 600
	stream := random.New(2)
	y := students(stream, rows)
	for _, m := range []risk.Measure{
		{Kind: risk.MVaR, Level: 0.05, Direction: []float64{-1, -2}},
		{Kind: risk.Portfolio, Level: 0.05, Weights: []float64{0.5, 0.5}, Short: true},
	} {
		got := Confidence(y, m, 0.95, 1)
		x, sample := make([]float64, rows), make([]float64, rows)
		m.Project(x, y)
		var resampled, fresh []float64
		for range samples {
			for row := range sample {
				sample[row] = x[stream.Index(rows)]
			}
			resampled = append(resampled, order.Quantile(sample, m.Quantile()))
			m.Project(sample, students(stream, rows))
			fresh = append(fresh, order.Quantile(sample, m.Quantile()))
		}
		width := order.Quantile(fresh, 0.975) - order.Quantile(fresh, 0.025)
		testkit.Near(t, "bootstrap low", got.Bootstrap.Low, order.Quantile(resampled, 0.025), width/8)
		testkit.Near(t, "bootstrap high", got.Bootstrap.High, order.Quantile(resampled, 0.975), width/8)
		testkit.Relative(t, "Student width", got.Student.High-got.Student.Low, width, 0.2)
		testkit.Near(t, "Student middle", (got.Student.High+got.Student.Low)/2, order.Quantile(fresh, 0.5), width/2)
	}
}
