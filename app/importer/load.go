package importer

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"downside/app/importer/internal/dates"
	"downside/models/panel"
)

// Load reads the files that the settings name, relative to dir. A name that is among held is read from there.
func Load(settings Settings, dir string, held ...File) (Source, error) {
	if len(settings.Files) != 1 {
		return Source{}, errors.New("give one data file")
	}
	name := settings.Files[0]
	var data []byte
	var err error
	if i := slices.IndexFunc(held, func(f File) bool { return f.Name == name }); i >= 0 {
		data = held[i].Data
	} else if filepath.IsAbs(name) {
		data, err = os.ReadFile(name)
	} else {
		data, err = os.ReadFile(filepath.Join(dir, name))
	}
	if err != nil {
		return Source{}, err
	}
	rows, err := readRows(data)
	if err != nil || len(rows) < 2 {
		return Source{}, errors.Join(fmt.Errorf("%s holds no table", name), err)
	}
	p, skip := panel.Panel{Frequency: panel.Undated}, 0
	var texts []string
	for _, row := range rows[1:] {
		texts = append(texts, append(row, "")[0])
	}
	if column, err := dates.Read(texts, ""); err == nil {
		p.Dates, skip = dates.Times(column.Dates), 1
		if p.Frequency, err = dates.Spacing(p.Dates, column.Dates[0].Unit); err != nil {
			return Source{}, err
		}
	}
	for c := skip; c < len(rows[0]); c++ {
		values := slices.Repeat([]float64{math.NaN()}, len(texts))
		for r, row := range rows[1:] {
			if c < len(row) && row[c] != "" {
				if values[r], err = strconv.ParseFloat(row[c], 64); err != nil {
					return Source{}, fmt.Errorf("%s, row %d: %q in %s is not a number", name, r+2, row[c], rows[0][c])
				}
			}
		}
		p.Names, p.Values = append(p.Names, rows[0][c]), append(p.Values, values)
	}
	return Source{Panel: p, Held: held}, nil
}

func readRows(data []byte) ([][]string, error) {
	if !bytes.HasPrefix(data, []byte("PK")) {
		return csv.NewReader(bytes.NewReader(data)).ReadAll()
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return book.GetRows(book.GetSheetName(0))
}
