// Package panel holds series that share one calendar.
package panel

import (
	"fmt"
	"strconv"
	"time"
)

// Panel is a table with one series a column. Data as read may hold NaN for a
// missing value; data prepared for analysis never does.
type Panel struct {
	Frequency Frequency
	// Dates are the first day of each period, in UTC. They are nil when undated.
	Dates []time.Time
	// Offset counts the undated rows that were cut off before the first.
	Offset int
	Names  []string
	// Values is indexed by series, then by row.
	Values [][]float64
}

// Rows is the number of dates.
func (p Panel) Rows() int {
	if len(p.Values) == 0 {
		return len(p.Dates)
	}
	return len(p.Values[0])
}

// Dated reports whether the rows have dates.
func (p Panel) Dated() bool { return len(p.Dates) > 0 }

// Slice is a view of rows from ≤ row < to that cannot be grown to reach later ones.
func (p Panel) Slice(from, to int) Panel {
	view := p
	if p.Dated() {
		view.Dates = p.Dates[from:to:to]
	} else {
		view.Offset += from
	}
	view.Values = make([][]float64, len(p.Values))
	for i, series := range p.Values {
		view.Values[i] = series[from:to:to]
	}
	return view
}

// Date is the date of a row, counted from 0. Rows past the end continue the calendar.
// It is the zero time for undated data.
func (p Panel) Date(row int) time.Time {
	last := len(p.Dates) - 1
	switch {
	case last < 0:
		return time.Time{}
	case row <= last:
		return p.Dates[row]
	case p.Frequency == Daily && !p.hasWeekends():
		return addWeekdays(p.Dates[last], row-last)
	default:
		return p.Frequency.Add(p.Dates[last], row-last)
	}
}

// Label names a row as a person would: 1961, 1961Q2, 1961-04, 1961-04-03, or its number.
func (p Panel) Label(row int) string {
	if !p.Dated() {
		return strconv.Itoa(p.Offset + row + 1)
	}
	return p.Frequency.Label(p.Date(row))
}

// ISO names a row for other programs: its ISO date, or its number when undated.
func (p Panel) ISO(row int) string {
	if !p.Dated() {
		return p.Label(row)
	}
	return p.Date(row).Format(time.DateOnly)
}

// Summary says what the panel holds: "24 quarterly series, 1961Q2 to 2016Q4".
func (p Panel) Summary() string {
	if !p.Dated() {
		return fmt.Sprintf("%d undated series, %d rows", len(p.Names), p.Rows())
	}
	return fmt.Sprintf("%d %s series, %s to %s", len(p.Names), p.Frequency, p.Label(0), p.Label(p.Rows()-1))
}

func (p Panel) hasWeekends() bool {
	for _, date := range p.Dates[max(0, len(p.Dates)-14):] {
		if isWeekend(date) {
			return true
		}
	}
	return false
}

func addWeekdays(date time.Time, days int) time.Time {
	for days > 0 {
		if date = date.AddDate(0, 0, 1); !isWeekend(date) {
			days--
		}
	}
	return date
}

func isWeekend(date time.Time) bool {
	return date.Weekday() == time.Saturday || date.Weekday() == time.Sunday
}

// Driver is a variable that helps to forecast a panel, on the panel's rows.
type Driver struct {
	Name string
	// Values holds one column for all series, or one for each. It is NaN where the driver has no value.
	Values [][]float64
}

// For returns the driver's column for a series.
func (d Driver) For(series int) []float64 {
	if len(d.Values) == 1 {
		return d.Values[0]
	}
	return d.Values[series]
}
