package adaptive

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"downside/internal/testkit"
	"downside/models/internal/order"
	"downside/models/internal/trial"
)

func plainQuantile(x []float64, p float64) float64 {
	return order.Sorted(slices.Sorted(slices.Values(x)), p)
}

func mapped(x []float64, f func(float64) float64) (y []float64) {
	for _, value := range x {
		y = append(y, f(value))
	}
	return y
}

func plainAverage(x []float64, decay float64) []float64 {
	average := stat.Mean(x[:20], nil)
	return mapped(x, func(value float64) float64 {
		average = decay*average + (1-decay)*value
		return average
	})
}

// plainSquares solves rows of four regressors and an outcome; without negative coefficients, by coordinate descent.
func plainSquares(t *testing.T, rows []float64, nonNegative bool) []float64 {
	all := mat.NewDense(len(rows)/5, 5, rows)
	var b mat.VecDense
	if !nonNegative {
		if err := b.SolveVec(all.Slice(0, len(rows)/5, 0, 4), all.ColView(4)); err != nil {
			t.Fatal(err)
		}
		return b.RawVector().Data
	}
	var products mat.Dense
	products.Mul(all.T(), all)
	c := []float64{0, 0, 0, 0, -1}
	for step := range 400000 {
		j := step % 4
		c[j] = max(0, c[j]-floats.Dot(products.RawRowView(j), c)/products.At(j, j))
	}
	return c[:4]
}

// plainThresholds follows the method's definition step by step. Everything is indexed by series and then by date.
func plainThresholds(t *testing.T, y [][]float64, h int, p float64) (thresholds []float64) {
	n, rows := len(y), len(y[0])
	var centre, unit []float64
	var x, clipped, level, gap, scale [][]float64
	common := make([]float64, rows)
	for i := range y {
		centre = append(centre, plainQuantile(y[i], 0.5))
		unit = append(unit, 1.4826*plainQuantile(mapped(y[i], func(v float64) float64 { return math.Abs(v - centre[i]) }), 0.5))
		x = append(x, mapped(y[i], func(v float64) float64 { return (v - centre[i]) / unit[i] }))
		clipped = append(clipped, mapped(x[i], func(v float64) float64 { return max(-3, min(3, v)) }))
		level = append(level, plainAverage(clipped[i], 0.98))
		gap, scale = append(gap, floats.SubTo(make([]float64, rows), clipped[i], level[i])), append(scale, slices.Repeat([]float64{1}, rows))
		floats.AddScaled(common, 1/float64(n), gap[i])
	}
	fit := func(first int, nonNegative bool, terms func(i, date int) []float64, outcome, divisor func(i, date int) float64) func(i, date int) float64 {
		var table []float64
		for i := range n {
			for date := first; date+h < rows; date++ {
				table = append(table, floats.ScaleTo(make([]float64, 5), 1/divisor(i, date), append(terms(i, date), outcome(i, date)))...)
			}
		}
		b := plainSquares(t, table, nonNegative)
		return func(i, date int) float64 { return floats.Dot(b, terms(i, date)) }
	}
	var location func(i, date int) float64
	errorFrom := func(i, date int) float64 { return x[i][date+h] - level[i][date] - location(i, date) }
	for pass := range 2 {
		divisor := func(i, date int) float64 { return scale[i][date] }
		location = fit(1, false,
			func(i, date int) []float64 {
				return []float64{gap[i][date], gap[i][date-1], common[date], common[date-1]}
			},
			func(i, date int) float64 { return clipped[i][date+h] - level[i][date] }, divisor)
		fast, slow, overall, stress := make([][]float64, n), make([][]float64, n), make([]float64, n), make([]float64, rows)
		for i := range n {
			var sizes []float64
			for date := 1; date+h < rows; date++ {
				sizes = append(sizes, math.Abs(errorFrom(i, date)))
			}
			before := slices.Repeat([]float64{stat.Mean(sizes[:20], nil)}, 1+h)
			fast[i], slow[i], overall[i] = slices.Concat(before, plainAverage(sizes, 0.6)), slices.Concat(before, plainAverage(sizes, 0.93)), stat.Mean(sizes, nil)
			floats.AddScaled(stress, 1/float64(n), floats.DivTo(make([]float64, rows), fast[i], slow[i]))
		}
		if pass == 0 {
			divisor = func(i, date int) float64 { return slow[i][date] }
		}
		fitted := fit(1+h, true,
			func(i, date int) []float64 {
				return []float64{fast[i][date], slow[i][date], overall[i], slow[i][date] * stress[date]}
			},
			func(i, date int) float64 { return math.Abs(errorFrom(i, date)) }, divisor)
		for i := range n {
			for date := range rows {
				scale[i][date] = fitted(i, date)
			}
		}
	}
	var z []float64
	for i := range n {
		for date := 1 + h; date+h < rows; date++ {
			z = append(z, errorFrom(i, date)/scale[i][date])
		}
	}
	for i := range n {
		thresholds = append(thresholds, centre[i]+unit[i]*(level[i][rows-1]+location(i, rows-1)+scale[i][rows-1]*plainQuantile(z, p)))
	}
	return thresholds
}

func TestFollowsThePlainDefinition(t *testing.T) {
	w, req := trial.Window(testkit.Growth(1, 5, 160), 160), trial.Request([]int{1, 4}, trial.Marginal(0.05))
	got := trial.Thresholds(t, Model{}, w, req)
	for h, horizon := range req.Horizons {
		for i, want := range plainThresholds(t, w.Y, horizon, 0.05) {
			testkit.Near(t, w.Names[i], got[h][0].Value[i], want, 1e-8)
		}
	}
}
