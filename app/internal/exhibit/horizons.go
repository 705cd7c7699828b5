package exhibit

import (
	"fmt"
	"slices"

	"downside/charts"
)

func init() {
	register(Entry{
		ID: "by-horizon", Title: "Risk by horizon", Screen: Outlook, Order: 50, Uses: UsesModel | UsesSeries | UsesMeasure,
		applies: given(func(f focus) bool { return len(existing(f.termStructure())) > 1 }), build: built(focus.byHorizon),
	})
}

// termStructure is the threshold at each horizon.
func (f focus) termStructure() []float64 {
	return each(f.r.Horizons, func(horizon int) float64 { return f.withHorizon(horizon).prospect().value })
}

func (f focus) horizonAxis() (charts.Axis, []float64) {
	return charts.Axis{Label: capital(f.data.Frequency.Period()) + "s ahead", Whole: true},
		each(f.r.Horizons, func(horizon int) float64 { return float64(horizon) })
}

// modelLine gives a model the same look in every chart, and stresses the selected one.
func (f focus) modelLine(model int, xs, ys []float64) charts.Line {
	line := charts.Line{Name: f.r.Models[model].Name, X: xs, Y: ys, Width: 1.3}
	if model == f.Model {
		line.Width = 2.8
	}
	if f.r.Models[model].Benchmark {
		line.Colour, line.Dashed = charts.Grey, true
		return line
	}
	if benchmark := f.r.Benchmark(); benchmark >= 0 && benchmark < model {
		model--
	}
	// The hues repeat after seven, and the second round is dashed.
	line.Colour, line.Dashed = charts.Nth(model), model/7%2 == 1
	return line
}

func (f focus) byHorizon() Exhibit {
	axis, at := f.horizonAxis()
	chart := charts.XY{X: axis, Y: f.axis()}
	for model := range f.r.Models {
		if values := f.withModel(model).termStructure(); len(existing(values)) > 0 {
			line := f.modelLine(model, at, values)
			line.Marked = true
			chart.Lines = append(chart.Lines, line)
		}
	}
	known := slices.DeleteFunc(each(f.r.Horizons, f.withHorizon), func(one focus) bool { return !one.forecast() })
	near, far := known[0], known[len(known)-1]
	about := f.measureName()
	if f.bySeries() {
		about = subject(f.fullName(), about)
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s %s %s between %s and %s.", possessive(f.title()), f.short(),
			f.moved(near.prospect().value, far.prospect().value), near.target(), far.target()),
		Subject: subject(about, f.modelName()), Chart: chart, Notes: f.cautions(),
		Caption: "Each line is one model’s threshold; the thick one is in the headline. Where the lines lie far apart, the choice of model matters.",
	}
}
