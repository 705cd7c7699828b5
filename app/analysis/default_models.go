package analysis

import "downside/app/importer"

// defaultModels are the models of an analysis that names none, and the name of the recommended one.
func defaultModels(_ importer.Dataset, _ Spec) (models []ModelSpec, recommended string) {
	pooled := preset("Pooled GARCH", "garch",
		"mean", "ar(1)", "variance", "garch", "shocks", "bootstrap", "pooling", "pooled", "dependence", "empirical")
	return []ModelSpec{preset("Historical", "historical"), pooled}, pooled.Name
}
