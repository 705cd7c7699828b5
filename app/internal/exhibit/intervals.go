package exhibit

import (
	"fmt"

	"downside/charts"
	"downside/internal/list"
	"downside/models/quantile"
)

func init() {
	register(Entry{
		ID: "quantile-intervals", Title: "Confidence intervals", Screen: Models, Group: "Estimates", Order: 17, Uses: UsesSeries | UsesMeasure,
		applies: given(func(f focus) bool { return !f.measure().Region() && len(f.heeded(f.values())) > 2 }), build: built(focus.quantileIntervals),
	})
}

const intervalConfidence = 0.95

func (f focus) intervals() quantile.Intervals {
	m, y := f.measure(), [][]float64{f.heeded(f.values())}
	if !f.bySeries() {
		m.Direction, y = f.direction(), list.Map(f.data.Values, f.heeded)
	}
	return quantile.Confidence(y, m, intervalConfidence, 1)
}

func (f focus) quantileIntervals() Exhibit {
	n := f.numeral()
	table := NewTable("Level", "Method", "Quantile", "From", "To", "Width")
	chart := charts.Ranked{
		Axis: f.axis(), Ranges: []charts.Range{{Name: "95% confidence interval", Colour: charts.Sky}},
		Dots: []charts.Values{{Name: "Historical quantile", Colour: charts.Red}},
	}
	e := Exhibit{
		Subject: f.aboutThresholds(f.measureName(), "one "+f.data.Frequency.Period()), Table: table,
		Caption: "How well the whole sample pins down its quantile, with no model. The binomial interval holds for any law, the bootstrap resamples the data, " +
			"and the last assumes a Student-t law. All three take the dates to be independent, so they are too narrow when bad dates cluster.",
	}
	levels := f.atEveryLevel()
	for _, one := range levels {
		found, level := one.intervals(), Level(one.measure().Level)
		for k, interval := range []quantile.Interval{found.Binomial, found.Bootstrap, found.Student} {
			method := [...]string{"Binomial", "Bootstrap", "Student-t"}[k]
			row := []Cell{Text(level), Text(method), Number(found.Quantile, n.Format)}
			if missing := Missing(interval.Reason); interval.Reason != "" {
				table.Add(append(row, missing, missing, missing)...)
				continue
			}
			table.Add(append(row, Number(interval.Low, n.Format), Number(interval.High, n.Format), Number(interval.High-interval.Low, n.Format))...)
			if len(levels) > 1 {
				method += " at " + level
			}
			bounds, dots := &chart.Ranges[0], &chart.Dots[0]
			chart.Names, dots.Values = append(chart.Names, method), append(dots.Values, found.Quantile)
			chart.Figures = append(chart.Figures, n.Text(interval.Low)+" to "+n.Text(interval.High))
			bounds.Low, bounds.High = append(bounds.Low, interval.Low), append(bounds.High, interval.High)
		}
		if one.Measure != f.Measure {
			continue
		}
		bounds := fmt.Sprintf("with 95%% confidence the true one lies between %s and %s", n.amount(found.Binomial.Low), n.amount(found.Binomial.High))
		if found.Binomial.Reason != "" {
			bounds = "there are too few dates to bound it without assuming a law"
		}
		e.Headline = fmt.Sprintf("%s historical %s is %s; %s.", possessive(f.title()), f.short(), n.amount(found.Quantile), bounds)
	}
	e.Chart = chart
	return e
}
