package exhibit

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
	"downside/models/diagnose"
	"downside/models/panel"
)

func kendallMap(ctx context.Context, x specimen, _ Selection) (Exhibit, error) {
	matrix, err := diagnose.KendallMatrix(ctx, x.Values, runtime.GOMAXPROCS(0))
	if err != nil {
		return Exhibit{}, err
	}
	table := NewTable(append([]string{"Series"}, x.Names...)...)
	var total, pairs float64
	closest, highest := "", math.Inf(-1)
	for i, row := range matrix {
		table.Add(append([]Cell{Text(x.Names[i])}, list.Map(row, func(tau float64) Cell { return NumberOr(tau, Fixed(2), "a series does not vary") })...)...)
		for j, tau := range row[:i] {
			if finite(tau) {
				total, pairs = total+tau, pairs+1
			}
			if tau > highest {
				closest, highest = x.Names[j]+" and "+x.Names[i], tau
			}
		}
	}
	headline := fmt.Sprintf("The mean rank correlation is %s, and the closest pair is %s, at %s.", Fixed(2).Text(total/pairs), closest, Fixed(2).Text(highest))
	switch pairs {
	case 0:
		return Exhibit{Headline: "A rank correlation needs two series that vary.", Subject: x.subject()}, nil
	case 1:
		headline = fmt.Sprintf("%s have a rank correlation of %s.", closest, Fixed(2).Text(highest))
	}
	return Exhibit{
		Headline: headline, Subject: x.subject("Kendall’s τ"), Table: table,
		Chart:   charts.Heat{Rows: x.Names, Columns: x.Names, Values: matrix, Diverging: true, Scale: charts.Axis{Label: "Kendall’s τ", Min: -1, Max: 1}},
		Caption: "τ is 1 when two series always move together and 0 when they are unrelated. Unless all are near 0, joint risk needs a model of dependence.",
	}, nil
}

// rollingWindow is long enough for a steady correlation and short enough to show a change.
func rollingWindow(frequency panel.Frequency, rows int) int {
	window, ok := map[panel.Frequency]int{panel.Annual: 15, panel.Quarterly: 40, panel.Monthly: 60, panel.Weekly: 104}[frequency]
	if !ok {
		window = 250
	}
	return max(3, min(window, rows/3))
}

func rollingCorrelation(_ context.Context, x specimen, s Selection) (Exhibit, error) {
	data, first, second := x.r.Data.Panel, x.Values[s.Series], x.Values[s.Other]
	window, pair := rollingWindow(x.Frequency, x.Rows()), x.Names[s.Series]+" and "+x.Names[s.Other]
	path, table := diagnose.RollingCorrelation(first, second, window), NewTable("Date", "Correlation")
	known := slices.DeleteFunc(slices.Clone(path), math.IsNaN)
	if len(known) == 0 {
		return Exhibit{Headline: pair + " do not vary enough to have a rolling correlation.", Subject: x.subject(pair)}, nil
	}
	for t := window - 1; t < len(path); t++ {
		table.Add(Date(data, x.rows[t]), NumberOr(path[t], Fixed(3), "a series does not vary in this window"))
	}
	overall := diagnose.RollingCorrelation(first, second, len(first))[len(first)-1]
	return Exhibit{
		Headline: fmt.Sprintf("The correlation of %s has ranged from %s to %s, and was last %s.", pair, Fixed(2).Text(slices.Min(known)), Fixed(2).Text(slices.Max(known)), Fixed(2).Text(known[len(known)-1])),
		Subject:  x.subject(pair, "Windows of "+plural(window, x.Frequency.Period())), Table: table,
		Chart: charts.XY{
			X: timeAxis(data), Y: charts.Axis{Label: "Correlation", Zero: true},
			Lines: []charts.Line{{Name: "Rolling", X: timesOf(data, x.rows[window-1:], 0), Y: path[window-1:]}},
			Rules: []charts.Rule{{Name: "Whole sample", At: overall, Dashed: true}},
		},
		Caption: fmt.Sprintf("Chance alone moves it by up to about ±%s. Larger and lasting swings favour a DCC model.", Fixed(2).Text(2/math.Sqrt(float64(window)))),
	}, nil
}

