package lanes

// Size is the length of a packed matrix of order n: its lower triangle, row after row.
func Size(n int) int { return n * (n + 1) / 2 }

// At locates an element of a packed matrix, for j ≤ i.
func At(i, j int) int { return Size(i) + j }

// Row is the first i+1 elements of row i of a packed matrix.
func Row[T any](packed []T, i int) []T { return packed[Size(i):Size(i+1)] }

// Cholesky is a factorisation A = LL′.
type Cholesky struct {
	// L is packed.
	L []Vec
	// reciprocal holds 1/L[i,i], and columns those of L⁻¹, from the diagonal down, one after another.
	reciprocal, columns []Vec
}

// NewCholesky makes room for matrices of order n.
func NewCholesky(n int) *Cholesky {
	return &Cholesky{L: make([]Vec, Size(n)), reciprocal: make([]Vec, n), columns: make([]Vec, Size(n))}
}

// A pivot below this share of its diagonal element is rounding error.
const smallestPivot = 1e-13

// Factor factorises a packed matrix and reports whether it is positive definite in every lane.
// Where it is only semidefinite, LL′ is still the matrix, but L cannot be inverted.
func (c *Cholesky) Factor(a []Vec) bool {
	definite := true
	for i := range c.reciprocal {
		from, row := Row(a, i), Row(c.L, i)
		for j := range i {
			Reduce(&row[j], &from[j], &c.reciprocal[j], row[:j], c.L[Size(j):])
		}
		pivot, numerator := &row[i], *One
		Reduce(pivot, &from[i], One, row[:i], row)
		for l, x := range pivot {
			if !(x > smallestPivot*from[i][l]) {
				pivot[l], numerator[l], definite = 1, 0, false
			}
		}
		Sqrt(pivot, pivot)
		Div(&c.reciprocal[i], &numerator, pivot)
		Mul(pivot, pivot, &numerator)
	}
	return definite
}

// Solve sets dst to L⁻¹x.
func (c *Cholesky) Solve(dst, x []Vec) {
	for i := range c.reciprocal {
		Reduce(&dst[i], &x[i], &c.reciprocal[i], dst[:i], c.L[Size(i):])
	}
}

// Lower sets dst to Lx for a packed lower triangle L. dst may be x.
func Lower(dst, l, x []Vec) {
	for i := len(dst) - 1; i >= 0; i-- {
		Dot(&dst[i], Row(l, i), x)
	}
}

func (c *Cholesky) column(j int) []Vec {
	n := len(c.reciprocal)
	return c.columns[Size(n)-Size(n-j):][:n-j]
}

// Invert prepares SolveTransposed and Inverse.
func (c *Cholesky) Invert() {
	for j := range c.reciprocal {
		c.column(j)[0] = c.reciprocal[j]
	}
	for i := range c.reciprocal {
		row := Row(c.L, i)
		for j := range i {
			column := c.column(j)
			Reduce(&column[i-j], Zero, &c.reciprocal[i], row[j:i], column)
		}
	}
}

// SolveTransposed sets dst to L′⁻¹x.
func (c *Cholesky) SolveTransposed(dst, x []Vec) {
	for i := range c.reciprocal {
		Dot(&dst[i], c.column(i), x[i:])
	}
}

// Inverse sets dst to A⁻¹, packed.
func (c *Cholesky) Inverse(dst []Vec) {
	for i := range c.reciprocal {
		row, column := Row(dst, i), c.column(i)
		for j := range row {
			Dot(&row[j], column, c.column(j)[i-j:])
		}
	}
}

// AddProduct adds Ax to dst, for a packed symmetric A of order len(dst).
func AddProduct(dst, a, x []Vec) {
	var along Vec
	for i := range dst {
		row := Row(a, i)
		Dot(&along, row, x)
		MulAdd(&dst[i], One, &along)
		AddScaled(dst[:i], &x[i], row)
	}
}

// AddOuter sets a packed matrix to keep·A + xy′, of which it holds the lower triangle.
func AddOuter(a []Vec, keep *Vec, x, y []Vec) {
	for i := range x {
		row := Row(a, i)
		Combine(row, keep, row, &x[i], y)
	}
}
