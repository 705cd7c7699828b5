package exhibit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"downside/app/analysis"
	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
)

func init() {
	const track = UsesMeasure | UsesHorizon
	register(
		Entry{ID: "pit", Title: "Calibration", Screen: Backtest, Group: "Beyond the threshold", Order: 70, Uses: track | UsesModel, build: calibration, applies: func(r *analysis.Result, s Selection) bool {
			return modelScored(r, s) && contestOf(r, s).whole(s.Model).PIT != nil
		}},
		Entry{ID: "shortfall-test", Title: "Test of the shortfall", Screen: Backtest, Order: 75, Uses: track, build: shortfallTest, applies: func(r *analysis.Result, s Selection) bool {
			return contested(r, s) && !r.Measures[s.Measure].Region()
		}},
		Entry{ID: "volatility-losses", Title: "Volatility losses", Screen: Backtest, Order: 85, Uses: track, build: volatilityLosses, applies: func(r *analysis.Result, s Selection) bool {
			return len(contestOf(r, s).withVolatility()) > 0
		}},
	)
}

func calibration(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	counts, total := c.whole(s.Model).PIT, 0
	for _, count := range counts {
		total += count
	}
	const width = 1.0 / backtest.PITBins
	bars, table := charts.Bars{Name: "Outcomes", Width: 0.92 * width}, NewTable("From", "To", "Outcomes", "Share")
	for bin, count := range counts {
		share := float64(count) / float64(total)
		bars.X, bars.Y = append(bars.X, (float64(bin)+0.5)*width), append(bars.Y, share)
		table.Add(Number(float64(bin)*width, Percent(0)), Number(float64(bin+1)*width, Percent(0)), Count(count), Number(share, Percent(1)))
	}
	return Exhibit{
		Headline: fmt.Sprintf("%s of outcomes fell in the lowest tenth of their forecast distribution and %s in the highest, against 10%% each for a correct model.",
			Percent(1).Text(bars.Y[0]), Percent(1).Text(bars.Y[len(counts)-1])),
		Subject: c.subject(c.name(s.Model), plural(total, "outcome")), Table: table,
		Chart: charts.XY{
			X:    charts.Axis{Label: "Place of the outcome in its forecast distribution (PIT)", Percent: true, Max: 1},
			Y:    charts.Axis{Label: "Share of outcomes", Percent: true, Zero: true},
			Bars: []charts.Bars{bars}, Rules: []charts.Rule{{Name: "Correct model", At: width, Dashed: true, Colour: charts.Ink}},
		},
		Caption: "A flat histogram is right. A U shape means forecasts that are too narrow, a hump too wide, and a slope too high or too low.",
	}, nil
}

func shortfallTest(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	const key = backtest.TestShortfall
	c := contestOf(r, s)
	table := NewTable("Model", "Hits", "t ratio", "p-value", "Reading")
	var run int
	var failed []int
	for _, model := range c.Ranking {
		score := c.whole(model)
		test, reading := score.Test(key), Text("Passes")
		switch {
		case test.Reason != "":
			reading = Text("Not run: " + test.Reason)
		case score.Rejects(key):
			run, failed, reading = run+1, append(failed, model), Text("Fails: hits go deeper than expected").Toned(Bad)
		default:
			run++
		}
		table.Add(Text(c.name(model)), Count(score.Hits), NumberOr(test.Statistic, Fixed(2), test.Reason), chanceCell(test.PValue, test.Reason), reading)
	}
	headline := "No model’s hits go significantly deeper than its expected shortfall."
	switch {
	case run == 0:
		headline = "The expected shortfall cannot be tested here."
	case len(failed) > 0:
		headline = fmt.Sprintf("%s %s how bad a breach is.", c.names(failed), agreeing(len(failed), "understates", "understate"))
	}
	return Exhibit{
		Headline: headline, Subject: c.subject(), Table: table,
		Caption: "McNeil and Frey’s (2000) one-sided bootstrap test that outcomes beyond the threshold average the expected shortfall. Hits on one date count as one event.",
	}, nil
}

func (c contest) withVolatility() []int {
	return slices.DeleteFunc(slices.Clone(c.Ranking), func(model int) bool { return c.whole(model).Volatility == nil })
}

func volatilityLosses(_ context.Context, r *analysis.Result, s Selection) (Exhibit, error) {
	c := contestOf(r, s)
	models := c.withVolatility()
	losses := []Column{
		{"MSE", "The mean squared gap between the forecast deviation and the size of the error."},
		{"MAD", "The mean absolute gap between them."},
		{"LL", "The mean squared logarithm of the squared error over the forecast variance."},
		{"HMSE", "The mean squared distance of that ratio from 1."},
		{"GMLE", "The Gaussian likelihood’s loss. Of the five it is the one that the true variance minimises."},
	}
	figures := list.Map(models, func(model int) []float64 {
		v := c.whole(model).Volatility
		return []float64{v.MSE, v.MAD, v.LL, v.HMSE, v.GMLE}
	})
	table := NewTable("Model")
	table.Rows = list.Map(models, func(model int) []Cell { return []Cell{Text(c.name(model))} })
	var best int
	for k, column := range losses {
		table.Columns = append(table.Columns, column, Column{column.Title + " gap", "How far the loss lies above the lowest, as a share of its own size."})
		values := list.Map(figures, func(row []float64) float64 { return row[k] })
		least, format := slices.Min(values), Digits(4, values...)
		best = models[max(0, slices.Index(values, least))]
		for i, value := range values {
			cell := Number(value, format)
			cell.Strong = value == least
			table.Rows[i] = append(table.Rows[i], cell, NumberOr((value-least)/math.Abs(value), Percent(1), "the loss is zero"))
		}
	}
	return Exhibit{
		Headline: c.name(best) + " forecasts volatility best by the likelihood’s loss (GMLE).", Subject: c.subject(), Table: table,
		Caption: "Forecast deviations against the size of the forecast errors (Lopez 2001). Lower is better, and bold is lowest.",
	}, nil
}
