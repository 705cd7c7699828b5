package diagnose

import (
	"context"
	"fmt"

	"downside/models/forecast"
	"downside/models/garch"
	"downside/models/panel"
)

// Devolatilised replaces each series by its standardised residuals from an AR(1) GARCH(1,1) model.
func Devolatilised(ctx context.Context, p panel.Panel, workers int) (panel.Panel, error) {
	model := garch.Model{Dependence: garch.Independent{}}
	model.Mean.AR, model.Shocks = 1, "bootstrap" // the mean by least squares, which leaves no autocorrelation at lag 1
	if needed := model.MinRows(len(p.Names)); p.Rows() < needed {
		return p, fmt.Errorf("a model of volatility needs %d rows, and there are %d", needed, p.Rows())
	}
	window := forecast.Window{Names: p.Names, Y: p.Values, Frequency: p.Frequency}
	request := forecast.Request{Horizons: []int{1}, Workers: workers}
	fit, err := model.Fit(ctx, window, request, nil)
	if err != nil {
		return p, err
	}
	residuals := p
	residuals.Values = nil
	for _, series := range fit.Describe(ctx, window, request).Series {
		if len(series.Residuals) != p.Rows() {
			return p, fmt.Errorf("%s does not vary; leave it out", series.Name)
		}
		residuals.Values = append(residuals.Values, series.Residuals)
	}
	return residuals, ctx.Err()
}
