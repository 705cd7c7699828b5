// Package univariate makes a model of the panel from a method that forecasts one quantile of one series.
// It finds the series behind each measure, standardises it if asked, and keeps the thresholds in order.
package univariate

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/report"
	"downside/models/risk"
)

// Method forecasts the lower quantile of one series from parameters of type P.
type Method[P any] interface {
	// Name is the method in words, as it would start a sentence.
	Name() string
	// Refuses says why the method cannot forecast a horizon's last period, or its sum, and is "" if it can.
	Refuses(horizon int, summed bool) string
	// Estimate gets an earlier origin's parameters, or nil. trouble is the text of a note, or "".
	Estimate(s Series, previous *P) (params P, trouble string)
	// Predict returns the threshold for a horizon, where periods is 1 for its last period and the horizon for its sum.
	Predict(s Series, params P) func(horizon, periods int) float64
	// Describe reports parameters, and curves whose Y is in the units of the series.
	Describe(s Series, params P) ([]forecast.Param, []forecast.Curve)
}

type key struct {
	source string
	tail   tail
}

type fit[P any] struct {
	method      Method[P]
	standardise bool
	params      map[key]P
	scalers     map[string]scaler
	notes       []forecast.Note
}

// Fit estimates the method for every series and level that the request asks about, and adds the given notes.
// With standardise, the method sees each series in units of its GARCH volatility.
func Fit[P any](ctx context.Context, method Method[P], standardise bool, w forecast.Window, req forecast.Request,
	previous forecast.Fit, notes ...forecast.Note,
) (forecast.Fit, error) {
	earlier, _ := previous.(*fit[P])
	if earlier == nil {
		earlier = &fit[P]{}
	}
	f := &fit[P]{method: method, standardise: standardise, params: map[key]P{}, scalers: map[string]scaler{}, notes: notes}
	for _, s := range sourcesOf(w, req) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.estimate(ctx, s, w, req, earlier)
	}
	return f, nil
}

func (f *fit[P]) estimate(ctx context.Context, s *source, w forecast.Window, req forecast.Request, earlier *fit[P]) {
	if s.flat() {
		f.note(s, "it is constant in the window, so its threshold is that constant; start the sample later, or leave it out")
		return
	}
	if f.standardise {
		f.scalers[s.name] = fitScaler(ctx, s, earlier.scalers[s.name])
		for _, trouble := range f.scalers[s.name].Troubles {
			f.notes = append(f.notes, forecast.Note{Series: s.name, Text: "in its GARCH model, " + trouble.Text, Failed: trouble.Failed})
		}
	}
	scale := f.scalers[s.name].filter(s, req.Workspace)
	for _, t := range s.tails() {
		var start *P
		if params, found := earlier.params[key{s.name, t}]; found {
			start = &params
		}
		params, trouble := f.method.Estimate(view(s, t, scale, w, req.Workspace), start)
		f.params[key{s.name, t}] = params
		f.note(s, trouble)
	}
}

