package importer

import (
	"errors"
	"slices"

	"downside/app/importer/internal/dates"
	"downside/app/importer/internal/note"
	"downside/app/importer/internal/timeline"
	"downside/models/panel"
)

// The values of the key gaps.
const (
	startAfter   = "start-after"
	dropSeries   = "drop-series"
	dropDates    = "drop-dates"
	carryForward = "carry-forward"
	interpolate  = "interpolate"
)

// longestHoliday is the most days in a row that a market is taken to be closed.
const longestHoliday = 10

// missing lists the rows inside a series that have no value and that its transformed values in s would need.
func (p *plan) missing(m *member, s span) (rows []int) {
	s = span{s.first - p.lag(m), s.last}.within(m.known)
	for row := s.first; row <= s.last; row++ {
		if !isKnown(m.values[row]) {
			rows = append(rows, row)
		}
	}
	return rows
}

// holes is missing without the holidays of daily data.
func (p *plan) holes(m *member, s span) (holes []int) {
	rows := p.missing(m, s)
	if p.source.Panel.Frequency != panel.Daily {
		return rows
	}
	for len(rows) > 0 {
		run := 1
		for run < len(rows) && rows[run] == rows[0]+run {
			run++
		}
		if run > longestHoliday {
			holes = append(holes, rows[:run]...)
		}
		rows = rows[run:]
	}
	return holes
}

func fillHoles(values []float64, known span, how string) (whole []float64, filled []int) {
	whole = slices.Clone(values)
	before := known.first
	for row := before + 1; row <= known.last; row++ {
		if !isKnown(values[row]) {
			continue
		}
		for hole := before + 1; hole < row; hole++ {
			whole[hole], filled = values[before], append(filled, hole)
			if how == interpolate {
				whole[hole] += (values[row] - values[before]) * float64(hole-before) / float64(row-before)
			}
		}
		before = row
	}
	return whole, filled
}

// settleGaps deals with holes as the settings say, or asks, and returns the rows that the panel spans.
func (p *plan) settleGaps() (span, error) {
	control := note.Fixed("gaps", p.settings.Gaps)
	common, _ := p.common()
	if common.rows() == 0 {
		return common, p.noCommonDates()
	}
	filled := p.itemsOf(func(m *member) []int {
		return slices.DeleteFunc(slices.Clone(m.filled), func(row int) bool { return !span{common.first - p.lag(m), common.last}.has(row) })
	})
	method := map[string]string{carryForward: "with the value before", interpolate: "along a straight line, which uses later data and flatters a backtest"}
	p.log.Itemise(Note{Text: "Missing values were filled " + method[p.settings.Gaps], Warning: true, Control: control}, filled)
	holes := p.itemsOf(func(m *member) []int { return p.holes(m, common) })
	if err := p.checkFrequencies(); err != nil {
		return common, err
	}
	switch {
	case len(holes) == 0 || p.settings.Gaps == dropDates:
		return common, nil
	case p.settings.Gaps == dropSeries:
		if p.drop("has gaps", func(m *member) bool { return len(p.holes(m, common)) > 0 }); len(p.members) == 0 {
			return common, note.Ask(control, "Every series has gaps, so none would be left: %s.", note.List(holes))
		}
		p.log.Itemise(Note{Text: "Series were left out for their gaps", Warning: true, Control: control}, holes)
		return p.settleGaps()
	case p.settings.Gaps == startAfter:
		after := common
		for _, m := range p.members {
			if own := p.holes(m, common); len(own) > 0 {
				after.first = max(after.first, own[len(own)-1]+1+p.lag(m))
			}
		}
		if after.rows() == 0 {
			return common, note.Ask(control, "No dates are left after the last gap: %s.", note.List(holes))
		}
		p.log.Itemise(Note{Text: "The data starts in " + p.label(after.first) + ", after these gaps", Warning: true, Control: control}, holes)
		return after, nil
	default:
		return common, note.Ask(control, "A value is missing inside a series, which leaves a gap: %s. Fill it in the file, or say what to do about gaps.", note.List(holes))
	}
}

