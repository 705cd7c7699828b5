package dates

import (
	"fmt"
	"slices"
	"time"

	"downside/models/panel"
)

// Frequencies lists the calendars from the finest to the coarsest.
var Frequencies = []panel.Frequency{panel.Daily, panel.Weekly, panel.Monthly, panel.Quarterly, panel.Annual}

// Finer reports whether a has shorter periods than b.
func Finer(a, b panel.Frequency) bool {
	return slices.Index(Frequencies, a) < slices.Index(Frequencies, b)
}

// Start is the first day of the period that holds a date. Weeks start on Monday.
func Start(t time.Time, f panel.Frequency) time.Time {
	switch f {
	case panel.Annual:
		return time.Date(t.Year(), 1, 1, 0, 0, 0, 0, time.UTC)
	case panel.Quarterly:
		return time.Date(t.Year(), t.Month()-(t.Month()-1)%3, 1, 0, 0, 0, 0, time.UTC)
	case panel.Monthly:
		return time.Date(t.Year(), t.Month(), 1, 0, 0, 0, 0, time.UTC)
	case panel.Weekly:
		return t.AddDate(0, 0, -(int(t.Weekday())+6)%7)
	default:
		return t
	}
}

// End is the last day of the period that holds a date.
func End(t time.Time, f panel.Frequency) time.Time { return f.Add(Start(t, f), 1).AddDate(0, 0, -1) }

// Days counts the days from one date to another.
func Days(from, to time.Time) int { return int((to.Unix() - from.Unix()) / (24 * 60 * 60)) }

// Distinct returns the times in order, each once.
func Distinct(times []time.Time) []time.Time {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(times), time.Time.Compare), time.Time.Equal)
}

// Spacing finds the frequency of dates in any order, from the usual step between them.
// It is never finer than unit, the period that their spelling names.
func Spacing(times []time.Time, unit panel.Frequency) (panel.Frequency, error) {
	steps := stepsBetween(times)
	if len(steps) == 0 {
		return unit, nil
	}
	usual := steps[(len(steps)-1)/2]
	for i, days := range [][2]int{{1, 4}, {5, 9}, {26, 35}, {85, 97}, {358, 373}} {
		if usual >= days[0] && usual <= days[1] && !Finer(Frequencies[i], unit) {
			return Frequencies[i], nil
		}
	}
	return "", fmt.Errorf("the dates are mostly %d days apart, which is not daily, weekly, monthly, quarterly or annual", usual)
}

// stepsBetween lists the days between neighbouring dates, shortest first.
func stepsBetween(times []time.Time) []int {
	sorted := Distinct(times)
	var steps []int
	for i := 1; i < len(sorted); i++ {
		steps = append(steps, Days(sorted[i-1], sorted[i]))
	}
	slices.Sort(steps)
	return steps
}

// regular reports whether dates keep to a calendar, with few periods missing.
func regular(dates []Date) bool {
	times := Times(dates)
	f, err := Spacing(times, panel.Daily)
	if err != nil || len(times) == 0 {
		return false
	}
	times = Distinct(times)
	years := float64(Days(times[0], times[len(times)-1])) / 365.25
	return float64(len(times)) >= 0.8*years*float64(f.PerYear())
}

// Times returns the first day of each date.
func Times(dates []Date) []time.Time {
	times := make([]time.Time, len(dates))
	for i, date := range dates {
		times[i] = date.Time
	}
	return times
}
