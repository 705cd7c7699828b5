package copula

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"downside/internal/testkit"
	"downside/models/diagnose"
	"downside/models/dist"
	"downside/models/forecast"
	"downside/models/garch"
	"downside/models/internal/comove"
	"downside/models/risk"
)

const knownRho, knownNu = 0.6, 5.0

// truth is a copula of each family, with its strength.
func truth(family Family, n int) (fitted, float64) {
	strength := knownRho
	if !family.elliptical() {
		strength = thetas[family]
	}
	return Pair{Family: family, Strength: strength, Nu: knownNu}.among(n), strength
}

func draw(c fitted, n, count int, key uint64) [][]float64 {
	points := comove.Matrix(n, count)
	c.start(nil, forecast.Request{Paths: count, Key: key}).next(1, points)
	g, link := c.link()
	for _, series := range points {
		g.tabulate(link)(series)
	}
	return points
}

func dataOf(points [][]float64) comove.Data {
	data := comove.Data{U: comove.Ranks(points), Copula: true}
	for i := range points {
		data.Names = append(data.Names, fmt.Sprint("S", i+1))
	}
	return data
}

// The grid is even in normal scores, so that it resolves the corners, and each cell is one of them wide.
func TestDensitiesIntegrateToOneAndAgreeWithTheDraws(t *testing.T) {
	const cells, fine, count = 10, 30, 200_000
	var u, v, weights []float64
	for k := range cells * fine * cells * fine {
		x, y := (float64(k/(cells*fine))+0.5)/fine-cells/2, (float64(k%(cells*fine))+0.5)/fine-cells/2
		u, v = append(u, dist.Normal{}.CDF(x)), append(v, dist.Normal{}.CDF(y))
		weights = append(weights, math.Exp(-(x*x+y*y)/2)/(2*math.Pi*fine*fine))
	}
	cell := func(u, v float64) int {
		place := func(p float64) int { return max(0, min(int(dist.Normal{}.Quantile(p)+cells/2), cells-1)) }
		return place(u)*cells + place(v)
	}
	for _, family := range families() {
		c, strength := truth(family, 3)
		expected, found := make([]float64, cells*cells), make([]float64, cells*cells)
		for k, log := range (Pair{Family: family, Strength: strength, Nu: knownNu}).LogDensity(u, v) {
			expected[cell(u[k], v[k])] += weights[k] * math.Exp(log)
		}
		testkit.Near(t, family.Name()+": mass", floats.Sum(expected), 1, 1e-4)
		points := draw(c, 3, count, 1)
		for k := range count {
			found[cell(points[0][k], points[2][k])]++
		}
		for k, share := range expected {
			testkit.Near(t, family.Name()+": count in a cell", found[k], count*share, 2+4*math.Sqrt(count*share))
		}
	}
}

func TestRosenblattMakesDrawsIndependentAndUniform(t *testing.T) {
	const n, count = 6, 10_000
	for _, family := range families() {
		c, _ := truth(family, n)
		e := c.rosenblatt(draw(c, n, count, 2))
		for j := range n {
			for k, u := range slices.Sorted(slices.Values(e[j])) {
				if math.Abs(u-float64(k)/count) > 2/math.Sqrt(count) {
					t.Fatalf("%s: coordinate %d is not uniform", family, j)
				}
			}
			floats.AddConst(-0.5, e[j])
		}
		testkit.Near(t, family.Name()+": correlation", stat.Correlation(e[0], e[n-1], nil), 0, 0.04)
		floats.Mul(e[0], e[0])
		floats.Mul(e[n-1], e[n-1])
		testkit.Near(t, family.Name()+": correlation of sizes", stat.Correlation(e[0], e[n-1], nil), 0, 0.04)
	}
}

func TestEstimatesRecoverTheTruth(t *testing.T) {
	for _, family := range families() {
		for _, form := range []Correlation{Exchangeable, Unstructured} {
			c, strength := truth(family, 8)
			data := dataOf(draw(c, 8, 2500, 3))
			found, err := Model{Family: family, Correlation: form}.fit(t.Context(), data, 1, nil)
			if err != nil || len(found.notes()) > 0 {
				t.Fatal(family, err, found.notes())
			}
			report, _ := found.describe(t.Context(), data, 1)
			for _, param := range report.Params {
				want := map[string]float64{"nu": knownNu, "rho": strength, "theta": strength}[param.Name]
				testkit.Relative(t, report.Model+": "+param.Name, param.Value, want, map[bool]float64{true: 0.15, false: 0.06}[param.Name == "nu"])
				testkit.Relative(t, report.Model+": robust error", param.Robust, param.Error, 0.25)
			}
			testkit.Near(t, report.Model+": tau", float64(report.Pairs[0].Tau[0]), diagnose.Kendall(data.U[0], data.U[1]), 0.03)
		}
	}
}

