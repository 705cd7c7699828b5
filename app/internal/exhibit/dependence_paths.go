package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	register(Entry{
		ID: "dynamic-correlation", Title: "Correlation over time", Screen: Models, Group: "Dependence", Order: 110, Uses: usesFittedPair,
		applies: given(func(f focus) bool { return len(f.fittedPair().Correlation) > 1 }), build: built(focus.dynamicCorrelation),
	}, Entry{
		ID: "fitted-correlations", Title: "Latest correlations", Screen: Models, Group: "Dependence", Order: 115, Uses: UsesModel,
		applies: given(func(f focus) bool { return f.dependence().Correlation != nil }), build: built(focus.fittedCorrelations),
	}, Entry{
		ID: "tail-dependence", Title: "Tail dependence", Screen: Models, Group: "Dependence", Order: 120, Uses: usesFittedPair,
		applies: given(focus.hasCopulaPoints), build: built(focus.tailDependence),
	}, Entry{
		ID: "tail-dependence-path", Title: "Tail dependence over time", Screen: Models, Group: "Dependence", Order: 122, Uses: usesFittedPair,
		applies: given(func(f focus) bool { return len(f.fittedPair().LowerTail) > 1 && latest(f.fittedPair().LowerTail) > 0 }),
		build:   built(focus.tailDependencePath),
	})
}

func (f focus) pathCaption() string {
	caption := "Each date’s value uses the surprises before it, with estimates from all the data."
	if rows := f.dependence().Rows; 3*len(rows) < 2*f.data.Rows() {
		caption += fmt.Sprintf(" It shows %s, evenly spaced, and the range is over those.", plural(len(rows), "date"))
	}
	return caption
}

func (f focus) dynamicCorrelation() Exhibit {
	d, pair := f.dependence(), f.fittedPair()
	at, path, two := timesOf(f.data, d.Rows, 0), widened(pair.Correlation), Fixed(2)
	chart := charts.XY{X: timeAxis(f.data), Y: charts.Axis{Label: "Correlation of the surprises", Zero: true}}
	if len(d.Pairs) > 1 {
		mean := make([]float64, len(at))
		for _, other := range d.Pairs {
			for k, rho := range other.Correlation {
				mean[k] += float64(rho) / float64(len(d.Pairs))
			}
		}
		chart.Lines = append(chart.Lines, charts.Line{Name: "Mean correlation of all pairs", X: at, Y: mean, Colour: charts.Grey})
	}
	caption := f.pathCaption()
	if pair.Tau != nil {
		chart.Y.Label = "Dependence of the surprises"
		chart.Lines = append(chart.Lines, charts.Line{Name: "Kendall’s τ", X: at, Y: widened(pair.Tau), Colour: charts.Orange})
		caption += " Kendall’s τ is the chance that two draws rank the same way in both series, less the chance that they do not."
	}
	chart.Lines = append(chart.Lines, charts.Line{Name: "Correlation", X: at, Y: path, Colour: charts.Blue})
	order := lowestFirst(path)
	low, high := order[0], order[len(order)-1]
	return Exhibit{
		Headline: fmt.Sprintf("The correlation of %s is now %s; it has run from %s %s to %s %s.", f.bothNames(), two.Text(latest(pair.Correlation)),
			two.Text(path[low]), f.when(d.Rows[low]), two.Text(path[high]), f.when(d.Rows[high])),
		Subject: f.aboutFittedPair(), Caption: caption, Chart: chart,
	}
}

func (f focus) fittedCorrelations() Exhibit {
	d, two, names := f.dependence(), Fixed(2), ShortNames(f.data.Names)
	values := list.Map(d.Pairs, func(p forecast.Pair) float64 { return d.Correlation[p.First][p.Second] })
	order := lowestFirst(values)
	name := func(k int) string {
		return fmt.Sprintf("%s for %s and %s", two.Text(values[k]), names[d.Pairs[k].First], names[d.Pairs[k].Second])
	}
	low, high := order[0], order[len(order)-1]
	headline := "The correlations run from " + name(low) + " to " + name(high) + "."
	if two.Text(values[low]) == two.Text(values[high]) {
		headline = "The model’s correlation is " + two.Text(values[low]) + "."
	}
	return Exhibit{
		Headline: headline, Subject: subject(f.modelName(), f.date(f.last())),
		Caption: "These are the model’s correlations of the surprises on the last date.",
		Chart: charts.Heat{
			Rows: names, Columns: names, Values: d.Correlation, Diverging: true, Scale: charts.Axis{Label: "Correlation", Min: -1, Max: 1},
		},
	}
}

