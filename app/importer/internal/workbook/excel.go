package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"path"
	"regexp"
	"strings"

	"downside/app/importer/internal/grid"
	"downside/app/importer/internal/note"
)

// book is what the sheets of an .xlsx file share. The parts are read here and not with excelize, whose streaming
// reader does not say whether a cell is a number, a date or text, and whose other reader holds a sheet many times over.
type book struct {
	strings []string
	// kinds has the kind of number that each style shows.
	kinds    []grid.Kind
	from1904 bool
}

func openExcel(parts map[string]*zip.File) ([]Sheet, error) {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := errors.Join(unmarshal(parts["xl/workbook.xml"], &index), unmarshal(parts["xl/_rels/workbook.xml.rels"], &links))
	if err != nil {
		return nil, err
	}
	b := &book{from1904: index.Properties.From1904}
	worksheets := map[string]*zip.File{}
	for _, link := range links.All {
		name, absolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !absolute {
			name = path.Join("xl", name)
		}
		switch part := parts[name]; path.Base(link.Type) {
		case "worksheet":
			worksheets[link.ID] = part
		case "styles":
			err = b.readStyles(part)
		case "sharedStrings":
			err = b.readStrings(part)
		}
		if err != nil {
			return nil, err
		}
	}
	var sheets []Sheet
	for _, entry := range index.Sheets {
		if part := worksheets[entry.ID]; part != nil {
			read := func(*note.Log) (*grid.Grid, error) { return b.readSheet(part) }
			sheets = append(sheets, Sheet{Name: entry.Name, Hidden: entry.State != "" && entry.State != "visible", Read: read})
		}
	}
	if len(sheets) == 0 {
		return nil, damaged(errors.New("it has no sheets"))
	}
	return sheets, nil
}

// unmarshal reads a small part whole. One that is absent leaves the target empty.
func unmarshal(part *zip.File, target any) error {
	if part == nil {
		return nil
	}
	data, err := unpack(part.Open())
	if err != nil {
		return err
	}
	if err := xml.Unmarshal(data, target); err != nil {
		return damaged(err)
	}
	return nil
}

func (b *book) readStyles(part *zip.File) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := unmarshal(part, &styles); err != nil {
		return err
	}
	kinds := map[int]grid.Kind{9: grid.Percent, 10: grid.Percent}
	for _, builtIn := range [][2]int{{14, 17}, {22, 22}, {27, 31}, {34, 36}, {50, 58}} {
		for id := builtIn[0]; id <= builtIn[1]; id++ {
			kinds[id] = grid.Date
		}
	}
	for _, f := range styles.Formats {
		kinds[f.ID] = kindOf(f.Code)
	}
	for _, style := range styles.Cells {
		b.kinds = append(b.kinds, max(kinds[style.ID], grid.Number))
	}
	return nil
}

var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func kindOf(formatCode string) grid.Kind {
	code := strings.ToLower(literals.ReplaceAllString(formatCode, ""))
	switch {
	case strings.Contains(code, "%"):
		return grid.Percent
	case strings.Contains(code, "yy"), strings.Contains(code, "mmm"), strings.Contains(code, "d") && strings.Contains(code, "m"):
		return grid.Date
	default:
		return grid.Number
	}
}

func (b *book) readStrings(part *zip.File) error {
	if part == nil {
		return nil
	}
	return walk(part, func(*xml.StartElement) error { return nil }, func(name, text string) error {
		if name != "si" {
			return nil
		}
		if b.strings = append(b.strings, grid.Trim(text)); len(b.strings) > grid.MaxCells {
			return grid.ErrTooManyCells
		}
		return nil
	})
}