func TestTailDependenceOfTheTCopula(t *testing.T) {
	estimate := comove.Estimate{Recursion: comove.Recursion{Target: comove.Exchange(2, 0.5)}, Law: comove.Law{Family: comove.Student, Nu: []float64{4}}}
	pair := estimate.History(comove.Matrix(2, 5)).Pairs[0]
	testkit.Near(t, "lower tail", float64(pair.LowerTail[0]), 2*distuv.StudentsT{Sigma: 1, Nu: 5}.CDF(-math.Sqrt(5.0/3)), 1e-6)
	testkit.Near(t, "tau", float64(pair.Tau[0]), 1.0/3, 1e-6)
}

func TestNegativeDependenceIsBeyondAnArchimedeanCopula(t *testing.T) {
	c, _ := truth(Gaussian, 2)
	points := draw(c, 2, 300, 4)
	floats.Scale(-1, points[0])
	for family := range thetas {
		found, err := Model{Family: family}.fit(t.Context(), dataOf(points), 1, nil)
		if err != nil || len(found.notes()) != 1 || !strings.Contains(found.notes()[0].Text, "no positive dependence") {
			t.Errorf("%s: %v, %+v", family, err, found)
		}
	}
}

func TestDistancesMatchThePlainFormulas(t *testing.T) {
	const n, rows = 3, 150
	c := known(Clayton, 2, n)
	u := comove.Ranks(draw(c, n, rows, 5))
	u[1][7] = u[1][8] // a tie
	e := c.rosenblatt(u)
	sn, snB, snC := 0.0, rows/27.0, 0.0
	for k := range rows {
		var belowU, belowE float64
		for s := range rows {
			inU, inE, product := 1.0, 1.0, 1.0
			for i := range n {
				if u[i][s] > u[i][k] {
					inU = 0
				}
				if e[i][s] > e[i][k] {
					inE = 0
				}
				product *= 1 - max(e[i][s], e[i][k])
			}
			belowU, belowE, snB = belowU+inU/rows, belowE+inE/rows, snB+product/rows
		}
		sn += math.Pow(belowU-plainCDF(Clayton, 2, u[0][k], u[1][k], u[2][k]), 2)
		snB -= (1 - e[0][k]*e[0][k]) * (1 - e[1][k]*e[1][k]) * (1 - e[2][k]*e[2][k]) / 4
		snC += math.Pow(belowE-e[0][k]*e[1][k]*e[2][k], 2)
	}
	for k, got := range distances(t.Context(), c, u, 0) {
		testkit.Relative(t, "distance", got, []float64{sn, snB, snC}[k], 1e-9)
	}
}

// At the centre of an elliptical copula the CDF is 1/8 + 3·asin(ρ)/4π.
func TestSimulatedCDFMeetsTheOrthantProbability(t *testing.T) {
	c, _ := truth(Student, 3)
	centre := slices.Repeat([][]float64{slices.Repeat([]float64{0.5}, 4000)}, 3)
	testkit.Near(t, "CDF", c.cdf(t.Context(), centre, 6)[0], 0.125+3*math.Asin(knownRho)/(4*math.Pi), 0.005)
}

func TestRankPutsTheTrueFamilyFirst(t *testing.T) {
	for _, family := range []Family{Student, Clayton, Frank} {
		c, _ := truth(family, 3)
		data := dataOf(draw(c, 3, 300, 7))
		ranking, err := Rank(t.Context(), data.Names, data.U, 20, 2)
		if err != nil || len(ranking) != 6 || ranking[0].Family != string(family) || rejections(ranking[5]) != 3 {
			t.Errorf("%s: %v, %+v", family, err, ranking)
		}
	}
}

func TestBootstrapPValuesAreUniformUnderTheNull(t *testing.T) {
	const samples = 40
	for _, family := range []Family{Clayton, Gumbel} {
		c, _ := truth(family, 2)
		means := make([]float64, 3)
		for key := range uint64(samples) {
			data, model := dataOf(draw(c, 2, 60, 100+key)), Model{Family: family}
			found, _ := model.fit(t.Context(), data, 1, nil)
			tests, _ := model.bootstrap(t.Context(), found, data, 39, 1)
			for k, test := range tests {
				means[k] += test.PValue / samples
			}
		}
		for _, mean := range means { // the samples share the bootstrap's draws, so both counts add noise
			testkit.Near(t, family.Name()+": mean p-value", mean, 0.5, 3*math.Sqrt((1.0/samples+1.0/39)/12))
		}
	}
}

