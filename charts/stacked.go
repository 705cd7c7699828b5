package charts

// Stacked piles parts at each place, positive ones above zero and negative ones below.
type Stacked struct {
	X, Y Axis
	// At are the places along X; nil means 0, 1, 2, …, to go with X.Categories.
	At    []float64
	Parts []Values
	// Total is marked on each pile if it has values.
	Total Values
}

func (Stacked) paint(*painter, box) reader { return nil }
