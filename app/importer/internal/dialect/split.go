package dialect

import (
	"strings"

	"downside/app/importer/internal/grid"
)

// split cuts text at a delimiter. Unlike encoding/csv it keeps empty lines, which in one column are missing values,
// and takes a quote that is never closed as a character, where a lenient CSV reader swallows the lines after it.
func split(text string, delimiter byte) *grid.Grid {
	lines := strings.Count(text, "\n") + 1
	g := &grid.Grid{Delimiter: delimiter, Rows: make([][]grid.Cell, 0, lines), Lines: make([]int, 0, lines)}
	cells := make([]grid.Cell, 0, strings.Count(text, string(delimiter))+lines)
	for line := 1; text != ""; line++ {
		g.Lines = append(g.Lines, line)
		first := len(cells)
		for more := true; more; {
			field, end, quoted := quotedField(text, delimiter)
			if quoted {
				line += strings.Count(field, "\n")
			} else {
				for end = 0; end < len(text) && text[end] != delimiter && text[end] != '\n'; {
					end++
				}
				field = text[:end]
			}
			cells = append(cells, grid.Cell{Text: grid.Trim(field)})
			more = end < len(text) && text[end] != '\n'
			text = text[min(end+1, len(text)):]
		}
		g.Rows = append(g.Rows, cells[first:len(cells):len(cells)])
	}
	return g
}

// quotedField reads a field in quotes at the start of text, and gives the place of the delimiter after it.
func quotedField(text string, delimiter byte) (field string, end int, ok bool) {
	open := skipSpaces(text, 0)
	if open == len(text) || (text[open] != '"' && text[open] != '\'') {
		return "", 0, false
	}
	quote, doubled := text[open], false
	for at := open + 1; at < len(text); at++ {
		switch {
		case quote == '\'' && (text[at] == '\n' || text[at] == delimiter):
			// An apostrophe also marks a number kept as text, so it quotes one plain field only.
			return "", 0, false
		case text[at] != quote:
		case at+1 < len(text) && text[at+1] == quote:
			at, doubled = at+1, true
		default:
			if field = text[open+1 : at]; doubled {
				field = strings.ReplaceAll(field, string([]byte{quote, quote}), string(quote))
			}
			end = skipSpaces(text, at+1)
			return field, end, end == len(text) || text[end] == delimiter || text[end] == '\n'
		}
	}
	return "", 0, false
}

func skipSpaces(text string, at int) int {
	for at < len(text) && text[at] == ' ' {
		at++
	}
	return at
}
