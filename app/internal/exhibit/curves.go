package exhibit

import (
	"slices"

	"downside/internal/list"
	"downside/models/forecast"
	"downside/models/risk"
)

// modelCurves lists the selected model's curves of one kind that meet a condition.
func (f focus) modelCurves(kind string, wanted func(forecast.Curve) bool) []forecast.Curve {
	var curves []forecast.Curve
	for _, c := range f.model().Estimates.Curves {
		if c.Kind == kind && wanted(c) {
			curves = append(curves, c)
		}
	}
	return curves
}

// columnName is that of the selected series, portfolio or projection, as estimates spell it.
func (f focus) columnName() string { return f.measure().Columns(f.data.Names)[f.column()] }

// thresholdCurve is the curve of a model that is fitted to one series and level at a time; it is empty if there is none.
func (f focus) thresholdCurve(kind string) forecast.Curve {
	if f.measure().Region() {
		return forecast.Curve{}
	}
	name, level := f.columnName(), f.measure().Level
	return itemAt(f.modelCurves(kind, func(c forecast.Curve) bool { return c.Series == name && c.Level == level }), 0)
}

func hasThresholdCurve(kind string) func(focus) bool {
	return func(f focus) bool { return slices.ContainsFunc(f.thresholdCurve(kind).Y, finite) }
}

// horizonCurves are the selected series' curves at the selected horizon.
func (f focus) horizonCurves(kind string) []forecast.Curve {
	return f.modelCurves(kind, func(c forecast.Curve) bool { return c.Series == f.data.Names[f.Series] && c.Horizon == f.Horizon })
}

func hasHorizonCurves(kind string) func(focus) bool {
	return func(f focus) bool { return len(f.horizonCurves(kind)) > 0 }
}

// atEveryLevel is the selection at each of the result's measures that differ from the selected one in level only.
func (f focus) atEveryLevel() []focus {
	kin := func(m risk.Measure) bool {
		own := f.measure()
		return m.Kind == own.Kind && m.Share == own.Share && m.Portfolio == own.Portfolio && m.Short == own.Short && m.Summed == own.Summed
	}
	return slices.DeleteFunc(list.Map(upTo(len(f.r.Measures)), f.withMeasure), func(other focus) bool { return !kin(other.measure()) })
}

// aboutThresholds is the Subject of an exhibit on how a threshold was fitted, whatever the horizon.
func (f focus) aboutThresholds(parts ...string) string {
	parts = append(parts, f.span())
	if f.bySeries() {
		parts = slices.Insert(parts, 0, f.seriesName())
	}
	return subject(parts...)
}
