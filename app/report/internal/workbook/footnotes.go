package workbook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"downside/app/report/internal/xlsx"
)

// footnotes numbers the reasons that a table's missing values have, so that each is written once.
type footnotes struct{ texts []string }

// cite returns a cell with the numbers of the reasons that are not empty.
func (f *footnotes) cite(reasons ...string) xlsx.Cell {
	var marks []string
	for _, reason := range reasons {
		if reason == "" {
			continue
		}
		if !slices.Contains(f.texts, reason) {
			f.texts = append(f.texts, reason)
		}
		if mark := "[" + strconv.Itoa(slices.Index(f.texts, reason)+1) + "]"; !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
	}
	cell := xlsx.Text(strings.Join(marks, " "))
	cell.Tone = xlsx.Muted
	return cell
}

func (f *footnotes) lines() []string {
	lines := make([]string, len(f.texts))
	for i, text := range f.texts {
		lines[i] = fmt.Sprintf("[%d] %s", i+1, sentence(text))
	}
	return lines
}

// write puts the reasons below a table.
func (f *footnotes) write(t *table) {
	t.Skip(1)
	for _, line := range f.lines() {
		t.Add(xlsx.Text(line).As(xlsx.Note).Wrapped(t.noteSpan()))
	}
}
