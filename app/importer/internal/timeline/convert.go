package timeline

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"downside/app/importer/internal/dates"
	"downside/models/panel"
)

// Period is a stretch of days, both ends included.
type Period struct{ First, Last time.Time }

// Periods gives the days that each date of a calendar stands for.
func Periods(calendar []time.Time, f panel.Frequency) []Period {
	periods := make([]Period, len(calendar))
	for i, date := range calendar {
		periods[i] = Period{dates.Start(date, f), dates.End(date, f)}
	}
	return periods
}

// Aggregate gives each period one value from those dated inside it: their mean, last, sum or compound growth.
// The values are of frequency own. A period that they cover only in part is left missing, and its row is in partial.
func Aggregate(times []time.Time, values []float64, own panel.Frequency, periods []Period, how string) (converted []float64, partial []int) {
	converted = Missing(len(periods))
	var days []time.Time
	var known []float64
	for i, x := range values {
		if !math.IsNaN(x) {
			days, known = append(days, times[i]), append(known, x)
		}
	}
	from := 0
	for row, period := range periods {
		for from < len(days) && days[from].Before(period.First) {
			from++
		}
		to := from
		for to < len(days) && !days[to].After(period.Last) {
			to++
		}
		switch {
		case to == from:
		case covers(days[from:to], own, period, from == 0, to == len(days)):
			converted[row] = combine(known[from:to], how)
		default:
			partial = append(partial, row)
		}
	}
	return converted, partial
}

// covers allows for weekends and holidays: a few days at the ends of the whole series, and more inside it.
func covers(days []time.Time, own panel.Frequency, period Period, opens, closes bool) bool {
	if own != panel.Daily && own != panel.Weekly {
		return own.Add(period.First, len(days)).After(period.Last)
	}
	slack := func(atEnd bool) int {
		switch {
		case !atEnd:
			return 14
		case own == panel.Weekly:
			return 6
		case dates.Days(period.First, period.Last) < 7:
			return 2
		default:
			return 3
		}
	}
	return dates.Days(period.First, days[0]) <= slack(opens) && dates.Days(days[len(days)-1], period.Last) <= slack(closes)
}

func combine(values []float64, how string) float64 {
	switch {
	case how == "last" || len(values) == 1:
		return values[len(values)-1]
	case how == "sum":
		return floats.Sum(values)
	case how == "compound":
		factor := 1.0
		for _, x := range values {
			factor *= 1 + x/100
		}
		return 100 * (factor - 1)
	default:
		return floats.Sum(values) / float64(len(values))
	}
}

// Latest gives each period the latest value that is known by its end, provided that no newer one is due.
// known has the day on which each value, of frequency own, becomes known.
func Latest(known []time.Time, values []float64, own panel.Frequency, periods []Period) []float64 {
	carried := Missing(len(periods))
	next, latest := 0, -1
	for row, period := range periods {
		for ; next < len(known) && !known[next].After(period.Last); next++ {
			if !math.IsNaN(values[next]) {
				latest = next
			}
		}
		if latest < 0 {
			continue
		}
		due := own.Add(known[latest], 1)
		if dates.Finer(panel.Weekly, own) {
			due = dates.End(known[latest].AddDate(0, 0, 1), own)
		}
		if period.Last.Before(due) {
			carried[row] = values[latest]
		}
	}
	return carried
}
