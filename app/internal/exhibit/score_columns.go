package exhibit

import (
	"downside/internal/list"
	"downside/models/backtest"
)

// scoreColumn is one figure of a score, for any table of scores.
type scoreColumn struct {
	Column
	cell func(backtest.Score) Cell
}

func coverageColumn() scoreColumn {
	return scoreColumn{Column{"Coverage", "The share of forecasts that were not breached."}, func(s backtest.Score) Cell {
		return NumberOr(s.Coverage, Percent(1), s.Reason)
	}}
}

func hitsColumn() scoreColumn {
	return scoreColumn{Column{"Hits", "Outcomes beyond the threshold."}, func(s backtest.Score) Cell { return scoreCount(s, s.Hits) }}
}

func forecastsColumn() scoreColumn {
	return scoreColumn{Column{"Forecasts", "Forecasts that have an outcome."}, func(s backtest.Score) Cell { return scoreCount(s, s.Forecasts) }}
}

func scoreCount(s backtest.Score, count int) Cell {
	if s.Reason != "" {
		return Missing(s.Reason)
	}
	return Count(count)
}

// figureColumn shows a figure to digits that suit its values in all the scores.
func figureColumn(column Column, digits int, scores []backtest.Score, figure func(backtest.Score) float64) scoreColumn {
	format := Digits(digits, list.Map(scores, figure)...)
	return scoreColumn{column, func(s backtest.Score) Cell { return NumberOr(figure(s), format, s.Reason) }}
}

func tickLossColumn(scores []backtest.Score) scoreColumn {
	help := "The mean penalty for a threshold: heavy beyond it and light short of it. Lower is better."
	return figureColumn(Column{"Tick loss ×100", help}, 4, scores, func(s backtest.Score) float64 { return 100 * s.TickLoss })
}

func lengthColumn(scores []backtest.Score) scoreColumn {
	help := "The mean distance from the threshold to the top of the data. At equal coverage, shorter is better."
	return figureColumn(Column{"Length", help}, 3, scores, func(s backtest.Score) float64 { return s.Length })
}

func failureColumn() scoreColumn {
	return scoreColumn{Column{"Series per hit", "The mean number of series below their thresholds when the region was breached."}, func(s backtest.Score) Cell {
		return NumberOr(s.HitsGivenFailure, Fixed(2), "the region was never breached")
	}}
}

// chanceColumn is a test's p-value, the exact one where there is one.
func chanceColumn(title, key string) scoreColumn {
	return scoreColumn{Column{title, "The p-value of: " + TestName(key) + ". At 0.05 or below, the model fails the test."}, func(s backtest.Score) Cell {
		test := s.Test(key)
		if test.Exact > 0 {
			return chanceCell(test.Exact, "")
		}
		return chanceCell(test.PValue, test.Reason)
	}}
}

func chanceCell(chance float64, reason string) Cell {
	cell := NumberOr(chance, PValue(), reason)
	if chance <= backtest.Significance {
		return cell.Toned(Bad)
	}
	return cell
}

// scoreTable has the given leading columns and then the columns of scores.
func scoreTable(columns []scoreColumn, leading ...string) *Table {
	table := NewTable(leading...)
	table.Columns = append(table.Columns, list.Map(columns, func(c scoreColumn) Column { return c.Column })...)
	return table
}

func scoreCells(columns []scoreColumn, score backtest.Score, leading ...Cell) []Cell {
	return append(leading, list.Map(columns, func(c scoreColumn) Cell { return c.cell(score) })...)
}
