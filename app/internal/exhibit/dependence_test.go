package exhibit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"downside/app/analysis"
	"downside/app/importer"
	"downside/charts"
	"downside/internal/list"
	"downside/internal/testkit"
)

// dependenceResult has correlations that turn from 0.4 to nearly 1 halfway, and a constant last series.
func dependenceResult(t *testing.T, model string) *analysis.Result {
	t.Helper()
	p := testkit.Growth(3, 4, 160)
	for row := 80; row < 160; row++ {
		p.Values[1][row] = p.Values[0][row] + 0.2*p.Values[1][row]
	}
	p.Values[3] = slices.Repeat([]float64{1}, 160)
	spec, err := analysis.Parse([]byte("[backtest]\nenabled = false\n[[model]]\n" + strings.ReplaceAll(model, "; ", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Run(t.Context(), spec, importer.Dataset{Panel: p, Units: make([]string, 4)}, analysis.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEachDependenceHasItsExhibits(t *testing.T) {
	const common = "tail-dependence copula-fit "
	for model, want := range map[string]string{
		`dependence = "empirical"`:                  "copula-comparison",
		`dependence = "ccc"; law = "normal"`:        "fitted-correlations " + common + "copula-comparison",
		`dependence = "adcc"; law = "skew-t"`:       "dependence dependence-tests dynamic-correlation fitted-correlations " + common + "skew-density copula-comparison",
		`kind = "bekk"`:                             "dependence dynamic-correlation fitted-correlations " + common + "copula-comparison",
		`dependence = "copula"; copula = "clayton"`: "dependence " + common + "copula-density copula-comparison",
		`dependence = "copula"; correlation = "dcc"; goodness_of_fit = 19`: "dependence dependence-tests dynamic-correlation fitted-correlations " +
			"tail-dependence tail-dependence-path copula-fit copula-density copula-ranking",
	} {
		r := dependenceResult(t, model)
		for _, s := range []Selection{{Series: 1, Other: 0}, {Series: 3, Other: 2}} {
			var ids []string
			for _, entry := range slices.DeleteFunc(On(Models, r, s), func(e Entry) bool { return e.Order < 100 || e.Order >= 200 }) {
				if ids = append(ids, entry.ID); entry.Slow {
					continue
				}
				e, err := entry.Build(t.Context(), r, s)
				if words := e.Headline + strings.Join(e.Notes, ""); err != nil || strings.Contains(words, "NaN") || strings.Contains(words, dash) || (e.Chart == nil) == (e.Table == nil) {
					t.Errorf("%s, %s: %v, %q", model, entry.ID, err, words)
				}
			}
			if got := strings.Join(ids, " "); s.Series == 1 && got != want {
				t.Errorf("%s has %s, want %s", model, got, want)
			}
		}
	}
}

func TestCorrelationChartShowsThePickedPair(t *testing.T) {
	r := dependenceResult(t, `dependence = "dcc"`)
	for other, want := range map[int]float64{0: 0.9, 2: 0.35} {
		lines := focusOn(r, Selection{Series: 1, Other: other}).dynamicCorrelation().Chart.(charts.XY).Lines
		path := lines[len(lines)-1].Y
		testkit.Near(t, "the late correlation", percentile(ascending(path[120:]), 0.5), want, 0.2)
		testkit.Near(t, "tau", lines[1].Y[100], 2/math.Pi*math.Asin(path[100]), 1e-6)
	}
}

// The curve that encloses a share p of the standard normal law lies at the height (1−p)/2π.
func TestContoursEncloseTheirShares(t *testing.T) {
	chart := densityContours(func(x, y []float64) []float64 {
		return list.Map(upTo(len(x)), func(k int) float64 { return -(x[k]*x[k]+y[k]*y[k])/2 - math.Log(2*math.Pi) })
	})
	for k, share := range []float64{0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1} {
		testkit.Relative(t, "height", chart.Levels[k], (1-share)/(2*math.Pi), 0.02)
	}
}

func TestTailConcentrationTellsTheTailsApart(t *testing.T) {
	u := evenly(0.005, 0.995, 100)
	v := slices.Clone(u)
	slices.Reverse(v[50:]) // together in the lower half, opposed in the upper
	if got := tailConcentration(u, v, []float64{0.1, 0.9, 0.01}); got[0] != 1 || got[1] != 0 || !math.IsNaN(got[2]) {
		t.Errorf("got %v", got)
	}
}

// A Clayton copula gives C(q,q)/q = (2q^−θ − 1)^(−1/θ)/q.
func TestTailChartQuotesTheModelsOwnChance(t *testing.T) {
	f := focusOn(dependenceResult(t, `dependence = "copula"; copula = "clayton"`), Selection{Other: 1})
	theta, line := f.dependence().Params[0].Value, f.tailDependence().Chart.(charts.XY).Lines[1]
	testkit.Near(t, "level", line.X[3], 0.1, 1e-12)
	testkit.Near(t, "chance", line.Y[3], math.Pow(2*math.Pow(0.1, -theta)-1, -1/theta)/0.1, 0.01)
}

func TestCopulasAreComparedOnDemand(t *testing.T) {
	entry, _ := Find("copula-comparison")
	e, err := entry.Build(t.Context(), dependenceResult(t, `kind = "bekk"`), Selection{})
	if err != nil || len(e.Table.Rows) != 6 || e.Table.Rows[0][1].Text != "t" {
		t.Errorf("%v: %s", err, e.Table.TSV())
	}
}
