package dialect

import (
	"fmt"
	"slices"
	"strings"

	"downside/app/importer/internal/dates"
	"downside/app/importer/internal/grid"
	"downside/app/importer/internal/numbers"
)

// token is a cell of a line that is delimited by spaces, with the characters that it covers.
type token struct {
	text     string
	from, to int
}

// splitSpaced cuts text at runs of spaces. An empty cell leaves no trace there, so a short line is read only
// if its values stand under those of the full lines.
func splitSpaced(text string) (*grid.Grid, error) {
	lines := tokenLines(text, false)
	if !measure(spacedGrid(lines)).headed {
		if joined := tokenLines(text, true); usualWidth(joined) < usualWidth(lines) {
			lines = joined
		}
	}
	width := usualWidth(lines)
	columns := extents(lines, width)
	headings := -1
	for i, line := range lines {
		if holdsData(line) {
			break
		} else if len(line) > 0 {
			headings = i
		}
	}
	for i, line := range lines {
		if len(line) == width || (i != headings && !holdsData(line)) {
			continue
		}
		if placed, ok := place(line, columns, i == headings); ok {
			lines[i] = placed
		} else if i != headings || len(line) > width {
			return nil, fmt.Errorf("line %d has %d items where the others have %d, and spaces do not show which belongs where; "+
				"write NA for a missing value and put names in quotes, or save the table as CSV", i+1, len(line), width)
		}
	}
	return spacedGrid(lines), nil
}

func spacedGrid(lines [][]token) *grid.Grid {
	g := &grid.Grid{Delimiter: ' ', Rows: make([][]grid.Cell, len(lines))}
	for i, line := range lines {
		g.Rows[i] = make([]grid.Cell, len(line))
		for j, t := range line {
			g.Rows[i][j].Text = grid.Trim(t.text)
		}
	}
	return g
}

// tokenLines cuts each line at spaces outside quotes. With joinDates, "2020 Q1" at the start of a line is one token.
func tokenLines(text string, joinDates bool) [][]token {
	var lines [][]token
	for line := range strings.Lines(text) {
		tokens := tokenise([]rune(line))
		for n := min(3, len(tokens)); joinDates && n > 1; n-- {
			if spellsDate(tokens[:n]) {
				tokens = slices.Replace(tokens, 0, n, join(tokens[:n]))
				break
			}
		}
		lines = append(lines, tokens)
	}
	return lines
}

// spellsDate reports whether tokens make a date that ends in a year or a word, and so takes in no value.
func spellsDate(tokens []token) bool {
	last := tokens[len(tokens)-1:]
	endsWell := countNumbers(last) == 0 || (len(last[0].text) == 4 && !dates.Looks(tokens[0].text))
	return endsWell && countNumbers(tokens) < len(tokens) && dates.Looks(join(tokens).text)
}

func tokenise(line []rune) []token {
	blank := func(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }
	var tokens []token
	for from := 0; from < len(line); from++ {
		if blank(line[from]) {
			continue
		}
		to := from
		if line[from] == '"' {
			to += slices.Index(line[from+1:], '"') + 1
		}
		for to < len(line) && !blank(line[to]) {
			to++
		}
		tokens, from = append(tokens, token{strings.Trim(string(line[from:to]), `"`), from, to}), to
	}
	return tokens
}

func join(tokens []token) token {
	joined := tokens[0]
	for _, t := range tokens[1:] {
		joined.text, joined.to = joined.text+" "+t.text, t.to
	}
	return joined
}

func countNumbers(line []token) int {
	n := 0
	for _, t := range line {
		if _, ok := numbers.Scan(t.text); ok || numbers.Missing(t.text) {
			n++
		}
	}
	return n
}

// holdsData tells a line of the table from a title or a note.
func holdsData(line []token) bool {
	n := countNumbers(line)
	return n > 0 && (2*n > len(line) || (dates.Looks(line[0].text) && 2*n+2 >= len(line)))
}

// usualWidth is the most tokens that a tenth or more of the lines with data have.
func usualWidth(lines [][]token) int {
	var widths []int
	for _, line := range lines {
		if holdsData(line) {
			widths = append(widths, len(line))
		}
	}
	if len(widths) == 0 {
		return 0
	}
	slices.Sort(widths)
	return widths[len(widths)-1-len(widths)/10]
}

// extents gives the characters that each column covers in the full lines, or nil if the columns are not aligned.
func extents(lines [][]token, width int) []token {
	var columns []token
	for _, line := range lines {
		if len(line) != width || !holdsData(line) {
			continue
		}
		if columns == nil {
			columns = slices.Clone(line)
		}
		for i, t := range line {
			columns[i].from, columns[i].to = min(columns[i].from, t.from), max(columns[i].to, t.to)
		}
	}
	padded := false
	for i := 1; i < len(columns); i++ {
		if columns[i].from <= columns[i-1].to {
			return nil
		}
		padded = padded || columns[i].from > columns[i-1].to+1
	}
	if !padded {
		return nil
	}
	return columns
}

// place puts each token in the one column that it stands over. The words of a heading are joined first.
func place(line, columns []token, headings bool) ([]token, bool) {
	placed := make([]token, len(columns))
	for i := 0; i < len(line); i++ {
		t := line[i]
		for headings && i+1 < len(line) && line[i+1].from == t.to+1 {
			t, i = join([]token{t, line[i+1]}), i+1
		}
		overlaps := func(c token) bool { return t.from < c.to && c.from < t.to }
		at := slices.IndexFunc(columns, overlaps)
		if at < 0 || placed[at].text != "" || slices.ContainsFunc(columns[at+1:], overlaps) {
			return nil, false
		}
		placed[at] = t
	}
	return placed, true
}
