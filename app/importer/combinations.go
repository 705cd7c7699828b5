package importer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/app/importer/internal/note"
	"downside/models/panel"
)

// findCombinations names the series that repeat an earlier one, or are a weighted sum of earlier ones.
// It grows the Cholesky factor of the correlations one series at a time: the square of the new diagonal is 1 − R².
func findCombinations(p panel.Panel, log *note.Log) {
	const unexplained, affordable = 1e-5, 4e9
	if series := float64(len(p.Names)); series*series*float64(p.Rows()) > affordable {
		log.Say("The panel is too large to search for series that repeat others.")
		return
	}
	var basis, factor [][]float64
	var names, items []string
	for i, values := range p.Values {
		unit := standardised(values)
		row := make([]float64, len(basis))
		for j := range basis {
			row[j] = floats.Dot(unit, basis[j])
		}
		if j := slices.IndexFunc(row, func(r float64) bool { return 1-r*r < unexplained }); j >= 0 {
			items = append(items, p.Names[i]+" repeats "+names[j])
			continue
		}
		// With nearly as many series as rows, anything is a combination of the others.
		if 2*len(factor) < p.Rows() {
			for j := range row {
				row[j] = (row[j] - floats.Dot(row[:j], factor[j][:j])) / factor[j][j]
			}
			left := 1 - floats.Dot(row, row)
			if left < unexplained {
				items = append(items, p.Names[i]+" is a linear combination of "+note.List(contributors(row, factor, names)))
				continue
			}
			factor = append(factor, slices.Concat(row, []float64{math.Sqrt(left)}))
		}
		basis, names = append(basis, unit), append(names, p.Names[i])
	}
	log.Itemise(Note{Text: "Some series add nothing new, so joint risk counts them twice and correlation models may refuse them (consider leaving them out)", Warning: true}, items)
}

// standardised has mean zero and length one.
func standardised(values []float64) []float64 {
	unit := slices.Clone(values)
	floats.AddConst(-floats.Sum(unit)/float64(len(unit)), unit)
	floats.Scale(1/floats.Norm(unit, 2), unit)
	return unit
}

// contributors solves back for the regression weights, and names the series that have one.
func contributors(weights []float64, factor [][]float64, names []string) (found []string) {
	for j := len(weights) - 1; j >= 0; j-- {
		weights[j] /= factor[j][j]
		floats.AddScaled(weights[:j], -weights[j], factor[j][:j])
	}
	const noticeable = 0.005
	for j, weight := range weights {
		if math.Abs(weight) > noticeable {
			found = append(found, names[j])
		}
	}
	return found
}
