package exhibit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	has := func(values func(forecast.SeriesEstimates) []float64) func(focus) bool {
		return func(f focus) bool { return slices.ContainsFunc(values(f.seriesFit()), finite) }
	}
	register(Entry{
		ID: "volatility", Title: "Volatility", Screen: Models, Group: "Fit", Order: 20, Uses: UsesModel | UsesSeries,
		applies: given(has(func(s forecast.SeriesEstimates) []float64 { return s.Volatility })), build: built(focus.volatility),
	}, Entry{
		ID: "residuals", Title: "Residuals", Screen: Models, Order: 30, Uses: UsesModel | UsesSeries, applies: given(focus.hasResiduals), build: built(focus.residuals),
	}, Entry{
		ID: "regimes", Title: "Regime probabilities", Screen: Models, Order: 50, Uses: UsesModel | UsesSeries,
		applies: given(has(func(s forecast.SeriesEstimates) []float64 { return s.Turbulence })), build: built(focus.regimes),
	}, Entry{
		ID: "clusters", Title: "Clusters", Screen: Models, Order: 60, Uses: UsesModel,
		applies: given(func(f focus) bool { return f.seriesFit().Cluster > 0 }), build: built(focus.clusters),
	})
}

func (f focus) hasResiduals() bool { return slices.ContainsFunc(f.seriesFit().Residuals, finite) }

func (f focus) aboutFit() string { return subject(f.fullName(), f.modelName(), f.span()) }

func residualAxis() charts.Axis { return charts.Axis{Label: "Residual, in standard deviations"} }

func (f focus) volatility() Exhibit {
	fit, n, at := f.seriesFit(), f.seriesNumeral(), times(f.data)
	order := lowestFirst(fit.Volatility)
	peak, usual := order[len(order)-1], percentile(picked(fit.Volatility, order), 0.5)
	surprises := list.Map(upTo(f.data.Rows()), func(row int) float64 {
		return math.Abs(numberAt(fit.Residuals, row) * numberAt(fit.Volatility, row))
	})
	axis := valueAxis(f.r, f.Series)
	axis.Zero = true
	chart := charts.XY{X: timeAxis(f.data), Y: axis, Lines: []charts.Line{{Name: "Volatility", X: at, Y: fit.Volatility, Colour: charts.Blue}}}
	if slices.ContainsFunc(surprises, finite) {
		chart.Bars = []charts.Bars{{Name: "Size of each surprise", X: at, Y: surprises, Colour: charts.Mist, Stems: true}}
	}
	e := Exhibit{
		Headline: fmt.Sprintf("%s volatility peaked at %s %s; its median is %s.", possessive(f.seriesName()), n.amount(fit.Volatility[peak]), f.when(peak), n.amount(usual)),
		Subject:  f.aboutFit(), Caption: "Volatility is the standard deviation of the next surprise, as the model saw it a period before. The estimates use all the data.",
	}
	if next := fit.NextVolatility; next > 0 && finite(next) {
		chart.Points = []charts.Points{{Name: "Forecast for " + f.date(f.last()+1), X: []float64{timeOf(f.data, f.last()+1)}, Y: []float64{next}, Colour: charts.Red, Radius: 4.5}}
		e.Headline = fmt.Sprintf("%s volatility is %s for %s, against a median of %s and a peak of %s %s.",
			possessive(f.seriesName()), n.amount(next), f.date(f.last()+1), n.amount(usual), n.amount(fit.Volatility[peak]), f.when(peak))
	}
	e.Chart = chart
	return e
}

