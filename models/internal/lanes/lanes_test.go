package lanes

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"downside/internal/testkit"
	"downside/models/internal/random"
)

func normals(stream *random.Stream, n int) []Vec {
	v := make([]Vec, n)
	stream.Normals(Flat(v))
	return v
}

func TestKernelsRoundAsThePlainOnesDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stream := random.New(rapid.Uint64().Draw(t, "key"))
		some := func() []Vec { return normals(stream, stream.Index(6)) }
		x, y, s, got := some(), some(), normals(stream, 2), normals(stream, 8)
		want := slices.Clone(got)
		Combine(got[:4], &s[0], x, &s[1], y)
		plainCombine(want[:4], &s[0], x, &s[1], y)
		Reduce(&got[5], &s[0], &s[1], x, y)
		plainReduce(&want[5], &s[0], &s[1], x, y)
		Div(&got[6], &s[0], &s[1])
		plainDiv(&want[6], &s[0], &s[1])
		Mul(&s[0], &s[0], &s[0])
		Sqrt(&got[7], &s[0])
		plainSqrt(&want[7], &s[0])
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// covariances has a different matrix in each lane, of the given rank and with trace below 1.
func covariances(stream *random.Stream, n, rank int) []Vec {
	a := make([]Vec, Size(n))
	for range rank {
		x := normals(stream, n)
		for i := range x {
			Mul(&x[i], &x[i], All(math.Pow(0.8, float64(i))/math.Sqrt(float64(20*rank))))
		}
		AddOuter(a, One, x, x)
	}
	return a
}

func symmetric(packed []Vec, n, lane int) *mat.SymDense {
	m := mat.NewSymDense(n, nil)
	for i := range n {
		for j, v := range Row(packed, i) {
			m.SetSym(i, j, v[lane])
		}
	}
	return m
}

func vector(x []Vec, lane int) *mat.VecDense {
	v := mat.NewVecDense(len(x), nil)
	for i := range x {
		v.SetVec(i, x[i][lane])
	}
	return v
}

func agree(t *testing.T, what string, got, want mat.Matrix, tolerance float64) {
	t.Helper()
	var gap mat.Dense
	gap.Sub(got, want)
	testkit.Near(t, what, mat.Norm(&gap, 2)/mat.Norm(want, 2), 0, tolerance)
}

func TestCholeskyAgainstGonum(t *testing.T) {
	stream := random.New(1)
	for _, n := range []int{1, 2, 3, 11} {
		a, x, c := covariances(stream, n, 2*n), normals(stream, n), NewCholesky(n)
		if !c.Factor(a) {
			t.Fatal("a positive definite matrix was refused")
		}
		inverse, solved := make([]Vec, Size(n)), make([]Vec, n)
		c.Invert()
		c.Inverse(inverse)
		c.Solve(solved, x)
		c.SolveTransposed(solved, solved)
		for lane := range Width {
			var want, product mat.Dense
			if err := want.Inverse(symmetric(a, n, lane)); err != nil {
				t.Fatal(err)
			}
			product.Mul(&want, vector(x, lane))
			agree(t, "inverse", symmetric(inverse, n, lane), &want, 1e-11)
			agree(t, "solution", vector(solved, lane), &product, 1e-11)
		}
	}
}

func TestCholeskyOfASingularMatrixStillReproducesIt(t *testing.T) {
	const n = 6
	a, c := covariances(random.New(2), n, 1), NewCholesky(n)
	if c.Factor(a) {
		t.Error("a singular matrix passed as definite")
	}
	product := make([]Vec, Size(n))
	for i := range n {
		for j := range i + 1 {
			Dot(&product[At(i, j)], Row(c.L, i), Row(c.L, j))
		}
	}
	for lane := range Width {
		agree(t, "LL′", symmetric(product, n, lane), symmetric(a, n, lane), 1e-9)
	}
}

func TestRulesMeetTheirTolerance(t *testing.T) {
	for _, tolerance := range []float64{1e-5, 1e-11} {
		for span := 1; span <= decades; span++ {
			r, worst := newRule(span, tolerance), 0.0
			for power := 0.0; power <= float64(span); power += 1.0 / 64 {
				x, sum := math.Pow(10, -power), 0.0
				for j := range r.shift {
					sum += r.weight[j][0] / (x + r.shift[j][0])
				}
				worst = max(worst, math.Abs(sum*math.Sqrt(x)-1))
			}
			testkit.Near(t, "relative error", worst, 0, tolerance)
		}
	}
}

func TestRootAgainstAnEigendecomposition(t *testing.T) {
	stream := random.New(3)
	for _, n := range []int{2, 3, 24} {
		a, x, root := covariances(stream, n, 2*n), normals(stream, n), NewRoot(n, 1e-11)
		for i := range n { // a diagonal matrix needs no reflection
			for j := range i {
				a[At(i, j)][0] = 0
			}
		}
		copy(root.A, a)
		root.Factor(1e-9)
		times, over := make([]Vec, n), make([]Vec, n)
		root.Multiply(times, x)
		root.Divide(over, x, nil)
		for lane := range Width {
			for power, got := range map[float64][]Vec{0.5: times, -0.5: over} {
				var matrix mat.SymDense
				var want mat.VecDense
				if err := matrix.PowPSD(symmetric(a, n, lane), power); err != nil {
					t.Fatal(err)
				}
				want.MulVec(&matrix, vector(x, lane))
				agree(t, "root times a vector", vector(got, lane), &want, 1e-9)
			}
		}
	}
}

// BenchmarkRoot compares sixteen roots applied to a vector with sixteen eigendecompositions.
func BenchmarkRoot(b *testing.B) {
	const n = 24
	a, x := covariances(random.New(4), n, 2*n), normals(random.New(5), n)
	b.Run("lanes", func(b *testing.B) {
		root, dst := NewRoot(n, 1e-5), make([]Vec, n)
		for b.Loop() {
			copy(root.A, a)
			root.Factor(1e-5)
			root.Multiply(dst, x)
		}
	})
	b.Run("eigenvectors", func(b *testing.B) {
		var eigen mat.EigenSym
		for b.Loop() {
			for lane := range Width {
				eigen.Factorize(symmetric(a, n, lane), true)
			}
		}
	})
}
