package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	register(Entry{
		ID: "weights", Title: "Weights of the members", Screen: Models, Group: "Fit", Order: 36, Uses: UsesModel,
		applies: given(func(f focus) bool { return len(f.memberWeights()) > 0 }), build: built(focus.combinationWeights),
	}, Entry{
		ID: "panel-coefficients", Title: "Coefficients by horizon", Screen: Models, Group: "Fit", Order: 37, Uses: UsesModel,
		applies: given(func(f focus) bool { return f.model().Kind == "adaptive" && len(f.model().Estimates.Params) > 0 }),
		build:   built(focus.panelCoefficients),
	})
}

// memberWeights has a combination's members, each with its weight at the horizons.
func (f focus) memberWeights() []charts.Values {
	var members []charts.Values
	for k, c := range f.modelCurves("weight", func(forecast.Curve) bool { return true }) {
		if c.Horizon == f.r.Horizons[0] {
			members = append(members, charts.Values{Name: c.Name})
		}
		members[k%len(members)].Values = append(members[k%len(members)].Values, c.Y[0])
	}
	return members
}

func (f focus) combinationWeights() Exhibit {
	members := f.memberWeights()
	axis, _ := f.horizonAxis()
	axis.Categories = list.Map(f.r.Horizons, func(horizon int) string { return fmt.Sprint(horizon) })
	table := NewTable(append([]string{"Member"}, list.Map(f.r.Horizons, func(horizon int) string { return Ahead(f.data.Frequency, horizon) })...)...)
	for k, member := range members {
		table.Add(append([]Cell{Text(member.Name)}, list.Map(member.Values, func(weight float64) Cell { return Number(weight, Percent(0)) })...)...)
		for model, m := range f.r.Models {
			if m.Name == member.Name {
				members[k].Colour = f.modelLine(model, nil, nil).Colour
			}
		}
	}
	blend := func(h int) string {
		used := slices.DeleteFunc(slices.Clone(members), func(m charts.Values) bool { return m.Values[h] == 0 })
		return listed(list.Map(used, func(m charts.Values) string { return Percent(0).Text(m.Values[h]) + " " + abridged(m.Name) }), 3)
	}
	headline := fmt.Sprintf("%s is %s.", f.modelName(), blend(0))
	if last := len(f.r.Horizons) - 1; blend(last) != blend(0) {
		headline = fmt.Sprintf("%s is %s for %s, and %s for %s.", f.modelName(), blend(0), table.Columns[1].Title, blend(last), table.Columns[1+last].Title)
	}
	return Exhibit{
		Headline: headline, Subject: f.modelName(), Table: table,
		Chart:   charts.Stacked{X: axis, Y: charts.Axis{Label: "Weight", Percent: true, Max: 1}, Parts: members},
		Caption: "Each threshold is the weighted mean of the members’ thresholds. The weights are fixed in advance, not estimated. Where a member has no forecast, the others share its weight.",
	}
}

func (f focus) panelCoefficients() Exhibit {
	table := NewTable("Term")
	for _, param := range f.model().Estimates.Params {
		term, horizon, _ := strings.Cut(param.Name, ", ")
		if table.Columns[len(table.Columns)-1].Title != horizon {
			table.Columns = append(table.Columns, Column{Title: horizon})
		}
		row := slices.IndexFunc(table.Rows, func(cells []Cell) bool { return cells[0].Text == capital(term) })
		if row < 0 {
			row, table.Rows = len(table.Rows), append(table.Rows, []Cell{Text(capital(term))})
		}
		table.Rows[row] = append(table.Rows[row], Number(param.Value, Fixed(3)))
	}
	const gaps = 4 // the terms of the location come first
	carried := 0.0
	for _, row := range table.Rows[:gaps] {
		carried += row[1].Value
	}
	return Exhibit{
		Headline: fmt.Sprintf("When the whole panel has been away from its usual level for two %ss, %s of that gap is expected to remain %s.",
			f.data.Frequency.Period(), Percent(0).Text(carried), Ahead(f.data.Frequency, f.r.Horizons[0])),
		Subject: subject(f.modelName(), f.span()), Table: table,
		Caption: "The gaps, a series’ own and the panel’s mean, set the centre of the forecast. The errors set its width: their fast and slow moving averages, " +
			"their overall mean, and the slow average times the panel’s stress. All series share these coefficients.",
	}
}
