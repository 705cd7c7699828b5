package main

import (
	"path/filepath"
	"strings"
	"testing"

	"downside/internal/testkit"
)

func TestTablesGoBetweenTheirMarks(t *testing.T) {
	o, err := trial{name: "Two economies", settings: `data.files = ["world_gdp.csv"]
		data.series = ["Japan", "France"]
		simulation.paths = 200
		backtest.first_origin = "2012"`}.run(t.Context(), filepath.Join(testkit.Root(t), "assets", "examples"))
	if err != nil {
		t.Fatal(err)
	}
	page, err := replaceSection("Above\n<!-- panels -->\nstale\n<!-- end of panels -->\nBelow", "panels", summary([]outcome{o})+details([]outcome{o}))
	if err != nil || strings.Contains(page, "stale") || strings.Contains(page, "NaN") {
		t.Fatalf("%v\n%s", err, page)
	}
	for _, want := range []string{"Above\n", "| Two economies | yes | 10 |", "**Combination** (recommended)", "| CAViaR |", "-->\nBelow"} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q in:\n%s", want, page)
		}
	}
	if _, err := replaceSection("no marks", "panels", ""); err == nil {
		t.Error("a page without marks was accepted")
	}
}

func TestVerdictReportsEachKindOfMiss(t *testing.T) {
	for want, gaps := range map[string][2]float64{"met": {-0.06, 0.01}, "under 5%": {-0.04, 0.01}, "over 2%": {-0.06, 0.03}, "both": {0, 0.03}} {
		if got := verdict(gaps[0], gaps[1]); !strings.HasSuffix(got, want) {
			t.Errorf("%v: %q, want %q", gaps, got, want)
		}
	}
}
