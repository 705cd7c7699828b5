package charts

// Heat colours a matrix. Its columns are named, or else placed along an axis such as dates.
type Heat struct {
	Rows, Columns []string
	// X and At place the columns, in ascending order, when Columns is nil.
	X  Axis
	At []float64
	// Values is indexed by row and then by column.
	Values [][]float64
	// Scale labels the colours, and may fix their range or show them in percent.
	Scale Axis
	// Diverging uses one hue below the middle of the range and another above. Unless fixed, that middle is zero.
	Diverging bool
	// Classes, when given, replace the scale: the value k is drawn as Classes[k].
	// Where columns are thinner than a pixel, the later class shows.
	Classes []Class
}

// Class is one of the few states that a heat map's cell can have.
type Class struct {
	Name   string
	Colour Colour
}

func (Heat) paint(*painter, box) reader { return nil }
