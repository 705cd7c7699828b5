package univariate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/margin"
	"downside/models/internal/report"
)

// scaler is the GARCH(1,1) model that standardises a source. The zero value leaves the source as it is.
type scaler struct{ margin.Params }

// fitScaler gives a projection no mean, since all of it grows with the volatility of the series behind it.
func fitScaler(ctx context.Context, s *source, previous scaler) scaler {
	spec := margin.Spec{Shocks: margin.Normal}
	spec.Mean.Zero = s.projected
	return scaler{margin.Fit(ctx, spec, s.values, previous.Params)}
}

func (g scaler) params() []forecast.Param {
	return []forecast.Param{
		report.Param("mu", g.Mean.Mu), report.Param("omega", g.Omega), report.Param("alpha", g.Alpha), report.Param("beta", g.Beta),
	}
}

// standardised is a scaler applied to a window.
type standardised struct {
	scaler
	// volatility has one extra row, for the next period. It is nil where nothing is standardised.
	volatility []float64
}

func (g scaler) filter(s *source, space *forecast.Workspace) standardised {
	if g.Omega == 0 || s.flat() {
		return standardised{}
	}
	residuals, volatility := space.Vector("univariate residuals", len(s.values)), space.Vector("univariate volatility", len(s.values)+1)
	copy(residuals, s.values)
	floats.AddConst(-g.Mean.Mu, residuals)
	g.Filter(volatility, residuals)
	for t, variance := range volatility {
		volatility[t] = math.Sqrt(variance)
	}
	return standardised{g, volatility}
}

// restore returns a threshold for the last periods of a horizon to the data's units, by their mean expected variance.
func (s standardised) restore(threshold float64, horizon, periods int) float64 {
	if s.volatility == nil {
		return threshold
	}
	next := s.volatility[len(s.volatility)-1]
	variance, total := next*next, 0.0
	for step := range horizon {
		if step >= horizon-periods {
			total += variance
		}
		variance = s.Omega + s.Persistence()*variance
	}
	return float64(periods)*s.Mean.Mu + threshold*math.Sqrt(total/float64(periods))
}
