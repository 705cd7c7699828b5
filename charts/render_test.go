package charts

import (
	"testing"
)

func BenchmarkRender(b *testing.B) {
	for _, s := range gallery() {
		b.Run(s.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Render(s.chart, Page{Density: 2})
			}
		})
	}
}
