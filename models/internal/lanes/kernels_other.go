//go:build !amd64 || purego

package lanes

// Reduce sets dst to (from − Σ a[k]·b[k])·scale, over the shorter of a and b.
func Reduce(dst, from, scale *Vec, a, b []Vec) { plainReduce(dst, from, scale, a, b) }

// Combine sets dst[k] to p·x[k] + q·y[k], over the shortest of the three.
func Combine(dst []Vec, p *Vec, x []Vec, q *Vec, y []Vec) { plainCombine(dst, p, x, q, y) }

// Div sets dst to a/b.
func Div(dst, a, b *Vec) { plainDiv(dst, a, b) }

// Sqrt sets dst to √x.
func Sqrt(dst, x *Vec) { plainSqrt(dst, x) }
