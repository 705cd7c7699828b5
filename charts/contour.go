package charts

// Contour shows a surface by its level curves, under optional points.
type Contour struct {
	X, Y Axis
	// Name says what the surface is.
	Name string
	// Z[j][i] is the height at Xs[i], Ys[j]. Xs and Ys ascend.
	Xs, Ys []float64
	Z      [][]float64
	// Levels ascend; nil spaces them evenly.
	Levels []float64
	Points []Points
}

func (Contour) paint(*painter, box) reader { return nil }
