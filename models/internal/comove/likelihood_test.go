package comove

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"downside/internal/testkit"
)

func sampleFor(name string, spec Spec, n, rows int, key uint64) Data {
	data := simulate(spec, truth(spec, n), n, rows, key)
	if strings.HasPrefix(name, "copula") {
		data.U, data.Copula = Ranks(data.U), true
	}
	return data
}

func slopeOf(f func() float64, x *float64) float64 {
	const step = 1e-6
	at := *x
	*x = at + step
	above := f()
	*x = at - step
	below := f()
	*x = at
	return (above - below) / (2 * step)
}

func TestLikelihoodMatchesThePlainFormula(t *testing.T) {
	for name, spec := range specs() {
		for _, shape := range [][2]int{{2, 17}, {5, 300}} {
			n, rows := shape[0], shape[1]
			data, x := sampleFor(name, spec, n, rows, 1), truth(spec, n)
			o, terms := newEstimation(data, spec, 1).first(), make([]float64, rows)
			tolerance := 1e-9
			if data.Copula {
				tolerance = 2e-5 // its quantiles come from a table
			}
			want := plainTerms(spec, x, data)
			o.dates(t.Context(), x, terms)
			testkit.Near(t, name+": worst term", floats.Distance(terms, want, math.Inf(1)), 0, tolerance)
			testkit.Near(t, name+": total", o.log(t.Context(), x), floats.Sum(want), tolerance*float64(rows))
		}
	}
}

func TestCompositeLikelihoodIsTheSumOverPairs(t *testing.T) {
	for _, name := range []string{"bekk", "adcc t", "copula dcc t"} {
		spec := specs()[name]
		spec.Composite = true
		data, x, want := sampleFor(name, spec, 4, 100, 2), truth(spec, 4), 0.0
		offDiagonal(4, func(i, j, _ int) {
			pair := Data{U: [][]float64{data.U[i], data.U[j]}, Variance: data.Variance[:2], Copula: data.Copula}
			want += floats.Sum(plainTerms(spec, x, pair)) / 3 // each series is in three pairs
		})
		testkit.Near(t, name, newEstimation(data, spec, 2).first().log(t.Context(), x), want, 1e-3)
	}
}

func TestGradientMatchesDifferences(t *testing.T) {
	for name, spec := range specs() {
		for _, spec.Composite = range []bool{false, true} {
			o := newEstimation(sampleFor(name, spec, 4, 290, 3), spec, 1).first()
			x := truth(o.spec, 4)
			gradient := make([]float64, len(x))
			o.problem(t.Context()).Objective(x, gradient)
			for k := range x {
				want := -slopeOf(func() float64 { return o.log(t.Context(), x) }, &x[k])
				testkit.Near(t, name, gradient[k], want, 1e-4+1e-6*math.Abs(want))
			}
		}
	}
}

func TestSlopesInTheDataMatchDifferences(t *testing.T) {
	all := specs()
	all["centred"] = Spec{Dynamics: Asymmetric, Centred: true}
	for name, spec := range all {
		if strings.HasPrefix(name, "copula") {
			continue
		}
		data, x := sampleFor(name, spec, 3, 270, 4), truth(spec, 3)
		m, gradient := NewMoving(data, spec, 1), make([]float64, len(x))
		problem := m.Problem(t.Context())
		log := func() float64 {
			m.Set(data)
			return -problem.Objective(x, gradient)
		}
		for k, row := range []int{0, 8, 9, 143, 144, 269} { // both sides of the ends of stretches and blocks
			i := k % 3
			byU, byVariance := slopeOf(log, &data.U[i][row]), slopeOf(log, &data.Variance[i][row])
			log()
			testkit.Near(t, name+": slope in u", m.ByU[i][row], byU, 1e-5)
			testkit.Near(t, name+": slope in the scale", m.ByScale[i][row], 2*data.Variance[i][row]*byVariance, 1e-5)
		}
	}
}

func TestFilterMatchesThePlainRecursion(t *testing.T) {
	spec := specs()["adcc normal"]
	data := sampleFor("", spec, 4, 50, 5)
	r := spec.recursion(truth(spec, 4), plainMean(data.U, itself), plainMean(data.U, func(x float64) float64 { return min(x, 0) }))
	want := symmetric(r.Target)
	for row := range 50 {
		plainRecursion(r, want, column(data.U, row, itself))
	}
	got := symmetric(r.Filter(data.U, nil))
	testkit.Near(t, "next Q", floats.Distance(got.RawSymmetric().Data, want.RawSymmetric().Data, 2), 0, 1e-12)
}

func TestDensitiesHaveUnitMassZeroMeanAndUnitVariance(t *testing.T) {
	const count, step = 501, 0.024 // nodes at sinh(k·step), which reach far into the tails
	points, weights := Matrix(2, count*count), make([]float64, count*count)
	for k := range weights {
		a, b := step*float64(k/count-count/2), step*float64(k%count-count/2)
		points[0][k], points[1][k], weights[k] = math.Sinh(a), math.Sinh(b), step*step*math.Cosh(a)*math.Cosh(b)
	}
	for _, law := range []Law{
		{Family: Normal},
		{Family: Student, Nu: []float64{5}},
		{Family: SkewStudent, Nu: []float64{6}, Xi: []float64{0.7, 1.3}},
		{Family: SkewProduct, Nu: []float64{5, 12}, Xi: []float64{1.5, 0.8}},
	} {
		var mass, mean, variance float64
		for k, log := range law.LogDensities(points) {
			p, x := weights[k]*math.Exp(log), points[0][k]
			mass, mean, variance = mass+p, mean+p*x, variance+p*x*x
		}
		testkit.Near(t, "mass", mass, 1, 1e-5)
		testkit.Near(t, "mean", mean, 0, 1e-5)
		testkit.Near(t, "variance", variance, 1, 1e-4)
	}
}

func TestLayoutKeepsEveryDate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 1100).Draw(t, "rows")
		y, series, back := newLayout(rows), Matrix(1, rows), Matrix(1, rows)
		for k := range rows {
			series[0][k] = float64(k + 1)
		}
		y.unpack(back, y.pack(series, 0))
		if !slices.Equal(back[0], series[0]) || floats.Sum(totals(y.live(), 1)) != float64(rows) {
			t.Fatal("dates were lost")
		}
	})
}
