package analysis

import (
	"downside/app/importer"
	"downside/models/bekk"
	"downside/models/forecast"
)

func init() { kinds = append(kinds, bekkEntry) }

func bekkEntry() Kind {
	return Kind{
		Key: "bekk", Label: "Scalar BEKK", rank: 35,
		Help:     "Variances and covariances that all rise after large surprises and fade at one rate, with normal shocks.",
		Options:  []Option{meanOption()},
		Presets:  []ModelSpec{preset("Scalar BEKK", "bekk"), preset("AR(1) scalar BEKK", "bekk", "mean", "ar(1)")},
		describe: func(o Options) string { return "Scalar BEKK, " + meanWords(o["mean"]) + ", normal shocks" },
		build: func(m ModelSpec, _ importer.Dataset) (forecast.Model, error) {
			return bekk.Model{Mean: meanChoice(m.Options["mean"])}, nil
		},
		scenarios: func(Options) (shocks, drivers bool) { return true, false },
	}
}
