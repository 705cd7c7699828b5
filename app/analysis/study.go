package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"downside/app/importer"
	"downside/models/panel"
)

// Study is a published paper's design, which an analysis can apply to any data.
type Study struct {
	// Key is the value of "study" in the analysis file.
	Key, Title, Description string
	// Suits says in words what data the design is meant for, and Frequency is that of the paper's own.
	Suits     string
	Frequency panel.Frequency

	// design gives the paper's settings for the data, with notes on whatever had to change.
	design func(data panel.Panel) (Spec, []string)
}

// The keys of the studies.
const (
	StudyBauwensLaurent = "bauwens-laurent"
	StudyDeVoogd        = "de-voogd"
	StudyTheocharis     = "theocharis"
	StudyPolanskiStoja  = "polanski-stoja"
	StudyChu            = "chu"
)

// Studies lists the designs.
func Studies() []Study {
	return []Study{deVoogdStudy(), theocharisStudy(), bauwensLaurentStudy(), polanskiStojaStudy(), chuStudy()}
}

// FindStudy looks a design up by its key.
func FindStudy(key string) (Study, bool) {
	for _, study := range Studies() {
		if study.Key == key {
			return study, true
		}
	}
	return Study{}, false
}

func init() {
	settings = append(settings, Setting{
		Option: Option{
			Key: "study", Label: "Study", Automatic: "none",
			Help:    "A paper’s design. It fills in the models, measures, levels, horizons and window that are left at their defaults, and adds the paper’s tables.",
			Choices: each(Studies(), func(s Study) Choice { return Choice{s.Key, s.Title} }),
		},
		get: func(s *Spec) Value { return text(s.Study) },
		set: func(s *Spec, v Value) { s.Study = v.Text },
	})
}

// applyStudy fills in what the user left at its default from the design of the study that the spec names.
func applyStudy(spec Spec, data importer.Dataset) (Spec, []string) {
	study, ok := FindStudy(spec.Study)
	if !ok {
		return spec, nil
	}
	design, notes := study.design(data.Panel)
	if spec.Backtest.Disabled || spec.Backtest.FirstOrigin != "" || spec.Backtest.Window != 0 {
		notes = nil // the user has placed the window, and half of the design's placing would not fit theirs
	} else {
		spec.Backtest.FirstOrigin, spec.Backtest.Window = design.Backtest.FirstOrigin, design.Backtest.Window
	}
	if len(spec.Risk.Horizons) == 0 {
		var note []string
		spec.Risk.Horizons, note = horizonsWithin(design.Risk.Horizons, data.Panel)
		notes = append(notes, note...)
	}
	spec.Title = cmp.Or(spec.Title, study.Title)
	if len(spec.Models) == 0 {
		var note []string
		spec.Models, note = modelsWithin(design.Models, spec.Backtest, data)
		notes = append(notes, note...)
	}
	spec.Risk.Measures = orElse(spec.Risk.Measures, design.Risk.Measures)
	spec.Risk.Levels = orElse(spec.Risk.Levels, design.Risk.Levels)
	if slices.Contains(spec.Risk.Measures, "joint") {
		spec.Risk.Shares = orElse(spec.Risk.Shares, design.Risk.Shares)
	}
	if slices.Contains(spec.Risk.Measures, "portfolio") {
		spec.Risk.Weights = orElse(spec.Risk.Weights, design.Risk.Weights)
	}
	spec.Backtest.RefitEvery = cmp.Or(spec.Backtest.RefitEvery, design.Backtest.RefitEvery)
	spec.Backtest.Step = cmp.Or(spec.Backtest.Step, design.Backtest.Step)
	spec.Backtest.LengthQuantile = cmp.Or(spec.Backtest.LengthQuantile, design.Backtest.LengthQuantile)
	spec.Simulation.Paths = cmp.Or(spec.Simulation.Paths, design.Simulation.Paths)
	return spec, each(notes, func(note string) string { return "The design of " + study.Title + " " + note + "." })
}

// studyWindow is the paper's first window if that leaves enough rows to forecast. Otherwise it shrinks
// until it does, but never below half of the data.
func studyWindow(data panel.Panel, paper, toForecast int) (rows int, notes []string) {
	rows = min(paper, max(data.Rows()-toForecast, data.Rows()/2))
	return rows, windowNote(data, paper, rows)
}

func windowNote(data panel.Panel, paper, rows int) []string {
	if rows >= paper {
		return nil
	}
	return []string{fmt.Sprintf("estimates on %d rows before its first forecast; the data has only %d, so that window is scaled to %d", paper, data.Rows(), rows)}
}

// originAt spells the origin that has the given number of rows to learn from.
func originAt(data panel.Panel, rows int) string {
	if !data.Dated() {
		return strconv.Itoa(max(rows, 1))
	}
	return data.Label(max(rows, 1) - 1)
}

// modelsWithin leaves out the models that need more rows than the first window has. If that is all of them
// it keeps them, so that the run's refusal says how many rows they need.
func modelsWithin(models []ModelSpec, b BacktestSpec, data importer.Dataset) (kept []ModelSpec, notes []string) {
	rows := cmp.Or(b.Window, data.Panel.Rows())
	if origin, err := importer.LocateOrigin(data.Panel, b.FirstOrigin); err == nil && b.FirstOrigin != "" && !b.Disabled {
		rows = min(rows, origin+1)
	}
	var needy []string
	for _, m := range models {
		if built, err := buildModel(m, data); err == nil && built.Model.MinRows(len(data.Panel.Names)) > rows {
			needy = append(needy, m.Name)
		} else {
			kept = append(kept, m)
		}
	}
	if len(needy) == 0 || len(kept) == 0 {
		return models, nil
	}
	return kept, []string{fmt.Sprintf("has models that need more than the %d rows of the first window, and are left out: %s", rows, someOf(needy))}
}

// horizonsWithin drops the horizons so long that only a few forecasts would not overlap.
func horizonsWithin(horizons []int, data panel.Panel) (kept []int, notes []string) {
	kept = slices.DeleteFunc(slices.Clone(horizons), func(horizon int) bool { return horizon > max(horizons[0], data.Rows()/12) })
	if len(kept) < len(horizons) {
		notes = []string{fmt.Sprintf("looks up to %d periods ahead; the data has only %d rows, so the horizons stop at %d", slices.Max(horizons), data.Rows(), slices.Max(kept))}
	}
	return kept, notes
}
