//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX //nolint:unused // read by the assembly

// Reduce sets dst to (from − Σ a[k]·b[k])·scale, over the shorter of a and b.
//
//go:noescape
func Reduce(dst, from, scale *Vec, a, b []Vec)

// Combine sets dst[k] to p·x[k] + q·y[k], over the shortest of the three.
//
//go:noescape
func Combine(dst []Vec, p *Vec, x []Vec, q *Vec, y []Vec)

// Div sets dst to a/b.
//
//go:noescape
func Div(dst, a, b *Vec)

// Sqrt sets dst to √x.
//
//go:noescape
func Sqrt(dst, x *Vec)
