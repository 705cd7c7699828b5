package importer_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/xuri/excelize/v2"

	"downside/app/importer"
	"downside/models/panel"
)

func returns(days, series int) panel.Panel {
	random := rand.New(rand.NewPCG(1, 1))
	p := panel.Panel{Frequency: panel.Daily}
	for i := range days {
		p.Dates = append(p.Dates, day(1880, 1, 1+i))
	}
	for i := range series {
		values := make([]float64, days)
		for row := range values {
			values[row] = float64(int(1e6*random.NormFloat64())) / 1e6
		}
		p.Names, p.Values = append(p.Names, fmt.Sprint("S", i)), append(p.Values, values)
	}
	return p
}

func streamed(b *testing.B, p panel.Panel) string {
	book := excelize.NewFile()
	sheet, err := book.NewStreamWriter("Sheet1")
	must(b, err)
	cells := []any{"date"}
	for _, name := range p.Names {
		cells = append(cells, name)
	}
	for row := range p.Rows() + 1 {
		if row > 0 {
			cells[0] = p.ISO(row - 1)
			for i, values := range p.Values {
				cells[i+1] = values[row-1]
			}
		}
		must(b, sheet.SetRow(fmt.Sprint("A", row+1), cells))
	}
	var out bytes.Buffer
	must(b, sheet.Flush(), book.Write(&out), book.Close())
	return out.String()
}

// BenchmarkLoad shows that time and memory grow in proportion to the file: the figures for each cell stay level.
func BenchmarkLoad(b *testing.B) {
	const series = 30
	for _, format := range []string{"csv", "xlsx"} {
		for _, days := range []int{5000, 15_000, 50_000} {
			b.Run(fmt.Sprintf("%s/%dx%d", format, days, series), func(b *testing.B) {
				p := returns(days, series)
				text := written(b, p)
				if format == "xlsx" {
					text = streamed(b, p)
				}
				file := importer.File{Name: format, Data: []byte(text)}
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for b.Loop() {
					if source, err := importer.Load(importer.Settings{Files: []string{format}}, "", file); err != nil || source.Panel.Rows() != days {
						b.Fatal(err)
					}
				}
				runtime.ReadMemStats(&after)
				cells := float64(b.N * days * series)
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/cells, "ns/cell")
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/cells, "B/cell")
			})
		}
	}
}
