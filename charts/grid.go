package charts

// Grid sets small charts side by side.
type Grid struct {
	Panels []Panel
	// Columns is the number of panels in a row; 0 suits the shape of the page.
	Columns int
}

// Panel is one chart of a grid.
type Panel struct {
	Title string
	Chart Chart
}

func (Grid) paint(*painter, box) reader { return nil }
