package exhibit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"downside/charts"
	"downside/internal/list"
	"downside/models/backtest"
	"downside/models/diagnose"
	"downside/models/forecast"
)

// seriesTest is a test of one series with what it means for the choice of model.
type seriesTest struct {
	Column
	run func(series int) forecast.Test
	// finding has a place for the series concerned; otherwise is for when there are none.
	finding, otherwise string
	// wanted marks a test whose rejection is good news, so that the finding is about the series that do not reject.
	wanted bool
}

const (
	portmanteauLags = 10
	regressionLags  = 4
)

func (x specimen) tests() []seriesTest {
	tests := []seriesTest{{
		Column:    Column{"Jarque-Bera", "Tests that the series is normal."},
		run:       func(i int) forecast.Test { return diagnose.JarqueBera(x.Values[i]) },
		finding:   "Jarque-Bera rejects a normal law for %s: normal shocks would misjudge the tail, so use t, skew-t or bootstrap shocks.",
		otherwise: "Jarque-Bera finds nothing against a normal law, so normal shocks may do.",
	}, {
		Column: Column{"Ljung-Box", "Tests that the first 10 autocorrelations are zero."},
		run: func(i int) forecast.Test {
			return diagnose.LjungBox(x.Values[i], max(portmanteauLags, 2*x.fitted(i)), x.fitted(i))
		},
		finding: x.either("Ljung-Box finds autocorrelation in %s: the past helps to predict the level, so use an autoregressive mean.",
			"Ljung-Box finds autocorrelation left in %s: try a longer autoregression or the automatic mean."),
		otherwise: x.either("Ljung-Box finds no autocorrelation, so a constant mean will do.", "Ljung-Box finds no autocorrelation left, so the mean is adequate."),
	}, {
		Column: Column{"Ljung-Box, squares", "Tests that the first 10 autocorrelations of the squares are zero."},
		run:    func(i int) forecast.Test { return diagnose.LjungBox(diagnose.Squares(x.Values[i]), portmanteauLags, 0) },
		finding: x.either("Ljung-Box on the squares finds calm and stormy spells in %s: a GARCH model should beat the historical quantile there.",
			"Ljung-Box on the squares finds spells left in %s: try GJR variance or Markov switching."),
		otherwise: x.either("Ljung-Box on the squares finds no calm or stormy spells, so GARCH has little to add.", "Ljung-Box on the squares finds no spells left, so the variance is adequate."),
	}, {
		Column: Column{"ARCH-LM", "Tests that the last 4 squared deviations do not predict the next."},
		run:    func(i int) forecast.Test { return diagnose.ArchLM(x.Values[i], regressionLags) },
		finding: x.either("ARCH-LM finds that large moves follow large moves in %s: let the variance change, as GARCH does.",
			"ARCH-LM finds that large shocks still follow large shocks in %s: try GJR variance, or fit each series by itself."),
		otherwise: x.either("ARCH-LM finds that large moves do not follow each other, so a constant variance may do.", "ARCH-LM finds that the model has absorbed the clustering of large shocks."),
	}}
	return append(tests, seriesTest{
		Column: Column{"Dickey-Fuller", "Tests for a unit root, with a trend and 4 lags. Here a small p-value is good."},
		run:    func(i int) forecast.Test { return diagnose.DickeyFuller(x.Values[i], regressionLags) },
		finding: x.either("Dickey-Fuller cannot rule out a unit root in %s: check that it is a growth rate or return and not a level, and use an autoregressive mean.",
			"Dickey-Fuller cannot rule out a unit root in the residuals of %s: transform the data to growth, or use an autoregressive mean."),
		otherwise: "Dickey-Fuller rules out a unit root, so shocks fade; a series that trends still needs turning into growth.", wanted: true,
	})
}

