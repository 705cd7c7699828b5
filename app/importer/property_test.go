package importer_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"downside/app/importer"
	"downside/models/panel"
)

func pick[T any](t *rapid.T, label string, among ...T) T {
	return rapid.SampledFrom(among).Draw(t, label)
}

func randomPanel(t *rapid.T) panel.Panel {
	p := panel.Panel{Frequency: pick(t, "frequency", panel.Annual, panel.Quarterly, panel.Monthly, panel.Weekly, panel.Daily)}
	date := day(rapid.IntRange(1950, 2005).Draw(t, "year"), 1, 1)
	for range rapid.IntRange(14, 40).Draw(t, "rows") {
		p.Dates, date = append(p.Dates, date), p.Frequency.Add(date, 1)
	}
	names := []string{"USA", "Korea, Rep.", "Côte d'Ivoire", `the "core"`, "a;b", "GDP growth", "=1+1"}
	p.Names = rapid.SliceOfNDistinct(rapid.SampledFrom(names), 1, 5, rapid.ID).Draw(t, "names")
	for range p.Names {
		scale := pick(t, "scale", 100, 10_000, 200_000_000)
		values := make([]float64, len(p.Dates))
		for row := range values {
			if values[row] = float64(rapid.IntRange(-scale, scale).Draw(t, "hundredths")) / 100; row > 0 && rapid.IntRange(0, 19).Draw(t, "hole") == 19 {
				values[row] = nan
			}
		}
		p.Values = append(p.Values, values)
	}
	return p
}

func randomDateSpelling(t *rapid.T, f panel.Frequency) func(time.Time) string {
	if f == panel.Quarterly && rapid.Bool().Draw(t, "by quarter") {
		form := pick(t, "quarter", "%dQ%d", "%d-Q%d", "%d Q%d", "Q%[2]d %[1]d", "%d:%d")
		return func(d time.Time) string { return fmt.Sprintf(form, d.Year(), (int(d.Month())+2)/3) }
	}
	layouts := []string{"2006-01-02", "2006-01-02T15:04:05", "2006/01/02", "2 Jan 2006", "January 2, 2006", "02/01/2006", "1/2/2006", "02.01.2006", "20060102"}
	atEnd := f != panel.Weekly && rapid.Bool().Draw(t, "at the end")
	switch f {
	case panel.Annual:
		layouts = append(layouts, "2006")
	case panel.Monthly:
		layouts = append(layouts, "2006-01", "2006M01", "200601", "Jan-06", "January 2006")
	}
	layout := pick(t, "date", layouts...)
	return func(d time.Time) string {
		if atEnd {
			d = f.Add(d, 1).AddDate(0, 0, -1)
		}
		return d.Format(layout)
	}
}

func randomNumberSpelling(t *rapid.T) func(float64) string {
	marks := pick(t, "marks", [2]string{".", ""}, [2]string{".", ","}, [2]string{".", "'"}, [2]string{",", ""}, [2]string{",", "."}, [2]string{",", "\u00a0"})
	negative, suffix := pick(t, "negative", "-%s", "–%s", "(%s)"), pick(t, "suffix", "", "", "%", " p")
	missing := pick(t, "missing", "", "NA", ".", "..", ":", "-", "null", "#N/A")
	return func(x float64) string {
		if math.IsNaN(x) {
			return missing
		}
		whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', 2, 64), ".")
		for at := len(whole) - 3; at > 0; at -= 3 {
			whole = whole[:at] + marks[1] + whole[at:]
		}
		if x < 0 {
			return fmt.Sprintf(negative, whole+marks[0]+fraction) + suffix
		}
		return whole + marks[0] + fraction + suffix
	}
}

func randomLayout(t *rapid.T, p panel.Panel) (table [][]string) {
	date, number := randomDateSpelling(t, p.Frequency), randomNumberSpelling(t)
	dates := slices.Clone(p.Dates)
	if rapid.Bool().Draw(t, "newest first") {
		slices.Reverse(dates)
	}
	value := func(series int, d time.Time) string { return number(p.Values[series][slices.Index(p.Dates, d)]) }
	switch pick(t, "layout", "wide", "long", "across") {
	case "wide":
		table = append(table, append([]string{pick(t, "heading", "date", "", "when")}, p.Names...))
		for _, d := range dates {
			row := []string{date(d)}
			for i := range p.Names {
				row = append(row, value(i, d))
			}
			table = append(table, row)
		}
	case "long":
		table = append(table, []string{"Country", "Unit", "Time", "Value"})
		for _, d := range dates {
			for i, name := range p.Names {
				table = append(table, []string{name, "real", date(d), value(i, d)})
			}
		}
	default:
		table = append(table, []string{"Country"})
		for _, name := range p.Names {
			table = append(table, []string{name})
		}
		for _, d := range dates {
			table[0] = append(table[0], date(d))
			for i := range p.Names {
				table[i+1] = append(table[i+1], value(i, d))
			}
		}
	}
	return table
}