func (f *fit[P]) note(s *source, text string) {
	if note := (forecast.Note{Series: s.name, Text: text}); text != "" && !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

func (f *fit[P]) Notes() []forecast.Note { return f.notes }

// paramsFor estimates on the spot for a series that was still constant at the last refit.
func (f *fit[P]) paramsFor(s *source, t tail, series Series) P {
	params, found := f.params[key{s.name, t}]
	if !found {
		params, _ = f.method.Estimate(series, nil)
	}
	return params
}

func (f *fit[P]) Forecast(ctx context.Context, w forecast.Window, req forecast.Request, yield func(int, risk.Forecast)) error {
	answers := make([][]risk.Threshold, len(req.Horizons))
	for h, horizon := range req.Horizons {
		for _, m := range req.Measures {
			answers[h] = append(answers[h], f.blank(m, horizon, w.Names))
		}
	}
	for _, s := range sourcesOf(w, req) {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.answer(s, w, req, answers)
	}
	for h, horizon := range req.Horizons {
		yield(horizon, risk.Forecast{Thresholds: answers[h]})
	}
	return nil
}

func (f *fit[P]) blank(m risk.Measure, horizon int, names []string) risk.Threshold {
	if m.Kind == risk.Joint {
		return risk.Threshold{Reason: f.method.Name() + " forecasts one series at a time, so it has no joint region; use the mvar measure, or another model"}
	}
	if reason := f.method.Refuses(horizon, m.Summed && horizon > 1); reason != "" {
		return risk.Threshold{Reason: reason}
	}
	return risk.Threshold{Value: make([]float64, len(m.Columns(names)))}
}

// answer fills in the thresholds of one source, which are indexed by horizon and then by measure.
func (f *fit[P]) answer(s *source, w forecast.Window, req forecast.Request, answers [][]risk.Threshold) {
	scale, tails := f.scalers[s.name].filter(s, req.Workspace), s.tails()
	predictors := make([]func(horizon, periods int) float64, len(tails))
	for k, t := range tails {
		if s.flat() {
			predictors[k] = func(_, periods int) float64 { return float64(periods) * s.values[0] }
			continue
		}
		series := view(s, t, scale, w, req.Workspace)
		predict := f.method.Predict(series, f.paramsFor(s, t, series))
		predictors[k] = func(horizon, periods int) float64 {
			return scale.restore(t.sign()*predict(horizon, periods), horizon, periods)
		}
	}
	for h, horizon := range req.Horizons {
		for _, a := range s.asks {
			value := answers[h][a.measure].Value
			if value == nil {
				continue
			}
			periods := 1
			if a.summed {
				periods = horizon
			}
			value[a.column] = inOrder(tails, a.tail, func(k int) float64 { return predictors[k](horizon, periods) })
		}
	}
}

// inOrder is one tail's threshold once all have been sorted. Quantiles that are estimated apart can cross,
// and sorting them never adds to their error (Chernozhukov, Fernández-Val and Galichon 2010).
func inOrder(tails []tail, wanted tail, threshold func(k int) float64) float64 {
	probability := func(t tail) float64 { return 0.5 + t.sign()*(t.level-0.5) }
	values, rank := make([]float64, len(tails)), 0
	for k, t := range tails {
		values[k] = threshold(k)
		if probability(t) < probability(wanted) {
			rank++
		}
	}
	slices.Sort(values)
	return values[rank]
}

func (f *fit[P]) Describe(_ context.Context, w forecast.Window, req forecast.Request) forecast.Estimates {
	var estimates forecast.Estimates
	for _, s := range sourcesOf(w, req) {
		series := report.Series(s.name, "constant")
		if !s.flat() {
			series.Model = f.method.Name()
			estimates.Curves = append(estimates.Curves, f.describe(s, w, req, &series)...)
		}
		estimates.Series = append(estimates.Series, series)
	}
	return estimates
}

// describe adds a source's parameters to its estimates, and returns its curves on the source's own side of zero.
// A curve's Name is its tail in words, "5%" or "5% short", followed by ", standardised" where that is so.
func (f *fit[P]) describe(s *source, w forecast.Window, req forecast.Request, series *forecast.SeriesEstimates) []forecast.Curve {
	var all []forecast.Curve
	scale, suffix := f.scalers[s.name].filter(s, req.Workspace), ""
	if scale.volatility != nil {
		series.Model += ", on GARCH-standardised data"
		series.Params, suffix = f.scalers[s.name].params(), ", standardised"
	}
	for _, t := range s.tails() {
		shown := view(s, t, scale, w, req.Workspace)
		params, curves := f.method.Describe(shown, f.paramsFor(s, t, shown))
		for _, param := range params {
			param.Name += " at " + t.String()
			series.Params = append(series.Params, param)
		}
		for _, curve := range curves {
			curve.Series, curve.Name, curve.Level = s.name, t.String()+suffix, t.level
			floats.Scale(t.sign(), curve.Y)
			all = append(all, curve)
		}
	}
	return all
}
