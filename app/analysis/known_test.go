package analysis

import (
	"fmt"
	"testing"

	"downside/app/importer"
	"downside/internal/testkit"
	"downside/models/panel"
)

func dataset(p panel.Panel) importer.Dataset {
	return importer.Dataset{Panel: p, Units: make([]string, len(p.Names))}
}

func mustParse(t testing.TB, text string) Spec {
	t.Helper()
	spec, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func mustRun(t testing.TB, spec Spec, data importer.Dataset) *Result {
	t.Helper()
	r, err := Run(t.Context(), spec, data, RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

const oecdBacktest = `
[backtest]
first_origin = "1983Q4"
[[model]]
kind = "historical"
[[model]]
pooling = "pooled"
[[model]]
pooling = "pooled"
mean = "ar(1)"
`

// The answers are from an independent prototype on the panel of Brownlees and Souza (2021).
func TestOECDKnownAnswers(t *testing.T) {
	testkit.Long(t)
	r := mustRun(t, mustParse(t, oecdBacktest), dataset(testkit.Panel(t, "oecd_gdp_quarterly.csv")))
	for k, want := range []struct {
		loss                        [4]float64
		tolerance, coverage, spread float64
	}{
		{[4]float64{13.99, 14.09, 14.20, 14.28}, 0.01, 94.1, 0.05},
		{[4]float64{12.18, 13.32, 13.83, 14.15}, 0.10, 93.6, 0.5},
		{[4]float64{12.35, 13.20, 13.90, 14.28}, 0.10, 93.4, 0.5},
	} {
		m := r.Models[k]
		for h, loss := range want.loss {
			score := m.Scores[r.TrackIndex(0, h+1)][0]
			t.Logf("%s, h = %d: tick loss %.3f, coverage %.2f", m.Name, h+1, 100*score.TickLoss, 100*score.Coverage)
			testkit.Near(t, fmt.Sprint(m.Name, " at h = ", h+1), 100*score.TickLoss, loss, want.tolerance)
		}
		testkit.Near(t, m.Name+" coverage", 100*m.Scores[0][0].Coverage, want.coverage, want.spread)
		if m.Fits != 132 || m.FailedFits != 0 {
			t.Errorf("%s: %d fits, %d failed; want 132 and none", m.Name, m.Fits, m.FailedFits)
		}
	}
}
