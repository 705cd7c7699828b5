package analysis

import (
	"context"
	"runtime"
	"slices"

	"downside/models/backtest"
)

// Evaluation is what the backtest says about the models together. Its slices are indexed like Tracks,
// and are nil without a backtest.
type Evaluation struct {
	Comparisons []backtest.Comparison
	Verdicts    []Verdict
}

// evaluate scores and compares the models. It replaces r.Models, so a shallow copy of a result can be rescored.
func evaluate(ctx context.Context, r *Result) error {
	if r.Spec.Backtest.Disabled {
		return ctx.Err()
	}
	scoring := backtest.Scoring{
		Excluded:       r.Excluded,
		LengthQuantile: r.Spec.Backtest.LengthQuantile,
		Step:           r.Spec.Backtest.Step,
		Seed:           r.Spec.Simulation.Seed,
		Workers:        runtime.GOMAXPROCS(0),
	}
	records := each(r.Models, func(m ModelResult) backtest.Record { return m.Record })
	scores, comparisons, err := scoring.Evaluate(ctx, r.Data.Panel, records)
	if err != nil {
		return err
	}
	r.Models = slices.Clone(r.Models)
	for i := range r.Models {
		r.Models[i].Scores = scores[i]
	}
	r.Evaluation = Evaluation{Comparisons: comparisons}
	for track, comparison := range comparisons {
		r.Evaluation.Verdicts = append(r.Evaluation.Verdicts, judge(r.Models, track, comparison))
	}
	return nil
}
