package dates

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// FromSerial is the day of an Excel day number.
func FromSerial(serial float64, from1904 bool) time.Time {
	const second = 1.0 / (24 * 60 * 60)
	days := int(math.Floor(serial + second/2))
	switch {
	case from1904:
		days += 1462
	case days > 0 && days <= 60:
		days++ // Excel counts a 29 February 1900 that never was
	}
	return time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC)
}

// Code is a way of writing dates as plain numbers.
type Code int

// The codes.
const (
	NoCode      Code = iota
	YearQuarter      // 20201
	DecimalYear      // 2020.25
	Serial           // 43831
	Unix             // seconds or milliseconds since 1970
)

// Decode spells out a column of numbers that stand for dates. It does not check that they keep to a calendar.
func Decode(values []float64, from1904 bool) ([]string, Code) {
	all := func(holds func(float64) bool) bool {
		return len(values) > 0 && !slices.ContainsFunc(values, func(x float64) bool { return !holds(x) })
	}
	within := func(low, high float64) bool { return all(func(x float64) bool { return x >= low && x < high }) }
	inSteps := func(perYear float64) bool {
		return all(func(x float64) bool { return math.Abs(x*perYear-math.Round(x*perYear)) < 0.05 })
	}
	spell := func(code Code, text func(float64) string) ([]string, Code) {
		texts := make([]string, len(values))
		for i, x := range values {
			texts[i] = text(x)
		}
		return texts, code
	}
	unix := func(perSecond float64) ([]string, Code) {
		return spell(Unix, func(x float64) string { return time.Unix(int64(x/perSecond), 0).UTC().Format(time.DateOnly) })
	}
	switch {
	case within(firstYear, lastYear) && inSteps(12):
		return spell(DecimalYear, func(x float64) string {
			months := int(math.Round(12 * x))
			return fmt.Sprintf("%dM%d", months/12, months%12+1)
		})
	case within(18000, 21000) && all(func(x float64) bool { return slices.Contains([]float64{1, 2, 3, 4}, math.Mod(x, 10)) }):
		return spell(YearQuarter, func(x float64) string { return fmt.Sprintf("%dQ%d", int(x)/10, int(x)%10) })
	case within(1, 80000) && slices.Max(values) > 10000:
		return spell(Serial, func(x float64) string { return FromSerial(x, from1904).Format(time.DateOnly) })
	case within(1e8, 4e9):
		return unix(1)
	case within(1e11, 4e12):
		return unix(1000)
	default:
		return nil, NoCode
	}
}
