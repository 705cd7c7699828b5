package analysis

import (
	"downside/app/importer"
	"downside/models/adaptive"
	"downside/models/forecast"
)

func init() { kinds = append(kinds, adaptiveKind) }

func adaptiveKind() Kind {
	return Kind{
		Key: "adaptive", Label: "Adaptive panel", rank: 25,
		Help: "Forecasts each horizon directly from recent growth and recent errors, pooled over the series and robust to outliers. " +
			"Made for growth rates; it has no settings.",
		Presets: []ModelSpec{preset("Adaptive panel", "adaptive")},
		describe: func(Options) string {
			return "Pooled regressions for location and scale, with the panel's own errors as shocks"
		},
		build: func(ModelSpec, importer.Dataset) (forecast.Model, error) { return adaptive.Model{}, nil },
	}
}
