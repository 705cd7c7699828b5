package backtest

import "downside/models/forecast"

// Score sums up one column of a track, or the whole panel. A number that does not exist is NaN.
type Score struct {
	// Series is the measure's column, or "" for the whole panel.
	Series          string
	Forecasts, Hits int
	// Coverage is the share of forecasts without a hit, and TickLoss the mean of (y−GaR)(p−hit); neither is ×100.
	Coverage, TickLoss float64
	// Length is the mean distance from the threshold to a high quantile of the data.
	Length float64
	Tests  []forecast.Test
	// Reason says why there are no scores.
	Reason string
}
