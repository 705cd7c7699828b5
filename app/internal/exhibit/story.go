package exhibit

import "downside/app/analysis"

// Step is one page of the story.
type Step struct {
	Entry     Entry
	Selection Selection
}

// Story lists the exhibits that tell what the analysis found, in the order to show them. None is slow.
func Story(r *analysis.Result, s Selection) []Step {
	var steps []Step
	for _, id := range []string{"fan", "ranked", "density", "joint-region", "changes", "panel-risk", "scenario-density", "scenario-spread", "outcomes", "league", "cumulative-loss"} {
		if entry, ok := Find(id); ok && entry.Applies(r, s) {
			steps = append(steps, Step{entry, s.Within(r)})
		}
	}
	return steps
}

// Answer is the outlook for the selected model, measure, horizon and series, as a sentence.
func Answer(r *analysis.Result, s Selection) string { return "" }

// Findings are the main results in plain words, a sentence or two each, the most important first.
func Findings(r *analysis.Result, s Selection) []string { return nil }