func seriesTests(_ context.Context, x specimen, _ Selection) (Exhibit, error) {
	made := Exhibit{Subject: x.subject(), Table: NewTable("Series"), Caption: "Each test’s statistic and p-value. A marked p-value points to something that the model must allow for."}
	made.Table.Rows = list.Map(x.Names, func(name string) []Cell { return []Cell{Text(name)} })
	var counts []int
	var unrun bool
	for _, test := range x.tests() {
		made.Table.Columns = append(made.Table.Columns, test.Column, Column{"p", "The p-value of " + test.Title + "."})
		var flagged, reasons []string
		for i, name := range x.Names {
			outcome := test.run(i)
			chance := NumberOr(outcome.PValue, PValue(), outcome.Reason)
			if outcome.Reason != "" {
				reasons = append(reasons, outcome.Reason)
			} else if (outcome.PValue <= backtest.Significance) != test.wanted {
				flagged, chance = append(flagged, name), chance.Toned(Bad)
			}
			made.Table.Rows[i] = append(made.Table.Rows[i], NumberOr(outcome.Statistic, Fixed(1), outcome.Reason), chance)
		}
		note := test.otherwise
		switch {
		case len(reasons) == len(x.Names):
			note, unrun = fmt.Sprintf("%s was not run: %s.", test.Title, reasons[0]), true
		case len(flagged) > 3:
			note = fmt.Sprintf(test.finding, x.share(len(flagged)))
		case len(flagged) > 0:
			note = fmt.Sprintf(test.finding, listed(flagged, 3))
		}
		made.Notes, counts = append(made.Notes, note), append(counts, len(flagged))
	}
	if made.Headline = x.testsHeadline(counts[0], counts[1], max(counts[2], counts[3])); unrun {
		made.Headline = "Some of the tests cannot be run on these series."
	}
	return made, nil
}

func (x specimen) testsHeadline(abnormal, correlated, clustered int) string {
	var found []string
	for i, count := range []int{abnormal, correlated, clustered} {
		if count > 0 {
			found = append(found, []string{"departures from a normal law", "autocorrelation", "volatility clustering"}[i]+" in "+x.share(count))
		}
	}
	if len(found) == 0 {
		return "The tests find no autocorrelation, volatility clustering or departure from a normal law."
	}
	return x.either("The tests find ", "The residuals show ") + listed(found, 3) + "."
}

func correlograms(_ context.Context, x specimen, s Selection) (Exhibit, error) {
	values, name := x.Values[s.Series], x.Names[s.Series]
	lags, squares := min(20, max(1, len(values)/4)), diagnose.Squares(values)
	titles := []string{"ACF", "PACF", "ACF of squares", "PACF of squares"}
	curves := [][]float64{diagnose.ACF(values, lags), diagnose.PACF(values, lags), diagnose.ACF(squares, lags), diagnose.PACF(squares, lags)}
	if curves[0] == nil || curves[2] == nil {
		return Exhibit{Headline: name + " varies too little to have autocorrelations.", Subject: x.subject(name)}, nil
	}
	band, grid, table := 1.96/math.Sqrt(float64(len(values))), charts.Grid{Columns: 2}, NewTable(append([]string{"Lag"}, titles...)...)
	var places []float64
	for k := range lags {
		places = append(places, float64(k+1))
		table.Add(append([]Cell{Count(k + 1)}, list.Map(curves, func(curve []float64) Cell { return Number(curve[k], Fixed(3)) })...)...)
	}
	all := slices.Concat(curves...)
	scale := charts.Axis{Label: "Correlation", Min: 1.15 * min(slices.Min(all), -band), Max: 1.15 * max(slices.Max(all), band)}
	for i, curve := range curves {
		grid.Panels = append(grid.Panels, charts.Panel{Title: titles[i], Chart: charts.XY{
			X: charts.Axis{Label: "Lag, " + x.Frequency.Period() + "s", Whole: true}, Y: scale,
			Shades: []charts.Shade{{Left: math.Inf(-1), Right: math.Inf(1), Bottom: -band, Top: band}},
			Bars:   []charts.Bars{{X: places, Y: curve, Stems: true, Colour: charts.Nth(i / 2)}},
		}})
	}
	tests := x.tests()
	return Exhibit{
		Headline: x.memory(x.either(quantity(name, Unit(x.r, s.Series)), "The residual of "+name), tests[1].run(s.Series), tests[2].run(s.Series)), Subject: x.subject(name), Chart: grid, Table: table,
		Caption: "By chance, 1 bar in 20 leaves the band. More in the top row call for an autoregressive mean, and in the bottom row for a changing variance.",
	}, nil
}

func (x specimen) memory(name string, levels, squares forecast.Test) string {
	if levels.Reason != "" || squares.Reason != "" {
		return name + " is too short to test its autocorrelations."
	}
	switch inLevels, inSquares := levels.PValue <= backtest.Significance, squares.PValue <= backtest.Significance; {
	case inLevels && inSquares:
		return name + " is autocorrelated, and so is its volatility."
	case inLevels:
		return name + " is autocorrelated, but its volatility is not significantly so."
	case inSquares:
		return name + " is not significantly autocorrelated, but its volatility is."
	default:
		return name + " shows no significant autocorrelation, in level or in volatility."
	}
}