func randomFile(t *rapid.T, table [][]string) string {
	delimiter, always := pick(t, "delimiter", ",", ";", "\t", "|"), rapid.Bool().Draw(t, "always quoted")
	lines := pick(t, "above", nil, []string{"Table 1: growth, 1950 to 2020", ""}, []string{"sep=" + delimiter})
	for _, row := range table {
		for i, cell := range row {
			if always || strings.ContainsAny(cell, delimiter+`"`) {
				row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		lines = append(slices.Clip(lines), strings.Join(row, delimiter))
	}
	text := strings.Join(append(lines, pick(t, "below", nil, []string{""}, []string{"", "Source: us"})...), pick(t, "line end", "\n", "\r\n", "\r"))
	switch pick(t, "encoding", "UTF-8", "marked", "UTF-16", "1252") {
	case "marked":
		return "\ufeff" + text
	case "UTF-16":
		return utf16(text, pick(t, "order", unicode.BigEndian, unicode.LittleEndian), pick(t, "mark", unicode.UseBOM, unicode.IgnoreBOM))
	case "1252":
		text, _ = charmap.Windows1252.NewEncoder().String(text)
	}
	return text
}

func TestRandomPanelsInRandomDialectsReadBackEqual(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := randomPanel(t)
		text := randomFile(t, randomLayout(t, want))
		source, err := load(importer.Settings{}, text)
		if err != nil || sketch(source.Panel) != sketch(want) {
			t.Fatalf("%v\n got %s\nwant %s\nfrom %q", err, sketch(source.Panel), sketch(want), text)
		}
	})
}

func TestRandomPanelsInWorkbooksReadBackEqual(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		want := randomPanel(rt)
		table := rows{{"date"}}
		for _, name := range want.Names {
			table[0] = append(table[0], name)
		}
		for row, date := range want.Dates {
			cells := []any{date}
			for _, values := range want.Values {
				cells = append(cells, map[bool]any{false: values[row]}[math.IsNaN(values[row])])
			}
			table = append(table, cells)
		}
		if source, err := load(importer.Settings{}, saved(t, bookOf(t, table))); err != nil || sketch(source.Panel) != sketch(want) {
			rt.Fatalf("%v\n got %s\nwant %s", err, sketch(source.Panel), sketch(want))
		}
	})
}

// Whatever the settings, a dataset is whole, and a row or series that it lacks has been mentioned.
func TestNothingIsDroppedInSilence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		source := importer.Source{Panel: randomPanel(t)}
		settings := importer.Settings{
			Gaps:      pick(t, "gaps", "", "start-after", "drop-series", "drop-dates", "carry-forward", "interpolate"),
			Transform: pick(t, "transform", "none", "none", "auto", "difference", "growth"),
		}
		importer.Survey(source, settings)
		data, err := importer.Prepare(source, settings)
		if err != nil {
			return
		}
		if fault := unfit(data); fault != "" {
			t.Fatal(fault)
		}
		for _, name := range source.Panel.Names {
			if !slices.Contains(data.Panel.Names, name) && !strings.Contains(told(data.Notes), name) {
				t.Fatalf("%s is gone, and the notes are %s", name, told(data.Notes))
			}
		}
		if data.Panel.Rows() < source.Panel.Rows() && len(data.Notes) == 0 {
			t.Fatalf("%s became %s without a note", source.Panel.Summary(), data.Panel.Summary())
		}
	})
}

// unfit says how a dataset breaks its contract, or returns "".
func unfit(data importer.Dataset) string {
	p := data.Panel
	if p.Rows() == 0 || len(p.Names) == 0 || len(data.Units) != len(p.Names) || !slices.IsSortedFunc(p.Dates, time.Time.Compare) {
		return "a malformed panel: " + sketch(p)
	}
	for _, values := range p.Values {
		if len(values) != p.Rows() || slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x - x) }) {
			return "a value that is not finite: " + sketch(p)
		}
	}
	return ""
}
