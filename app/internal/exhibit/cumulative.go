package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
)

func init() {
	register(Entry{
		ID: "cumulative-loss", Title: "Gain on the benchmark", Screen: Backtest, Order: 40, Uses: UsesModel | UsesMeasure | UsesHorizon,
		applies: given(func(f focus) bool { return len(f.challengers()) > 0 }), build: built(focus.cumulativeLoss),
	})
}

// challengers lists the models that can be set against the benchmark.
func (f focus) challengers() []int {
	benchmark := f.r.Benchmark()
	if benchmark < 0 || !f.withModel(benchmark).backtested() {
		return nil
	}
	return slices.DeleteFunc(upTo(len(f.r.Models)), func(model int) bool { return model == benchmark || !f.withModel(model).backtested() })
}

// race is a model's tick loss against the benchmark's, on the dates when both were scored.
type race struct {
	at, saved      []float64
	own, benchmark float64
}

func (f focus) race() race {
	t, benchmark := f.track(), f.withModel(f.r.Benchmark()).track()
	var run race
	for _, origin := range t.Scored(f.r.Excluded) {
		same, found := slices.BinarySearch(benchmark.Origins, t.Origins[origin])
		if !found || !benchmark.Known(same) {
			continue
		}
		for column := range t.Value {
			run.own += t.TickLoss(column, origin) / float64(len(t.Value))
			run.benchmark += benchmark.TickLoss(column, same) / float64(len(t.Value))
		}
		run.at, run.saved = append(run.at, timeOf(f.data, t.Origins[origin]+t.Horizon)), append(run.saved, run.benchmark-run.own)
	}
	return run
}

func (f focus) cumulativeLoss() Exhibit {
	challengers := f.challengers()
	races := list.Map(challengers, func(model int) race { return f.withModel(model).race() })
	// In shares of the benchmark's whole loss, a line ends at the figure in the headline, whatever the data's units.
	shares := list.Map(races, func(run race) []float64 {
		return list.Map(run.saved, func(saved float64) float64 { return saved / run.benchmark })
	})
	ends := list.Map(shares, func(share []float64) float64 { return numberAt(share, len(share)-1) })
	order := lowestFirst(ends)
	if len(order) == 0 {
		return Exhibit{Headline: "There is no scored loss of the benchmark to compare with."}
	}
	lead := slices.Index(challengers, f.Model)
	if !slices.Contains(order, lead) {
		lead = order[len(order)-1]
	}
	f.Model = challengers[lead]
	slices.Reverse(order)
	chart, offChart := modelChart(timeAxis(f.data), charts.Axis{Label: "Tick loss saved so far, % of the benchmark’s total", Percent: true, Zero: true},
		list.Map(order, func(i int) charts.Line { return f.modelLine(challengers[i], races[i].at, shares[i]) }))
	chart.Shades = f.excludedShades()
	side := "below"
	if ends[lead] < 0 {
		side = "above"
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s tick loss is %s %s the historical benchmark’s, over %s.", possessive(f.modelName()), Percent(1).Text(math.Abs(ends[lead])), side, plural(len(races[lead].at), "date")),
		Subject:  f.aboutPanel(), Chart: chart,
		Caption: "A line rises while its model beats the benchmark. A steady climb is better evidence than one jump." + offChart,
	}
}
