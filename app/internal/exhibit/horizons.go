package exhibit

import (
	"fmt"
	"slices"

	"downside/charts"
	"downside/internal/list"
)

func init() {
	register(Entry{
		ID: "by-horizon", Title: "Risk by horizon", Screen: Outlook, Order: 50, Uses: UsesModel | UsesSeries | UsesMeasure,
		applies: given(func(f focus) bool { return len(existing(f.termStructure())) > 1 }), build: built(focus.byHorizon),
	})
}

// termStructure is the threshold at each horizon.
func (f focus) termStructure() []float64 {
	return list.Map(f.r.Horizons, func(horizon int) float64 { return f.withHorizon(horizon).prospect().value })
}

func (f focus) horizonAxis() (charts.Axis, []float64) {
	return charts.Axis{Label: capital(f.data.Frequency.Period()) + "s ahead", Whole: true},
		list.Map(f.r.Horizons, func(horizon int) float64 { return float64(horizon) })
}

func (f focus) byHorizon() Exhibit {
	axis, at := f.horizonAxis()
	var lines []charts.Line
	for model := range f.r.Models {
		if values := f.withModel(model).termStructure(); len(existing(values)) > 0 {
			line := f.modelLine(model, at, values)
			line.Marked = true
			lines = append(lines, line)
		}
	}
	chart, offChart := modelChart(axis, f.axis(), lines)
	known := slices.DeleteFunc(list.Map(f.r.Horizons, f.withHorizon), func(one focus) bool { return !one.forecast() })
	near, far := known[0], known[len(known)-1]
	about := f.measureName()
	if f.bySeries() {
		about = subject(f.fullName(), about)
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s %s %s between %s and %s.", possessive(f.title()), f.short(),
			f.moved(near.prospect().value, far.prospect().value), near.target(), far.target()),
		Subject: subject(about, f.modelName()), Chart: chart, Notes: f.cautions(),
		Caption: "Each line is one model’s threshold; the thick one is in the headline. Where the lines lie far apart, the choice of model matters." + offChart,
	}
}