func (f focus) residuals() Exhibit {
	// A normal variable is more than 3 deviations from its mean with this chance.
	const limit, normalShare = 3, 0.0027
	residuals := f.seriesFit().Residuals
	order, at := lowestFirst(residuals), times(f.data)
	far := slices.DeleteFunc(slices.Clone(order), func(row int) bool { return math.Abs(residuals[row]) <= limit })
	chart := charts.XY{
		X: timeAxis(f.data), Y: residualAxis(), Lines: []charts.Line{{Name: "Residual", X: at, Y: residuals, Colour: charts.Blue}},
		Rules: []charts.Rule{{Name: "±3", At: limit, Dashed: true}, {At: -limit, Dashed: true}},
	}
	if len(far) > 0 {
		chart.Points = []charts.Points{{Name: "Beyond ±3", X: picked(at, far), Y: picked(residuals, far), Colour: charts.Red, Radius: 3}}
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s residuals are beyond ±3 on %s; with normal shocks, %s would be expected.",
			possessive(f.seriesName()), outOf(len(far), len(order), "date"), Fixed(1).Text(normalShare*float64(len(order)))),
		Subject: f.aboutFit(), Chart: chart,
		Caption: "A residual is a surprise divided by its volatility. If the model is right, no calm or stormy stretches are left.",
	}
}

func (f focus) regimes() Exhibit {
	chances, at := f.seriesFit().Turbulence, times(f.data)
	known := existing(chances)
	return Exhibit{
		Headline: fmt.Sprintf("The chance that %s is now in the turbulent regime is %s; it has spent about %s of the time there.",
			f.seriesName(), likelihood(known[len(known)-1]), Percent(0).Text(stat.Mean(known, nil))),
		Subject: f.aboutFit(), Caption: "The chances are smoothed: each uses all the data, before and after its date.",
		Chart: charts.Grid{Columns: 1, Panels: []charts.Panel{
			{Chart: charts.XY{X: timeAxis(f.data), Y: valueAxis(f.r, f.Series), Lines: []charts.Line{{X: at, Y: f.values(), Colour: charts.Blue}}}},
			{Chart: charts.XY{
				X: timeAxis(f.data), Y: charts.Axis{Label: "Chance of the turbulent regime", Percent: true, Max: 1},
				Bands: []charts.Band{{X: at, Low: make([]float64, len(at)), High: chances, Colour: charts.Red, Opacity: 0.25}},
				Lines: []charts.Line{{X: at, Y: chances, Colour: charts.Red}},
			}},
		}},
	}
}

func (f focus) clusters() Exhibit {
	fits := list.Map(upTo(len(f.data.Names)), func(series int) forecast.SeriesEstimates { return f.withSeries(series).seriesFit() })
	table := &Table{Columns: []Column{{Title: "Cluster"}, {Title: "Series"}, {"Persistence", persistenceHelp}, {Title: "Members"}}}
	chart := charts.XY{X: charts.Axis{Label: "Mean of the series"}, Y: charts.Axis{Label: "Standard deviation of the series"}}
	var largest []string
	for cluster := 1; cluster <= len(fits); cluster++ {
		members := slices.DeleteFunc(upTo(len(fits)), func(series int) bool { return fits[series].Cluster != cluster })
		if len(members) == 0 {
			continue
		}
		names, values := picked(ShortNames(f.data.Names), members), picked(f.data.Values, members)
		if len(names) > len(largest) {
			largest = names
		}
		table.Add(Count(cluster), Count(len(members)), Number(persistenceOf(fits[members[0]]), Fixed(4)), Text(listed(names, len(names))))
		chart.Points = append(chart.Points, charts.Points{
			Name: fmt.Sprint("Cluster ", cluster), Labels: names, Labelled: true, Radius: 5, Shape: charts.Shape((cluster - 1) % 3),
			X: list.Map(values, func(series []float64) float64 { return stat.Mean(series, nil) }), Y: list.Map(values, spread),
		})
	}
	return Exhibit{
		Headline: fmt.Sprintf("The %s form %s; the largest holds %s.", plural(len(fits), "series"), plural(len(table.Rows), "cluster"), listed(largest, 3)),
		Subject:  subject(f.modelName(), f.span()), Chart: chart, Table: table,
		Caption: "Series in a cluster share the parameters of their volatility. They are grouped on their whole histories, not only on the two figures drawn here.",
	}
}
