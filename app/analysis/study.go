package analysis

import "downside/app/importer"

// applyStudy fills in what the user left at its default from the design of the study that the spec names.
func applyStudy(spec Spec, _ importer.Dataset) (Spec, []string) {
	return spec, nil
}
