package random

import "math"

// The ziggurat of Marsaglia and Tsang (2000) covers the half-normal density with layers of equal area.
const (
	layers    = 256
	tailStart = 3.6541528853610088
)

// edges[i] is the right edge of layer i, from the base up, and heights[i] the density there.
var edges, heights = ziggurat()

func ziggurat() (x, f [layers + 1]float64) {
	density := func(x float64) float64 { return math.Exp(-x * x / 2) }
	area := tailStart*density(tailStart) + math.Sqrt(math.Pi/2)*math.Erfc(tailStart/math.Sqrt2)
	x[0], x[1] = area/density(tailStart), tailStart
	for i := 2; i < layers; i++ {
		x[i] = math.Sqrt(-2 * math.Log(area/x[i-1]+density(x[i-1])))
	}
	for i := range f {
		f[i] = density(x[i])
	}
	return x, f
}

// Normal is a standard normal draw.
func (s *Stream) Normal() float64 {
	layer, x := candidate(s.Uint64())
	if math.Abs(x) < edges[layer+1] {
		return x
	}
	return s.outsideCore(layer, x)
}

// Normals fills dst with standard normal draws.
func (s *Stream) Normals(dst []float64) {
	state := s.state
	for i := range dst {
		state += golden
		layer, x := candidate(mix(state))
		if math.Abs(x) >= edges[layer+1] {
			s.state = state
			x = s.outsideCore(layer, x)
			state = s.state
		}
		dst[i] = x
	}
	s.state = state
}

func candidate(word uint64) (layer int, x float64) {
	layer = int(word % layers)
	return layer, float64(int64(word)>>11) * 0x1p-52 * edges[layer]
}

// outsideCore settles the one draw in a hundred that falls in a layer's wedge or in the tail.
func (s *Stream) outsideCore(layer int, x float64) float64 {
	if layer == 0 {
		for {
			beyond := s.Exponential() / tailStart
			if 2*s.Exponential() > beyond*beyond {
				return math.Copysign(tailStart+beyond, x)
			}
		}
	}
	if heights[layer]+s.Uniform()*(heights[layer+1]-heights[layer]) < math.Exp(-x*x/2) {
		return x
	}
	return s.Normal()
}