// tailConcentration is, for each level up to a half, the chance that the second series is below it given that
// the first is; above a half, the same for being above it.
func tailConcentration(u, v, levels []float64) []float64 {
	return list.Map(levels, func(level float64) float64 {
		var first, both float64
		for k := range u {
			if beyond := func(p float64) bool { return (p < level) == (level <= 0.5) }; beyond(u[k]) {
				if first++; beyond(v[k]) {
					both++
				}
			}
		}
		if first < 5 {
			return math.NaN()
		}
		return both / first
	})
}

func (f focus) tailDependence() Exhibit {
	const tenth = 3 // the place of 10% among the levels
	pair, levels, ranks := f.fittedPair(), evenly(0.025, 0.975, 39), f.pairRanks()
	draws, about := f.pairDraws()
	observed, fitted := tailConcentration(ranks[0], ranks[1], levels), tailConcentration(draws[0], draws[1], levels)
	chart := charts.XY{
		X: charts.Axis{Label: "Percentile: falls on the left, rises on the right", Percent: true, Max: 1},
		Y: charts.Axis{Label: "Chance that one is beyond it when the other is", Percent: true, Max: 1},
		Lines: []charts.Line{
			{Name: "If independent", X: []float64{0, 0.5, 1}, Y: []float64{0, 0.5, 0}, Colour: charts.Grey, Dashed: true},
			{Name: "Model", X: levels, Y: fitted, Colour: charts.Orange},
			{Name: "Observed", X: levels, Y: observed, Colour: charts.Blue},
		},
	}
	chance := about + Percent(0).Text(fitted[tenth])
	e := Exhibit{
		Headline: fmt.Sprintf("In the model, when %s has one of its worst tenth of surprises, so does %s %s of the time.", f.seriesName(), f.partnerName(), chance),
		Subject:  f.aboutFittedPair(),
		Caption:  "Where the observed line lies above the model’s on the left, the model understates joint falls. The ends rest on few dates.",
	}
	if finite(observed[tenth]) {
		e.Headline = fmt.Sprintf("When %s had one of its worst tenth of surprises, so did %s %s of the time; the model gives %s.",
			f.seriesName(), f.partnerName(), Percent(0).Text(observed[tenth]), chance)
	}
	if lower, upper := latest(pair.LowerTail), latest(pair.UpperTail); finite(lower) {
		chart.Points = []charts.Points{{Name: "Tail dependence", X: []float64{0, 1}, Y: []float64{lower, upper}, Colour: charts.Red, Radius: 4.5}}
		e.Notes = []string{fmt.Sprintf("The model’s tail dependence, the limit of that chance for ever rarer events, is now %s for falls and %s for rises.",
			Percent(1).Text(lower), Percent(1).Text(upper))}
	}
	e.Chart = chart
	return e
}

func (f focus) tailDependencePath() Exhibit {
	rows, path := f.dependence().Rows, widened(f.fittedPair().LowerTail)
	peak := slices.Index(path, slices.Max(path))
	return Exhibit{
		Headline: fmt.Sprintf("The tail dependence of %s is now %s; it peaked at %s %s.",
			f.bothNames(), Percent(1).Text(path[len(path)-1]), Percent(1).Text(path[peak]), f.when(rows[peak])),
		Subject: f.aboutFittedPair(),
		Caption: "It is the chance that one has an extreme surprise when the other does, the same for falls and rises. " + f.pathCaption(),
		Chart: charts.XY{
			X: timeAxis(f.data), Y: charts.Axis{Label: "Tail dependence", Percent: true, Zero: true},
			Lines: []charts.Line{{Name: f.bothNames(), X: timesOf(f.data, rows, 0), Y: path, Colour: charts.Red}},
		},
	}
}
