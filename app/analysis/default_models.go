package analysis

import (
	"slices"

	"downside/app/importer"
)

// defaultModels are the models of an analysis that names none, and the name of the recommended one: the historical
// benchmark, the adaptive panel, a pooled GARCH model, and their combination. docs/accuracy.md has the evidence.
func defaultModels(data importer.Dataset, spec Spec) (models []ModelSpec, recommended string) {
	benchmark, adaptive := preset("Historical", historicalKind), preset("Adaptive panel", "adaptive")
	pooled := preset("Pooled AR(1) GARCH", garchKind, "mean", "ar(1)", "pooling", "pooled")
	markets := habitsFor(data.Panel).markets
	if markets { // returns have no momentum, and falls raise their volatility more than gains
		pooled = preset("Pooled GJR", garchKind, "variance", "gjr", "pooling", "pooled")
	}
	rows := rowsToLearnFrom(data, spec)
	tooNeedy := func(m ModelSpec) bool {
		b, err := buildModel(m, data)
		return err != nil || b.Model.MinRows(len(data.Panel.Names)) > rows
	}
	members := slices.DeleteFunc([]ModelSpec{pooled, adaptive}, tooNeedy)
	models = append([]ModelSpec{benchmark}, members...)

	// It answers scenarios, but is no member: with some drivers it forecasts best, and with others worse than the benchmark.
	if regression := preset("Quantile regression", "quantile-regression"); len(data.Drivers) > 0 && !tooNeedy(regression) {
		models = append(models, regression)
	}

	combination := preset("Combination", "combination")
	switch {
	case len(members) == 0:
		return models, benchmark.Name
	case markets && len(members) == 1:
		return models, members[0].Name
	case !markets:
		// The volatility of markets lasts for weeks, but a shock to growth says little about next year. GARCH carries
		// an outlier forward the furthest, so it gives way first.
		if len(members) > 1 {
			combination.Options["next_period_only"] = List([]string{pooled.Name})
		}
		members, combination.Options["weighting"] = append([]ModelSpec{benchmark}, members...), text(fading)
	}
	combination.Options["members"] = List(each(members, func(m ModelSpec) string { return m.Name }))
	return append(models, combination), combination.Name
}

// rowsToLearnFrom is the length of the shortest window that a model will meet. It leaves errors in the dates to others.
func rowsToLearnFrom(data importer.Dataset, spec Spec) int {
	const leftForBacktest = 5
	b, rows := spec.Backtest, data.Panel.Rows()-leftForBacktest
	if first, err := importer.LocateOrigin(data.Panel, b.FirstOrigin); err == nil && b.FirstOrigin != "" && !b.Disabled {
		rows = min(first+1, data.Panel.Rows())
	}
	ignored, _ := markRows(data.Panel, b.Ignore, "ignore")
	for _, hidden := range ignored[:max(0, min(rows, len(ignored)))] {
		if hidden {
			rows--
		}
	}
	if b.Window > 0 {
		rows = min(rows, b.Window)
	}
	return rows
}
