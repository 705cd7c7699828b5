package charts

// Ridge sets curves, such as a density at many dates, one behind another from the top down.
type Ridge struct {
	X      Axis
	Curves []Curve
	// MarkName says what the curves' marks are. When it is set, the tail to the left of each mark is shaded.
	MarkName string
}

// Curve is one ridge. X ascends, and Y is not negative.
type Curve struct {
	Name string
	X, Y []float64
	Mark float64
}

func (Ridge) paint(*painter, box) reader { return nil }
