package layout

import (
	"slices"
	"strings"
)

// dimension is a column of labels, such as the country or the measure. The zero dimension has one label for all rows.
type dimension struct {
	name   string
	labels []string
	// of has, for each row of the grid, an index into labels.
	of []int32
}

func newDimension(name string, gridRows int, rows []int, label func(row int) string) dimension {
	d := dimension{name: name, of: make([]int32, gridRows)}
	index := map[string]int32{}
	for _, row := range rows {
		text := label(row)
		i, seen := index[text]
		if !seen {
			i = int32(len(d.labels))
			index[text], d.labels = i, append(d.labels, oneLine(text))
		}
		d.of[row] = i
	}
	return d
}

func (d dimension) id(row int) int32 {
	if d.of == nil {
		return 0
	}
	return d.of[row]
}

func (d dimension) label(row int) string {
	if d.of == nil {
		return ""
	}
	return d.labels[d.of[row]]
}

// firsts returns the first row of each label.
func (d dimension) firsts(rows []int) []int {
	seen := make([]bool, max(1, len(d.labels)))
	var firsts []int
	for _, row := range rows {
		if !seen[d.id(row)] {
			seen[d.id(row)], firsts = true, append(firsts, row)
		}
	}
	return firsts
}

func (d dimension) varies(rows []int) bool {
	return slices.ContainsFunc(rows, func(row int) bool { return d.id(row) != d.id(rows[0]) })
}

// follows reports whether the label of another dimension fixes that of d, as a country's code fixes its name.
func (d dimension) follows(other dimension, rows []int) bool {
	fixed := make([]int32, max(1, len(other.labels)))
	for _, row := range rows {
		if seen := &fixed[other.id(row)]; *seen == 0 {
			*seen = d.id(row) + 1
		} else if *seen != d.id(row)+1 {
			return false
		}
	}
	return true
}

// crossed labels each row by both dimensions.
func (d dimension) crossed(other dimension, rows []int) dimension {
	if d.of == nil {
		return other
	}
	return newDimension(d.name+" and "+other.name, len(d.of), rows, func(row int) string {
		return strings.TrimSpace(d.label(row) + " " + other.label(row))
	})
}

func (d dimension) isNumeric() bool {
	return !slices.ContainsFunc(d.labels, func(label string) bool { return strings.Trim(label, "0123456789") != "" })
}

// meanLength is the length of the usual label, or 0 if the labels are numbers.
func (d dimension) meanLength() int {
	total := 0
	for _, label := range d.labels {
		total += len(strings.TrimLeft(label, "0123456789"))
	}
	return total / max(1, len(d.labels))
}

// repeats counts the rows whose date and labels an earlier row has. When dates run across, a row has no date.
func (r *reader) repeats(rows []int, by ...dimension) int {
	seen := make(map[[3]int64]struct{}, len(rows))
	for _, row := range rows {
		var key [3]int64
		for i, d := range by {
			key[i] = int64(d.id(row))
		}
		if !r.axis.across {
			key[2] = r.dateAt[row].Time.Unix()
		}
		seen[key] = struct{}{}
	}
	return len(rows) - len(seen)
}
