package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/forecast"
)

func init() {
	supposed := func(f focus) bool { return len(f.r.Spec.Scenarios) > 0 }
	register(Entry{
		ID: "scenario-density", Title: "Scenario and baseline", Screen: Outlook, Group: "Scenarios", Order: 100, Uses: usesForecast | UsesScenario,
		applies: given(supposed), build: built(focus.scenarioDensity),
	}, Entry{
		ID: "scenario-spread", Title: "How it spreads", Screen: Outlook, Order: 110, Uses: UsesModel | UsesMeasure | UsesHorizon | UsesScenario,
		applies: given(supposed, focus.bySeries, func(f focus) bool { return f.scenarioShift().chart != nil }), build: built(focus.scenarioSpread),
	}, Entry{
		ID: "scenario-path", Title: "Scenario by horizon", Screen: Outlook, Order: 120, Uses: UsesModel | UsesSeries | UsesMeasure | UsesScenario,
		applies: given(supposed, func(f focus) bool { return len(existing(f.scenarioGaps())) > 1 }), build: built(focus.scenarioPath),
	})
}

func (f focus) scenario() analysis.ScenarioResult { return itemAt(f.model().Scenarios, f.Scenario) }
func (f focus) supposing() prospect               { return f.prospectIn(f.scenario().Outlook) }

// scenarioName is in quotation marks, for a sentence.
func (f focus) scenarioName() string {
	if name := f.r.Spec.Scenarios[f.Scenario].Name; name != "" {
		return "“" + abridged(name) + "”"
	}
	return "this scenario"
}

// supposition says what the scenario supposes.
func (f focus) supposition() string {
	size := func(m forecast.Move) string {
		if m.Deviations {
			return fmt.Sprintf("%s standard deviations", strings.Replace(fmt.Sprintf("%+.3g", m.Size), "-", "−", 1))
		}
		return signed(Digits(3, m.Size)).Text(m.Size)
	}
	spec := f.r.Spec.Scenarios[f.Scenario]
	moves := slices.Concat(
		list.Map(spec.Shocks, func(m forecast.Move) string {
			return fmt.Sprintf("a surprise of %s in %s %s", size(m), f.shortened(m.Name), f.when(f.last()+1))
		}),
		list.Map(spec.Drivers, func(m forecast.Move) string { return fmt.Sprintf("a move of %s in %s", size(m), abridged(m.Name)) }),
	)
	return "The scenario supposes " + cmp.Or(listed(moves, 3), "no change") + "."
}

func (f focus) scenarioDensity() Exhibit {
	base, moved, n := f.prospect(), f.supposing(), f.numeral()
	e := Exhibit{Subject: f.about(), Caption: f.supposition()}
	if !finite(base.value + moved.value) {
		e.Headline = sentence(fmt.Sprintf("%s cannot answer %s: %s", f.modelName(), f.scenarioName(), cmp.Or(f.scenario().Reason, moved.reason)))
		return e
	}
	e.Headline = fmt.Sprintf("Under %s, %s %s for %s %s", f.scenarioName(), possessive(f.name()), f.short(), f.target(), f.moved(base.value, moved.value))
	e.Table = NewTable("Outlook", "Baseline", "Scenario", "Change")
	add := func(name string, before, after float64, format Format) {
		if finite(before + after) {
			e.Table.Add(Text(name), Number(before, format), Number(after, format), Number(after-before, signed(format)))
		}
	}
	add(f.short(), base.value, moved.value, n.Format)
	add("Expected shortfall", base.shortfall, moved.shortfall, n.Format)
	if f.bySeries() {
		event := f.fallWords()
		if strings.Contains(f.unit(), "growth") {
			event = "a recession (growth below zero)"
		}
		add("Median", base.median, moved.median, n.Format)
		add("Chance of "+event, base.fall, moved.fall, Percent(1))
		if finite(base.fall + moved.fall) {
			e.Headline += fmt.Sprintf(", and the chance of %s %s", f.fallWords(), chanceMoved(base.fall, moved.fall))
		}
		e.Chart = f.bothDensities(base, moved)
	}
	e.Headline = sentence(e.Headline)
	return e
}

func (f focus) bothDensities(base, moved prospect) charts.Chart {
	before, ok := smooth(base.quantiles)
	if !ok || moved.quantiles == nil {
		return nil
	}
	xs := support(base.quantiles, moved.quantiles, []float64{base.value, moved.value})
	chart := charts.XY{
		X: f.axis(), Y: densityAxis(), Lines: []charts.Line{before.line("Baseline", xs, charts.Blue)},
		Bands: []charts.Band{before.tail("Below the baseline’s "+f.short(), xs, base.value, charts.Blue)},
	}
	if after, ok := smooth(moved.quantiles); ok {
		chart.Lines = append(chart.Lines, after.line("Scenario", xs, charts.Red))
		chart.Bands = append(chart.Bands, after.tail("Below the scenario’s", xs, moved.value, charts.Red))
	} else {
		chart.Rules = []charts.Rule{{Name: "Fixed by the scenario", At: moved.median, Vertical: true, Colour: charts.Red}}
	}
	return chart
}

func (f focus) scenarioShift() shift {
	return f.shift(f.thresholds(), list.Map(f.columns(), func(column int) float64 { return f.withSeries(column).supposing().value }))
}

func (f focus) scenarioSpread() Exhibit {
	s := f.scenarioShift()
	shocked := func(series int) bool {
		return slices.ContainsFunc(f.r.Spec.Scenarios[f.Scenario].Shocks, func(m forecast.Move) bool { return strings.EqualFold(m.Name, f.data.Names[series]) })
	}
	among, noun := s.order, "series"
	if hit := tally(among, shocked); hit > 0 && hit < len(among) {
		among, noun = slices.DeleteFunc(slices.Clone(among), shocked), "other series"
	}
	return Exhibit{
		Headline: fmt.Sprintf("Under %s, the %s for %s %s.", f.scenarioName(), f.short(), f.target(), s.summary(among, noun, "worsens", "eases")),
		Subject:  f.aboutPanel(), Chart: s.chart, Table: s.table("Baseline", "Scenario"),
		Caption: f.supposition() + " A bar to the left means a worse bad case than in the baseline.",
	}
}

// scenarioGaps is the scenario's threshold less the baseline's, at each horizon.
func (f focus) scenarioGaps() []float64 {
	return list.Map(list.Map(f.r.Horizons, f.withHorizon), func(one focus) float64 { return one.supposing().value - one.prospect().value })
}

func (f focus) scenarioPath() Exhibit {
	axis, at := f.horizonAxis()
	order := lowestFirst(list.Map(f.scenarioGaps(), math.Abs))
	widest := f.withHorizon(f.r.Horizons[order[len(order)-1]])
	moved := list.Map(f.r.Horizons, func(horizon int) float64 { return f.withHorizon(horizon).supposing().value })
	return Exhibit{
		Headline: fmt.Sprintf("The effect of %s is largest %s, when %s %s %s.", f.scenarioName(), f.when(f.last()+widest.Horizon),
			possessive(f.name()), f.short(), f.moved(widest.prospect().value, widest.supposing().value)),
		Subject: subject(f.title(), f.measureName(), f.modelName()), Caption: f.supposition(),
		Chart: charts.XY{X: axis, Y: f.axis(), Lines: []charts.Line{
			{Name: "Baseline", X: at, Y: f.termStructure(), Colour: charts.Blue, Marked: true},
			{Name: "Scenario", X: at, Y: moved, Colour: charts.Red, Marked: true},
		}},
	}
}