func TestRankIsTheSameOnAnyCoresAndCanBeCancelled(t *testing.T) {
	c, _ := truth(Joe, 2)
	data := dataOf(draw(c, 2, 50, 8))
	one, _ := Rank(t.Context(), data.Names, data.U, 5, 1)
	three, _ := Rank(t.Context(), data.Names, data.U, 5, 3)
	if diff := cmp.Diff(one, three, cmpopts.EquateNaNs()); diff != "" || len(one) != 6 {
		t.Error(diff)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Rank(ctx, data.Names, data.U, 5, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// A scenario's shocks, and not those first drawn, must move a dynamic copula's correlation.
func TestScenarioMovesTheDynamicCorrelation(t *testing.T) {
	const paths = 20_000
	r := comove.Recursion{A: 0.2, B: 0.7, Target: comove.Exchange(2, 0)}
	c := &coupling{model: Model{OwnCDFs: true}, fitted: elliptical{Estimate: &comove.Estimate{Recursion: r}}}
	f := &garch.Filtered{Z: [][]float64{{1}, {0}}, Laws: []dist.Law{dist.Normal{}, dist.Normal{}}}
	s, _ := c.Sampler(f, forecast.Request{Paths: paths, Horizons: []int{2}, Scenario: forecast.Scenario{Shocks: []forecast.Move{{}}}})
	z := comove.Matrix(2, paths)
	s.Next(1, z, nil)
	for path := range paths {
		z[0][path], z[1][path] = -3, -3
	}
	s.Next(2, z, nil)
	testkit.Near(t, "correlation", stat.Correlation(z[0], z[1], nil), 1.8/math.Sqrt((0.1+1.8+0.7)*(0.1+1.8+0.56)), 0.015)
}

func simulate(b *testing.B, fit forecast.Fit, w forecast.Window, req forecast.Request) {
	req.Horizons, req.Paths = []int{1, 2, 3, 4}, 5000
	if err := fit.(forecast.Simulator).Simulate(b.Context(), w, req, func(int, risk.Draws) {}); err != nil {
		b.Fatal(err)
	}
}

func fitOf(b *testing.B, d garch.Dependence, w forecast.Window) forecast.Fit {
	model := garch.Model{Margins: garch.Margins{Margin: garch.Margin{Shocks: "t"}}, Dependence: d}
	fit, err := model.Fit(b.Context(), w, forecast.Request{Workers: 2}, nil)
	if err != nil {
		b.Fatal(err)
	}
	return fit
}

func benchmarked() []Model {
	models := []Model{{Family: Student, Correlation: Dynamic, OwnCDFs: true}}
	for _, family := range families() {
		models = append(models, Model{Family: family, OwnCDFs: true})
	}
	return models
}

// BenchmarkFitAndSimulate fits three GARCH-t margins and a copula, and draws 5,000 paths of 4 steps.
func BenchmarkFitAndSimulate(b *testing.B) {
	p := testkit.Stocks(b, "AA", "CAT", "DIS")
	w := forecast.Window{Names: p.Names, Y: p.Values}
	for _, model := range benchmarked() {
		b.Run(string(model.Family)+string(model.Correlation), func(b *testing.B) {
			for b.Loop() {
				simulate(b, fitOf(b, model, w), w, forecast.Request{Workers: 2})
			}
		})
	}
}

// BenchmarkDraws alternates 5,000 paths of 4 steps through a copula with independent ones, on one core,
// and reports the ratio of their best times.
func BenchmarkDraws(b *testing.B) {
	for _, n := range []int{3, 24} {
		p := testkit.Stocks(b).Slice(2500, 3100)
		w, req := forecast.Window{Names: p.Names[:n], Y: p.Values[:n]}, forecast.Request{Workspace: forecast.NewWorkspace()}
		for _, model := range benchmarked() {
			b.Run(fmt.Sprintf("%d series/%s%s", n, model.Family, model.Correlation), func(b *testing.B) {
				fits, origin := []forecast.Fit{fitOf(b, model, w), fitOf(b, garch.Independent{}, w)}, 0
				best := [2][2]float64{{math.Inf(1), math.Inf(1)}, {math.Inf(1), math.Inf(1)}}
				for b.Loop() {
					for k, fit := range fits {
						for range 2 { // an origin that asks for nothing makes the workspace forget its tables
							origin++
							req.Workspace.MoveTo(origin)
						}
						for again := range 2 {
							start := time.Now()
							simulate(b, fit, w, req)
							best[again][k] = min(best[again][k], time.Since(start).Seconds())
						}
					}
				}
				b.ReportMetric(best[0][0]/best[0][1], "×independent-at-a-refit")
				b.ReportMetric(best[1][0]/best[1][1], "×independent-between-refits")
				b.ReportMetric(best[0][0]*1e3, "ms")
			})
		}
	}
}
