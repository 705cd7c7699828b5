package exhibit

import (
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/models/backtest"
	"downside/models/risk"
)

func init() {
	register(Entry{
		ID: "outcomes", Title: "Forecasts and outcomes", Screen: Backtest, Group: "Track record", Order: 20, Uses: usesForecast,
		applies: given(focus.backtested), build: built(focus.outcomes),
	}, Entry{
		ID: "hit-map", Title: "Map of hits", Screen: Backtest, Order: 30, Uses: UsesModel | UsesMeasure | UsesHorizon,
		applies: given(focus.backtested, func(f focus) bool { return f.bySeries() && f.several() || !f.bySeries() && len(f.portfolios()) > 1 }),
		build:   built(focus.hitMap),
	})
}

// excludedShades tints the stretches of dates that are left out of the scores.
func (f focus) excludedShades() []charts.Shade {
	var shades []charts.Shade
	for row, excluded := range f.r.Excluded {
		if !excluded {
			continue
		}
		half := (timeOf(f.data, row+1) - timeOf(f.data, row)) / 2
		if !itemAt(f.r.Excluded, row-1) {
			shades = append(shades, charts.Shade{Name: "Left out of the scores", Left: timeOf(f.data, row) - half, Bottom: math.Inf(-1), Top: math.Inf(1)})
		}
		shades[len(shades)-1].Right = timeOf(f.data, row) + half
	}
	return shades
}

// occasions is "once", "twice" or "7 times".
func occasions(n int) string {
	if n <= 2 {
		return []string{"not once", "once", "twice"}[n]
	}
	return plural(n, "time")
}

// expectation is the number of hits that a correct model has on average.
func (f focus) expectation(forecasts int) string {
	expected, bound := f.measure().Level*float64(forecasts), "about"
	if f.measure().Kind == risk.Bonferroni {
		bound = "at most"
	}
	if expected < 9.95 {
		return fmt.Sprintf("%s %s would be expected", bound, Fixed(1).Text(expected))
	}
	return fmt.Sprintf("%s %s would be expected", bound, Fixed(0).Text(expected))
}

func (f focus) outcomes() Exhibit {
	t, column := f.track(), f.column()
	at, scored := timesOf(f.data, t.Origins, t.Horizon), t.Scored(f.r.Excluded)
	hits := slices.DeleteFunc(slices.Clone(scored), func(origin int) bool { return !t.Hit(column, origin) })
	chart := charts.XY{
		X: timeAxis(f.data), Y: f.axis(), Shades: f.excludedShades(),
		Lines: []charts.Line{
			{Name: "Outcome", X: at, Y: t.Actual[column], Colour: charts.Grey, Width: min(1.3, max(0.6, 600/float64(len(at))))},
			{Name: f.short(), X: at, Y: t.Value[column], Colour: charts.Blue},
		},
		Points: []charts.Points{{Name: "Hit", X: picked(at, hits), Y: picked(t.Actual[column], hits), Colour: charts.Red, Opacity: 1}},
	}
	side := "below"
	if t.Measure.Short {
		side = "above"
	}
	e := Exhibit{
		Subject: f.about(), Chart: chart,
		Headline: fmt.Sprintf("%s was %s its %s %s in %s", f.title(), side, f.short(), occasions(len(hits)), plural(len(scored), "forecast")),
		Caption:  fmt.Sprintf("Each threshold was made %s before its date, from the data up to then. A hit is an outcome %s it; hits should be rare and scattered.", plural(f.Horizon, f.data.Frequency.Period()), side),
	}
	switch {
	case len(scored) == 0:
		e.Headline = "Every forecast’s date is left out of the scores."
	case t.Measure.Region() && f.several():
		e.Headline, e.Notes = sentence(e.Headline), []string{f.record()}
	default:
		e.Headline += "; " + sentence(f.expectation(len(scored)))
	}
	return e
}

func jointHit(t backtest.Track, origin int) bool {
	return t.Breaches(origin) >= t.Measure.Needed(len(t.Value))
}

// record sets the hits of the measure as a whole against those of a correct model.
func (f focus) record() string {
	t := f.track()
	scored := t.Scored(f.r.Excluded)
	if t.Measure.Region() {
		hits := tally(scored, func(origin int) bool { return jointHit(t, origin) })
		return fmt.Sprintf("In the backtest, %s had a joint hit on %s; %s.", f.modelName(), outOf(hits, len(scored), "date"), f.expectation(len(scored)))
	}
	hits, forecasts := 0, len(scored)*len(t.Value)
	for _, origin := range scored {
		hits += t.Breaches(origin)
	}
	return fmt.Sprintf("In the backtest, %s %s was breached in %s (%s, against the %s intended).", possessive(f.modelName()), f.short(),
		outOf(hits, forecasts, "forecast"), Percent(1).Text(float64(hits)/float64(forecasts)), Level(t.Measure.Level))
}

// The classes of a map of hits, from the least to the most important to see.
const (
	noHitClass = iota
	hitClass
	leftOutClass
)

func (f focus) hitRow(t backtest.Track, hit func(origin int) bool) []float64 {
	row := slices.Repeat([]float64{math.NaN()}, len(t.Origins))
	for origin, from := range t.Origins {
		switch {
		case !t.Known(origin):
		case itemAt(f.r.Excluded, from+t.Horizon):
			row[origin] = leftOutClass
		case hit(origin):
			row[origin] = hitClass
		default:
			row[origin] = noHitClass
		}
	}
	return row
}

func (f focus) hitMap() Exhibit {
	t := f.track()
	chart := charts.Heat{
		X: timeAxis(f.data), At: timesOf(f.data, t.Origins, t.Horizon),
		Classes: []charts.Class{{Name: "No hit", Colour: charts.Pale}, {Name: "Hit", Colour: charts.Red}},
	}
	if slices.Contains(f.r.Excluded, true) {
		chart.Classes = append(chart.Classes, charts.Class{Name: "Left out of the scores", Colour: charts.Mist})
	}
	add := func(name string, t backtest.Track, hit func(origin int) bool) {
		chart.Rows, chart.Values = append(chart.Rows, name), append(chart.Values, f.hitRow(t, hit))
	}
	e := Exhibit{Subject: f.aboutPanel(), Caption: "A column of hits is a date that caught many out at once. A run along a row means that the model was slow to react."}
	if f.bySeries() {
		if t.Measure.Region() {
			add("Joint hit", t, func(origin int) bool { return jointHit(t, origin) })
		}
		for series, name := range ShortNames(f.data.Names) {
			add(name, t, func(origin int) bool { return t.Hit(series, origin) })
		}
	} else {
		for _, one := range f.portfolios() {
			own := one.track()
			add(one.measureName(), own, func(origin int) bool { return own.Hit(0, origin) })
		}
	}
	scored := t.Scored(f.r.Excluded)
	if e.Chart = chart; len(scored) == 0 {
		e.Headline = "Every forecast’s date is left out of the scores."
		return e
	}
	e.Headline = f.record()
	if worst := slices.MaxFunc(scored, func(a, b int) int { return t.Breaches(a) - t.Breaches(b) }); t.Breaches(worst) > 1 {
		e.Notes = []string{e.Headline}
		e.Headline = fmt.Sprintf("The most hits came %s, when %s were below their %s.", f.when(t.Origins[worst]+t.Horizon), outOf(t.Breaches(worst), len(t.Value), "series"), f.short())
	}
	return e
}