func constantCorrelation(ctx context.Context, x specimen, _ Selection) (Exhibit, error) {
	residuals := x.Panel
	made := Exhibit{Subject: x.subject("Engle-Sheppard test"), Table: NewTable("Lags", "Statistic", "p-value")}
	made.Caption = "Tests whether the series’ co-movement can be predicted from its own past (Engle and Sheppard 2001)."
	if x.model == nil { // changing volatility would pass for changing correlation
		var err error
		if residuals, err = diagnose.Devolatilised(ctx, x.Panel, runtime.GOMAXPROCS(0)); err != nil {
			return Exhibit{Headline: "The test cannot be run: " + err.Error() + ".", Subject: made.Subject}, ctx.Err()
		}
		made.Caption += " Each series is first standardised by an AR(1) GARCH model."
	}
	const deciding = 5
	for _, lags := range []int{1, deciding, 10} {
		test := diagnose.EngleSheppard(residuals, lags)
		made.Table.Add(Count(lags), NumberOr(test.Statistic, Fixed(2), test.Reason), chanceCell(test.PValue, test.Reason))
		switch {
		case lags != deciding:
		case test.Reason != "":
			made.Headline = "The test cannot be run: " + test.Reason + "."
		case test.PValue <= backtest.Significance:
			made.Headline = "At 5 lags, correlations change over time, so a DCC model may do better than a constant one."
		default:
			made.Headline = "At 5 lags there is no sign that correlations change, so constant or empirical dependence will do."
		}
	}
	return made, nil
}

func jointShape(ctx context.Context, x specimen, _ Selection) (Exhibit, error) {
	// One sample costs rows·N³/6 products, so a large panel gets fewer of them.
	draws, size := 999, float64(len(x.Names))
	for _, fewer := range []int{199, 39} {
		if float64(draws*x.Rows())*size*size*(size+12)/6 > 2e8 {
			draws = fewer
		}
	}
	shapes, err := diagnose.Mardia(ctx, x.Panel, []float64{3, 5, 7, 11, math.Inf(1)}, diagnose.Simulation{Draws: draws, Workers: runtime.GOMAXPROCS(0), Seed: x.r.Spec.Simulation.Seed})
	if err != nil {
		return Exhibit{}, err
	}
	made := Exhibit{Subject: x.subject("Mardia’s test", plural(draws, "simulation"))}
	if reason := shapes[0].Kurtosis.Reason; reason != "" {
		made.Headline = "The test cannot be run: " + reason + "."
		return made, nil
	}
	made.Table = NewTable("Law", "Skewness", "p-value", "Kurtosis", "p-value", "Reading")
	var fitting []string
	for _, shape := range shapes {
		law := fmt.Sprintf("Student-t(%g)", shape.Freedom)
		if math.IsInf(shape.Freedom, 1) {
			law = "Normal"
		}
		reading := Text("Fits").Toned(Good)
		switch {
		case shape.Kurtosis.PValue <= backtest.Significance:
			reading = Text("The tails are heavier than this law’s")
		case shape.Kurtosis.PValue > 1-backtest.Significance:
			reading = Text("The tails are lighter than this law’s")
		case shape.Skewness.PValue <= backtest.Significance:
			reading = Text("The tails fit, but the series are more skewed")
		default:
			fitting = append(fitting, law)
		}
		made.Table.Add(Text(law), Number(shape.Skewness.Statistic, Fixed(2)), chanceCell(shape.Skewness.PValue, ""), Number(shape.Kurtosis.Statistic, Fixed(2)), chanceCell(shape.Kurtosis.PValue, ""), reading)
	}
	made.Headline = "None of these laws fits the joint shape, so consider skew-t shocks, a copula or empirical dependence."
	if len(fitting) > 0 {
		made.Headline = fmt.Sprintf("%s %s the joint shape, and so can serve as the law of a correlation model.", listed(fitting, 5), agreeing(len(fitting), "fits", "fit"))
	}
	made.Caption = "A p-value is the share of samples from the law with a statistic at least as high (Mardia 1970)."
	return made, nil
}
