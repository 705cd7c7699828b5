package importer

import (
	"errors"
	"fmt"
	"sort"
	"strconv"
	"strings"

	"downside/app/importer/internal/dates"
	"downside/models/panel"
)

// Locate finds the row, counted from 0, of a date in any spelling or of a row number counted from 1.
// It is the first row on or after the date or, with end, the last on or before the end of the date's period.
// It is −1 or p.Rows() for a date outside the panel. A number that is one of the panel's years is that year;
// "row 2000" is always a row.
func Locate(p panel.Panel, date string, end bool) (row int, err error) {
	return locate(p, date, end, "")
}

// LocateOrigin is Locate for the first origin of a backtest, where a number that can be a row is a row.
func LocateOrigin(p panel.Panel, date string) (row int, err error) {
	if n, err := strconv.Atoi(strings.TrimSpace(date)); err == nil && n >= 1 && n <= p.Rows() {
		return n - 1, nil
	}
	return Locate(p, date, false)
}

func locate(p panel.Panel, text string, end bool, order dates.Order) (int, error) {
	text = strings.TrimSpace(text)
	if n, ok := rowNumber(p, text); ok {
		if n < 1 {
			return 0, fmt.Errorf("there is no row %d; rows are counted from 1", n)
		}
		return min(max(n-1-p.Offset, -1), p.Rows()), nil
	}
	if !p.Dated() {
		return 0, fmt.Errorf("%q is not a row number, and the data has no dates; give a number from %s to %s", text, p.Label(0), p.Label(p.Rows()-1))
	}
	date, err := dates.One(text, p.Frequency, order)
	if _, ambiguous := errors.AsType[*dates.OrderError](err); ambiguous {
		return 0, fmt.Errorf("%q may be day first or month first; write it as year-month-day, like %s", text, p.ISO(0))
	} else if err != nil {
		return 0, fmt.Errorf("%q is not a date; write one like %s, or a row number", text, p.Label(0))
	}
	if end {
		last := dates.End(date.Time, date.Unit)
		return sort.Search(p.Rows(), func(row int) bool { return p.Dates[row].After(last) }) - 1, nil
	}
	first := date.Time
	if dates.Finer(panel.Weekly, p.Frequency) {
		// A day inside a month, quarter or year names that period, as it does in a file dated by periods' ends.
		first = dates.Start(first, p.Frequency)
	}
	return sort.Search(p.Rows(), func(row int) bool { return !p.Dates[row].Before(first) }), nil
}

func rowNumber(p panel.Panel, text string) (int, bool) {
	digits, explicit := strings.CutPrefix(strings.ToLower(text), "row")
	n, err := strconv.Atoi(strings.TrimSpace(digits))
	switch {
	case err != nil:
		return 0, false
	case explicit || !p.Dated() || !dates.Looks(text):
		return n, true
	default:
		return n, n <= p.Rows() && (n < p.Dates[0].Year() || n > p.Dates[p.Rows()-1].Year())
	}
}
