// Package report has what the direct forecasters report alike. They have no likelihood, and so no standard errors.
package report

import (
	"math"

	"downside/models/forecast"
)

// Series is the estimates of one series, with no number in them yet.
func Series(name, model string) forecast.SeriesEstimates {
	return forecast.SeriesEstimates{Name: name, Model: model, Persistence: math.NaN(), NextMean: math.NaN(), NextVolatility: math.NaN()}
}

// Param is an estimate without standard errors.
func Param(name string, value float64) forecast.Param {
	return forecast.Param{Name: name, Value: value, Error: math.NaN(), Robust: math.NaN(), Reason: "the model has no likelihood"}
}

// Constant is the note on a series that does not vary.
func Constant(series string) forecast.Note {
	return forecast.Note{Series: series, Text: "it is constant in the window, so its threshold is that constant; start the sample where it begins to move, or leave it out"}
}
