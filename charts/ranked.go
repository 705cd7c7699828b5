package charts

// Ranked has one row for each name, from the top down in the order given, with any of bars, ranges and dots.
// Many rows are set in several columns on one scale.
type Ranked struct {
	Names  []string
	Axis   Axis
	Bars   []Values
	Ranges []Range
	Dots   []Values
	// Rules are drawn down the chart, whatever their Vertical says.
	Rules []Rule
	// Highlight is the name of a row to stress, or "".
	Highlight string
}

// Values has one number for each row or place of a chart.
type Values struct {
	Name   string
	Values []float64
	Colour Colour
	// Shape is that of a dot.
	Shape Shape
}

// Range has an interval for each row.
type Range struct {
	Name      string
	Low, High []float64
	Colour    Colour
}

func (Ranked) paint(*painter, box) reader { return nil }