// checkFrequencies asks about a series whose holes are only the periods that a coarser series does not have.
func (p *plan) checkFrequencies() error {
	source := p.source.Panel
	for _, m := range p.members {
		if own := timeline.Own(source, m.values); own != source.Frequency && p.settings.Gaps == "" {
			return note.Ask(frequencyControl("", own), "%s is %s, and the table is %s. Leave it out, make it a driver, or bring all the series to one frequency.", m.name, own, source.Frequency)
		}
	}
	return nil
}

// transformed gives each member's values on the common rows that are kept, and those rows. A day on which a market is
// closed goes before the transform, so that the next return spans it. Any other hole goes after, with the growth that
// needs it, so that no value covers two periods.
func (p *plan) transformed(common span) (columns [][]float64, rows []int, err error) {
	f := p.source.Panel.Frequency
	closed := make([]bool, common.last+1)
	for _, m := range p.members {
		for _, row := range p.missing(m, span{common.first - longestHoliday, common.last}) {
			closed[row] = f == panel.Daily
		}
	}
	var open []int
	for row := range closed {
		if !closed[row] {
			open = append(open, row)
		}
	}
	first, _ := slices.BinarySearch(open, common.first)
	for _, m := range p.members {
		used := span{first - p.lag(m), len(open) - 1}
		column, err := apply(m.transform, m.name, pickRows(m.values, open), f, used, func(i int) string { return p.label(open[i]) })
		if err != nil {
			return nil, nil, err
		}
		columns = append(columns, column)
	}
	var kept []int
	for i := first; i < len(open); i++ {
		if !slices.ContainsFunc(columns, func(column []float64) bool { return !isKnown(column[i]) }) {
			kept = append(kept, i)
		}
	}
	if len(kept) == 0 {
		return nil, nil, errors.New("there is no date on which every series has a value; choose fewer series, or another treatment of gaps")
	}
	for i := range columns {
		columns[i] = pickRows(columns[i], kept)
	}
	rows = pickRows(open, kept)
	p.explainDroppedRows(common, rows)
	return columns, rows, nil
}

func (p *plan) explainDroppedRows(common span, rows []int) {
	source, control := p.source.Panel, note.Fixed("gaps", dropDates)
	control.Choices = slices.DeleteFunc(control.Choices, func(c Choice) bool {
		return source.Frequency == panel.Daily && (c.Value == startAfter || c.Value == dropSeries)
	})
	nobodyHas := func(row int) bool {
		return source.Frequency == panel.Daily && !slices.ContainsFunc(p.members, func(m *member) bool { return isKnown(m.values[row]) })
	}
	var holidays []int
	for row := common.first; row <= common.last; row++ {
		if nobodyHas(row) {
			holidays = append(holidays, row)
		}
	}
	p.log.Itemise(Note{Text: "Days on which no series has a value were left out as holidays", Control: control}, note.Runs(holidays, p.label))
	text := "Gaps were closed up by leaving out " + p.periods(common.rows()-len(rows)-len(holidays)) + " from every series"
	if source.Frequency == panel.Daily {
		text += ", as for holidays; they can be filled instead (key: gaps)"
	}
	p.log.Itemise(Note{Text: text + ". Missing are", Warning: true, Control: control},
		p.itemsOf(func(m *member) []int { return slices.DeleteFunc(p.missing(m, common), nobodyHas) }))
	var jumps []string
	for i := 1; i < len(rows) && source.Frequency == panel.Daily; i++ {
		if dates.Days(source.Dates[rows[i-1]], source.Dates[rows[i]]) > longestHoliday+4 {
			jumps = append(jumps, p.describe(span{rows[i-1], rows[i]}))
		}
	}
	p.log.Itemise(Note{Text: "The dates jump, and each jump counts as one day (add the missing days, or start after them)", Warning: true}, jumps)
}
