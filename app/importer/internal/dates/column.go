package dates

import (
	"fmt"
	"slices"

	"downside/models/panel"
)

// Order is the order of the numbers in a date such as 01/02/03.
type Order string

// The orders, spelled as in the analysis file.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
	YearFirst  Order = "year-first"
)

var orders = []Order{DayFirst, MonthFirst, YearFirst}

// Column is a column of dates, read as a whole.
type Column struct {
	Dates []Date
	// Order is that of dates such as 01/02/03, or "" if there are none.
	Order Order
	// Possible lists the orders under which every date exists, when these give different dates.
	Possible []Order
	// ShortYears reports that the century was not written.
	ShortYears bool
	// Fiscal reports years such as 2019/20, which are dated by the first of the two.
	Fiscal bool
}

// BadDateError points to a text that is not a date, or not one under the order that the others have.
type BadDateError struct{ Index int }

func (e *BadDateError) Error() string { return fmt.Sprintf("item %d is not a date", e.Index+1) }

// OrderError says that the dates make sense in more than one order.
type OrderError struct {
	Possible []Order
	// Index points to a date that the orders read differently.
	Index int
}

func (e *OrderError) Error() string { return fmt.Sprintf("the dates may be any of %v", e.Possible) }

// Read reads a column of dates. The preferred order, if any, decides where the column itself does not.
func Read(texts []string, preferred Order) (Column, error) {
	stamps := make([]stamp, len(texts))
	for i, text := range texts {
		var ok bool
		if stamps[i], ok = parse(text); !ok {
			return Column{}, &BadDateError{i}
		}
	}
	fiscal := settleFiscal(stamps)
	settleNumbered(stamps)
	column := Column{Fiscal: fiscal, ShortYears: slices.ContainsFunc(stamps, func(s stamp) bool { return s.shortYear })}
	if slices.ContainsFunc(stamps, func(s stamp) bool { return s.unordered }) {
		return chooseOrder(column, stamps, preferred)
	}
	var bad int
	if column.Dates, bad = resolve(stamps, ""); bad >= 0 {
		return Column{}, &BadDateError{bad}
	}
	return column, nil
}

func chooseOrder(column Column, stamps []stamp, preferred Order) (Column, error) {
	readings := map[Order][]Date{}
	var valid []Order
	furthest := 0
	for _, order := range orders {
		dates, bad := resolve(stamps, order)
		if furthest = max(furthest, bad); bad < 0 {
			readings[order], valid = dates, append(valid, order)
		}
	}
	if len(valid) == 0 {
		return Column{}, &BadDateError{furthest}
	}
	differs := func(orders []Order) int {
		for i, date := range readings[orders[0]] {
			if slices.ContainsFunc(orders, func(o Order) bool { return readings[o][i] != date }) {
				return i
			}
		}
		return -1
	}
	if differs(valid) >= 0 {
		column.Possible = valid
	}
	likely := slices.DeleteFunc(slices.Clone(valid), func(o Order) bool { return !regular(readings[o]) })
	if slices.Contains(valid, preferred) {
		likely = []Order{preferred}
	} else if len(likely) == 0 {
		likely = valid
	}
	if index := differs(likely); index >= 0 {
		return Column{}, &OrderError{likely, index}
	}
	column.Order, column.Dates = likely[0], readings[likely[0]]
	return column, nil
}

func (s stamp) ordered(order Order) stamp {
	switch {
	case !s.unordered:
	case order == MonthFirst:
		s.day, s.month = s.month, s.day
	case order == YearFirst:
		s.day, s.year = s.year, s.day
	}
	return s
}

// settleFiscal reads 2010-11 as a year if every date is of that form, and it cannot be the one month.
func settleFiscal(stamps []stamp) bool {
	if len(stamps) == 0 || slices.ContainsFunc(stamps, func(s stamp) bool { return !s.fiscal }) {
		return false
	}
	if first := stamps[0]; first.numbered && first.month >= 1 && first.month <= 12 && !slices.ContainsFunc(stamps, func(s stamp) bool { return s != first }) {
		return false
	}
	for i, s := range stamps {
		stamps[i] = stamp{year: s.year, month: 1, day: 1, unit: panel.Annual}
	}
	return true
}

// settleNumbered reads 2020:1 as a quarter when no number passes 4, unless a few months of one year are as likely.
func settleNumbered(stamps []stamp) {
	years, terse := map[int]bool{}, true
	highest := 0
	padded := slices.ContainsFunc(stamps, func(s stamp) bool { return s.dotted && !s.terse && s.month < 10 })
	for i, s := range stamps {
		if padded && s.dotted && s.terse {
			s.month *= 10
			stamps[i] = s
		}
		if s.numbered {
			years[s.year], terse, highest = true, terse && s.terse, max(highest, s.month)
		}
	}
	if highest > 4 || (!terse && len(years) < 2) || (highest == 1 && len(years) > 1) {
		return
	}
	for i, s := range stamps {
		if s.numbered {
			stamps[i] = quarterly(s.year, s.month, false)
		}
	}
}

// resolve turns the stamps into dates, or gives the index of the first that does not exist.
func resolve(stamps []stamp, order Order) (dates []Date, bad int) {
	last := lastShortYear(stamps, order)
	dates = make([]Date, len(stamps))
	for i, s := range stamps {
		if s = s.ordered(order); s.shortYear {
			s.year, s.shortYear = last-(last-s.year)%100, false
		}
		var ok bool
		if dates[i], ok = s.date(); !ok {
			return nil, i
		}
	}
	return dates, -1
}

// lastShortYear is the latest of the years written with two digits: the one before the longest run of years
// that the column lacks, placed from 1950 to 2049. So 47 to 24 is 1947 to 2024, whenever the file is read.
func lastShortYear(stamps []stamp, order Order) int {
	var present [100]bool
	for _, s := range stamps {
		if s.shortYear {
			present[s.ordered(order).year%100] = true
		}
	}
	last, longest := 49, 0
	for year := range present {
		absent := 0
		for present[year] && !present[(year+absent+1)%100] {
			absent++
		}
		if absent > longest {
			last, longest = year, absent
		}
	}
	return 1950 + (last+50)%100
}

// One reads a date typed on its own. The frequency of the data decides whether 2020:1 is a quarter or a month.
func One(text string, f panel.Frequency, preferred Order) (Date, error) {
	if s, ok := parse(text); ok && s.numbered {
		if f == panel.Quarterly && s.month <= 4 && (s.terse || text[4] == ':') {
			s = quarterly(s.year, s.month, false)
		}
		if date, ok := s.date(); ok {
			return date, nil
		}
	}
	column, err := Read([]string{text}, preferred)
	if err != nil {
		return Date{}, err
	}
	return column.Dates[0], nil
}
