package importer

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteJSON writes the data as read, with null for a missing value.
func (s Source) WriteJSON(w io.Writer) error {
	type series struct {
		Name   string     `json:"name"`
		Values []*float64 `json:"values"`
	}
	p := s.Panel
	out := struct {
		Frequency string   `json:"frequency"`
		Dates     []string `json:"dates"`
		Series    []series `json:"series"`
		Notes     []string `json:"notes"`
	}{string(p.Frequency), make([]string, p.Rows()), make([]series, len(p.Names)), make([]string, len(s.Notes))}
	for row := range out.Dates {
		out.Dates[row] = p.ISO(row)
	}
	for i, values := range p.Values {
		out.Series[i] = series{p.Names[i], make([]*float64, len(values))}
		for row := range values {
			if !math.IsNaN(values[row]) {
				out.Series[i].Values[row] = &values[row]
			}
		}
	}
	for i, note := range s.Notes {
		out.Notes[i] = note.Text
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(out)
}

// WriteCSV writes the data as read, one column a series, in a form that Load reads back unchanged.
func (s Source) WriteCSV(w io.Writer) error {
	p := s.Panel
	out := csv.NewWriter(w)
	record := []string{"date"}
	if !p.Dated() {
		record[0] = "row"
	}
	for _, name := range p.Names {
		record = append(record, asText(name))
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range p.Rows() {
		record[0] = p.ISO(row)
		for i, values := range p.Values {
			record[i+1] = spellNumber(values[row])
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// asText puts an apostrophe before a name that a spreadsheet would take for a formula.
func asText(name string) string {
	if strings.IndexAny(name, "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}

func spellNumber(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case size == 0 || (size >= 1e-6 && size < 1e15):
		return strconv.FormatFloat(x, 'f', -1, 64)
	default:
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
}
