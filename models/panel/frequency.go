package panel

import (
	"fmt"
	"time"
)

// Frequency is the spacing of a panel's rows.
type Frequency string

// The frequencies, spelled as in JSON.
const (
	Annual    Frequency = "annual"
	Quarterly Frequency = "quarterly"
	Monthly   Frequency = "monthly"
	Weekly    Frequency = "weekly"
	Daily     Frequency = "daily"
	Undated   Frequency = "undated"
)

// PerYear is the number of periods in a year, with 252 trading days. It is 0 when undated.
func (f Frequency) PerYear() int {
	return map[Frequency]int{Annual: 1, Quarterly: 4, Monthly: 12, Weekly: 52, Daily: 252}[f]
}

// Period is the word for one row: "quarter".
func (f Frequency) Period() string {
	words := map[Frequency]string{Annual: "year", Quarterly: "quarter", Monthly: "month", Weekly: "week", Daily: "day"}
	if word, ok := words[f]; ok {
		return word
	}
	return "period"
}

// Add moves the first day of a period by a number of periods.
func (f Frequency) Add(date time.Time, periods int) time.Time {
	switch f {
	case Annual, Quarterly, Monthly:
		return date.AddDate(0, periods*12/f.PerYear(), 0)
	case Weekly:
		return date.AddDate(0, 0, 7*periods)
	default:
		return date.AddDate(0, 0, periods)
	}
}

// Label names the period that holds a date.
func (f Frequency) Label(date time.Time) string {
	switch f {
	case Annual:
		return date.Format("2006")
	case Quarterly:
		return fmt.Sprintf("%dQ%d", date.Year(), (int(date.Month())+2)/3)
	case Monthly:
		return date.Format("2006-01")
	default:
		return date.Format(time.DateOnly)
	}
}
