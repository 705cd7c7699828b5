package charts

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"downside/models/panel"
)

type sample struct {
	name  string
	chart Chart
}

func fill(n int, f func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

func names(n int, pattern string) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = fmt.Sprintf(pattern, i+1)
	}
	return all
}

func quarters(n int) []float64 {
	return fill(n, func(i int) float64 { return Day(time.Date(1990, time.Month(1+3*i), 1, 0, 0, 0, 0, time.UTC)) })
}

// gallery has every type of chart, at the sizes that cost most.
func gallery() []sample {
	stream := rand.New(rand.NewPCG(1, 2))
	noise := func(n int) []float64 { return fill(n, func(int) float64 { return stream.NormFloat64() }) }
	matrix := func(rows int, row func() []float64) [][]float64 {
		all := make([][]float64, rows)
		for i := range all {
			all[i] = row()
		}
		return all
	}
	days, daily := fill(5500, func(i int) float64 { return 6300 + 1.4*float64(i) }), Axis{Dates: panel.Daily}
	growth := Axis{Label: "Growth, %"}
	hits := func() []float64 { return fill(5500, func(int) float64 { return math.Floor(stream.Float64() + 0.01) }) }
	ranked := func(n int, pattern string) Ranked {
		values := fill(n, func(i int) float64 { return 3*float64(i)/float64(n) - 2 })
		low, high := fill(n, func(i int) float64 { return values[i] - stream.Float64() }), fill(n, func(i int) float64 { return values[i] + stream.Float64() })
		return Ranked{
			Names: names(n, pattern), Axis: growth, Highlight: fmt.Sprintf(pattern, 2),
			Dots: []Values{{Name: "Now", Values: values, Colour: Red}}, Ranges: []Range{{Name: "Usual range", Low: low, High: high}},
		}
	}
	grid := fill(81, func(i int) float64 { return float64(i)/10 - 4 })
	bell, ridges := [][]float64{}, []Curve{}
	for _, y := range grid {
		bell = append(bell, fill(len(grid), func(i int) float64 { return math.Exp(-(grid[i]*grid[i] - grid[i]*y + y*y) / 3) }))
	}
	for i, name := range names(40, "20%02dQ1") {
		mean := math.Sin(float64(i) / 4)
		ridges = append(ridges, Curve{name, grid, fill(len(grid), func(j int) float64 { return math.Exp(-(grid[j] - mean) * (grid[j] - mean)) }), mean - 1.16})
	}
	stems := XY{
		X: Axis{Label: "Lag", Whole: true}, Rules: []Rule{{Name: "Limit", At: 1, Dashed: true}},
		Bars: []Bars{{X: fill(20, func(i int) float64 { return float64(i + 1) }), Y: noise(20), Stems: true}},
	}
	return []sample{
		{"jagged", XY{X: daily, Y: growth, Lines: []Line{{Name: "Ελλάδα", X: days, Y: noise(5500)}, {Name: "Россия, Côte d’Ivoire", X: days, Y: noise(5500)}}}},
		{"band", XY{X: daily, Y: growth, Bands: []Band{{Name: "Range", X: days, Low: fill(5500, func(int) float64 { return -stream.ExpFloat64() }), High: fill(5500, func(int) float64 { return stream.ExpFloat64() })}}}},
		{"scatter", XY{X: growth, Y: growth, Square: true, Points: []Points{{Name: "Simulated", X: noise(5000), Y: noise(5000)}, {Name: "Seen", X: noise(200), Y: noise(200), Shape: Ring}}}},
		{"grid", Grid{Panels: []Panel{{"Levels", stems}, {"Squares", stems}, {"Partial", stems}, {"Partial, squares", stems}}}},
		{"ranked-5", ranked(5, "Gross domestic product at market prices, chained volume, region %d, seasonally adjusted")},
		{"ranked-100", ranked(100, "Series %d")},
		{"bars-100", Ranked{Names: names(100, "A longer name %d"), Bars: []Values{{Values: fill(100, func(i int) float64 { return float64(i)/60 - 0.9 })}}}},
		{"stacked", Stacked{X: Axis{Dates: panel.Quarterly}, Y: growth, At: quarters(12), Total: Values{Name: "Total", Values: noise(12)}, Parts: []Values{{Name: "Credit", Values: noise(12)}, {Name: "Spread", Values: noise(12)}, {Name: "Own lag", Values: noise(12)}}}},
		{"heat-6", Heat{Rows: names(6, "Model %d"), Columns: names(6, "Model %d"), Values: matrix(6, func() []float64 { return noise(6) }), Diverging: true, Scale: Axis{Label: "Kendall’s τ"}}},
		{"heat-100", Heat{Rows: names(100, "Series %d"), Columns: names(100, "Series %d"), Values: matrix(100, func() []float64 { return noise(100) }), Scale: Axis{Label: "Kendall’s τ"}}},
		{"hits", Heat{Rows: names(30, "Series %d"), X: daily, At: days, Values: matrix(30, hits), Classes: []Class{{"No hit", Pale}, {"Hit", Red}}}},
		{"contour", Contour{X: growth, Y: growth, Name: "Density", Xs: grid, Ys: grid, Z: bell, Points: []Points{{Name: "Seen", X: noise(200), Y: noise(200)}}}},
		{"ridge", Ridge{X: growth, Curves: ridges, MarkName: "5% GaR"}},
	}
}
