// Package dialect finds how a text file is delimited, and cuts it into cells.
package dialect

import (
	"slices"
	"strings"

	"downside/app/importer/internal/dates"
	"downside/app/importer/internal/grid"
	"downside/app/importer/internal/numbers"
)

// Split cuts text, whose lines end in line feeds, into cells.
func Split(text string) (*grid.Grid, error) {
	delimiter, declared := declaration(text)
	if !declared {
		delimiter = sniff(sample(text))
	}
	if countCells(text, delimiter) > grid.MaxCells {
		return nil, grid.ErrTooManyCells
	}
	if delimiter == ' ' {
		return splitSpaced(text)
	}
	g := split(text, delimiter)
	if declared {
		g.Rows[0] = nil
	}
	return g, nil
}

// declaration reads the first line "sep=;" that Excel understands.
func declaration(text string) (delimiter byte, ok bool) {
	line, _, _ := strings.Cut(text, "\n")
	rest, ok := strings.CutPrefix(strings.ToLower(strings.TrimPrefix(line, `"`)), "sep=")
	if !ok || rest == "" || rest[0] == '"' || rest[0] >= 0x80 {
		return 0, false
	}
	return rest[0], true
}

// sample is the first lines, enough to get past any notes above the table.
func sample(text string) string {
	const lines, enough, most = 120, 8 << 10, 1 << 20
	size, count := 0, 0
	for line := range strings.Lines(text) {
		if size, count = size+len(line), count+1; size > most || (size > enough && count > lines) {
			break
		}
	}
	return text[:min(size, most)]
}

func countCells(text string, delimiter byte) int {
	if delimiter != ' ' {
		return strings.Count(text, string(delimiter)) + strings.Count(text, "\n")
	}
	count := strings.Count(text, "\n")
	for range strings.FieldsSeq(text) {
		count++
	}
	return count
}

// fit is how well a delimiter suits a text.
type fit struct {
	delimiter byte
	// digits counts the digits that end up in cells that are numbers or dates.
	digits int
	// headed says that a line of headings has as many cells as the data below it, and more than one.
	headed bool
}

// sniff takes the delimiter that leaves the most digits in clean cells. Between equals, as for "1,5" or "1 234",
// it takes one column unless the headings or a column of years show that there are two.
func sniff(text string) byte {
	best := measure(split(text, '\n'))
	for _, delimiter := range []byte("\t;,|") {
		if strings.IndexByte(text, delimiter) < 0 {
			continue
		}
		if f := measure(split(text, delimiter)); f.digits > best.digits || (f.digits == best.digits && f.headed && !best.headed) {
			best = f
		}
	}
	if strings.IndexByte(text, ' ') >= 0 {
		// Labels hold spaces and stray numbers, so spaces must win clearly.
		f := measure(spacedGrid(tokenLines(text, false)))
		if 4*f.digits > 5*best.digits || (best.delimiter == '\n' && f.digits == best.digits && f.headed) {
			best = f
		}
	}
	return best.delimiter
}

func measure(g *grid.Grid) fit {
	f := fit{delimiter: g.Delimiter}
	var headings []int
	width, years := 0, true
	for _, row := range g.Rows {
		digits := 0
		for _, cell := range row {
			// A line such as "2001,1,5" passes for a date, but a date alone is no data.
			if _, ok := numbers.Scan(cell.Text); ok || (len(row) > 1 && dates.Looks(cell.Text)) {
				digits += countDigits(cell.Text)
			}
		}
		if f.digits += digits; digits > 0 {
			width, years = max(width, len(row)), years && dates.Looks(row[0].Text)
		} else if width == 0 {
			headings = append(headings, len(row))
		}
	}
	f.headed = width > 1 && (slices.Contains(headings, width) || (years && len(headings) == 0))
	return f
}

func countDigits(text string) int {
	n := 0
	for i := range len(text) {
		if '0' <= text[i] && text[i] <= '9' {
			n++
		}
	}
	return n
}
