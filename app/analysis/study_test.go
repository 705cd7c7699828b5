package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"downside/internal/testkit"
	"downside/models/panel"
)

func undatedGrowth(series, rows int) panel.Panel {
	p := testkit.Growth(1, series, rows)
	p.Frequency, p.Dates = panel.Undated, nil
	return p
}

func TestStudiesKeepThePapersDesignsOnDataOfThePapersSize(t *testing.T) {
	for _, c := range []struct {
		study                               string
		series, rows, models, window, steps int
		origin                              string
		horizons                            []int
	}{
		{StudyBauwensLaurent, 3, 3113, 3, 0, 1, "2113", []int{1}},
		{StudyDeVoogd, 23, 714, 18, 0, 1, "175", []int{1, 2, 3}},
		{StudyDeVoogd, 24, 223, 18, 0, 1, "91", []int{1, 2, 3}},
		{StudyTheocharis, 5, 717, 6, 610, 1, "610", []int{3, 6, 12, 24}},
		{StudyPolanskiStoja, 3, 5000, 3, 2000, 1, "2000", []int{1, 5, 10, 20, 60}},
		{StudyChu, 20, 2909, 8, 800, 5, "800", []int{1}},
	} {
		s, err := setUp(Spec{Study: c.study}, dataset(undatedGrowth(c.series, c.rows)))
		b := s.spec.Backtest
		if err != nil || len(s.warnings) > 0 || len(s.models) != c.models || b.Window != c.window || b.Step != c.steps || b.FirstOrigin != c.origin || !slices.Equal(s.spec.Risk.Horizons, c.horizons) {
			t.Errorf("%s: %v %q, %d models, %+v, horizons %v", c.study, err, s.warnings, len(s.models), b, s.spec.Risk.Horizons)
		}
		for _, m := range s.models {
			if len(m.idle) > 0 {
				t.Errorf("%s: %s sets %s to no effect", c.study, m.Name, m.idle[0].Key)
			}
		}
	}
}

func TestStudiesScaleToShortDataAndSaySo(t *testing.T) {
	testkit.Long(t)
	for _, study := range Studies() {
		for _, series := range []int{1, 2, 5} {
			data := dataset(testkit.Growth(2, series, 110))
			r := mustRun(t, Spec{Study: study.Key, Simulation: SimulationSpec{Paths: 200}, Backtest: BacktestSpec{RefitEvery: 100}}, data)
			if notes := strings.Join(r.Warnings, "\n"); !strings.Contains(notes, "The design of "+study.Title) || !strings.Contains(notes, "is scaled to") {
				t.Errorf("%s on %d series says %q", study.Key, series, notes)
			}
			if r.Evaluation.Verdicts[0].Choice < 0 {
				t.Errorf("%s on %d series scores nothing", study.Key, series)
			}
			again, err := Defaults(mustParse(t, r.Spec.TOML()), data)
			if err != nil || again.TOML() != r.Spec.TOML() {
				t.Errorf("%s does not survive its file: %v\n%s", study.Key, err, cmp.Diff(r.Spec.TOML(), again.TOML()))
			}
		}
	}
}

func TestAStudyLeavesOutModelsThatNeedMoreRows(t *testing.T) {
	s, err := setUp(Spec{Study: StudyDeVoogd}, dataset(testkit.Growth(3, 40, 66)))
	if notes := strings.Join(s.warnings, "\n"); err != nil || !strings.Contains(notes, "are left out") || !strings.Contains(notes, "VAR-GARCH") {
		t.Errorf("%v %q", err, notes)
	}
	if _, err := Defaults(Spec{Study: StudyChu}, dataset(testkit.Growth(3, 2, 13))); err == nil || !strings.Contains(err.Error(), "needs at least") {
		t.Errorf("thirteen rows give %v", err)
	}
}

func TestTheUsersSettingsWinOverAStudys(t *testing.T) {
	own := mustParse(t, "study = 'Theocharis'\nrisk.levels = [0.1]\nbacktest.first_origin = 200\n[[model]]\nkind = 'historical'")
	s, err := setUp(own, dataset(undatedGrowth(5, 300)))
	if err != nil || len(s.models) != 1 || len(s.warnings) > 0 || s.spec.Backtest.Window != 0 || s.design.FirstOrigin != 199 ||
		!slices.Equal(s.spec.Risk.Levels, []float64{0.1}) || !slices.Equal(s.spec.Risk.Shares, []float64{0.4, 0.8}) {
		t.Errorf("%v %q\n%s", err, s.warnings, s.spec.TOML())
	}
}
