package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"downside/app/analysis"
)

func TestVersionHelpAndBadUsageOpenNoWindow(t *testing.T) {
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"--version", 0, analysis.Version(), ""},
		{"--help", 0, "Usage: downside [FILE]", ""},
		{"--verison", 2, "", `"--verison"`},
		{"a.csv b.csv", 2, "", "one file at most"},
	} {
		var stdout, stderr strings.Builder
		status := Main(strings.Fields(c.args), &stdout, &stderr, func(string) fyne.App { panic("a window was opened") })
		if status != c.status || !strings.Contains(stdout.String(), c.stdout) || !strings.Contains(stderr.String(), c.stderr) {
			t.Errorf("%s: status %d, %q, %q", c.args, status, &stdout, &stderr)
		}
	}
}
