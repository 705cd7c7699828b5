package uitest

import (
	"strings"
	"testing"

	"downside/app/importer"
	"downside/internal/testkit"
	"downside/models/panel"
)

// CSV writes a panel as a data file, and returns its path.
func CSV(t testing.TB, p panel.Panel) string {
	var text strings.Builder
	if err := (importer.Source{Panel: p}).WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	return Write(t, "growth.csv", text.String())
}

// Quick is the end of an analysis file that runs in milliseconds: two models, few paths, and 20 origins in 120 rows.
const Quick = `
[backtest]
first_origin = 100
refit_every = 10
[simulation]
paths = 400
[[model]]
name = "Historical"
kind = "historical"
[[model]]
name = "GARCH"
kind = "garch"
recommended = true
`

// Analysis writes a panel and an analysis file of it, which rest completes, and returns the analysis file's path.
func Analysis(t testing.TB, p panel.Panel, rest string) string {
	return Write(t, "analysis.toml", "[data]\nfiles = ['"+CSV(t, p)+"']\ntransform = 'none'\n"+rest)
}

// Small is the path of a Quick analysis of three series, S1 to S3, from 1960Q1 to 1989Q4.
func Small(t testing.TB) string { return Analysis(t, testkit.Growth(1, 3, 120), Quick) }
