package random

import "math"

// Gammas fills dst with draws of a shape of 1 or more, by the method of Gamma with a far tighter squeeze:
// with y = x/√(9d), the chance of accepting is at least 1 − 3d·y⁴/(4·min(1, 1+y)), so a logarithm is rare.
func (s *Stream) Gammas(dst []float64, shape float64) {
	d := shape - 1.0/3
	c := 1 / math.Sqrt(9*d)
	s.Normals(dst)
	for i, x := range dst {
		for ; ; x = s.Normal() {
			y, u := c*x, s.Uniform()
			v := (1 + y) * (1 + y) * (1 + y)
			if (1-u)*(1+(y-math.Abs(y))/2) > 0.75*d*y*y*y*y || v > 0 && math.Log(u) < x*x/2+d*(1-v+math.Log(v)) {
				dst[i] = d * v
				break
			}
		}
	}
}
