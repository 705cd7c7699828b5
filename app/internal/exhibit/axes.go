package exhibit

import (
	"cmp"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/panel"
)

// timeAxis is the axis on which timeOf places a panel's rows.
func timeAxis(p panel.Panel) charts.Axis {
	if !p.Dated() {
		return charts.Axis{Label: "Row", Whole: true}
	}
	return charts.Axis{Dates: p.Frequency}
}

// timeOf places a row, which may lie past the end.
func timeOf(p panel.Panel, row int) float64 {
	if !p.Dated() {
		return float64(p.Offset + row + 1)
	}
	return charts.Day(p.Date(row))
}

// times places every row.
func times(p panel.Panel) []float64 {
	at := make([]float64, p.Rows())
	for row := range at {
		at[row] = timeOf(p, row)
	}
	return at
}

// timesOf places the rows that lie a number of periods after the given ones.
func timesOf(p panel.Panel, rows []int, ahead int) []float64 {
	return list.Map(rows, func(row int) float64 { return timeOf(p, row+ahead) })
}

// valueAxis is the axis of a series' own values.
func valueAxis(r *analysis.Result, series int) charts.Axis {
	return charts.Axis{Label: capital(cmp.Or(Unit(r, series), "in the data’s units"))}
}
