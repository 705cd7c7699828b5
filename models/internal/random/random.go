// Package random gives keyed random streams, so that a result depends on its inputs
// and never on the order in which work was done.
package random

import (
	"hash/fnv"
	"math"
	"math/bits"
)

// Key derives a key from a parent and a label.
func Key(parent uint64, label string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(label)) // writing to a hash cannot fail
	return Sub(parent, hash.Sum64())
}

// Sub derives the key of the n-th child of a parent.
func Sub(parent, n uint64) uint64 { return mix(mix(parent+golden) ^ (n + 1)) }

const golden = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64 (Steele, Lea and Flood 2014).
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Stream is a SplitMix64 generator. It is a math/rand/v2 Source, and is used in place of that
// package's generators because its draws are inlined and will not change with the Go version.
type Stream struct{ state uint64 }

// New starts the stream of a key.
func New(key uint64) *Stream { return &Stream{state: mix(key)} }

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return mix(s.state)
}

// Uniform is a draw strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return unit(s.Uint64()) }

func unit(word uint64) float64 { return (float64(int64(word>>12)) + 0.5) * 0x1p-52 }

// Uniforms fills dst with draws strictly between 0 and 1.
func (s *Stream) Uniforms(dst []float64) {
	state := s.state
	for i := range dst {
		state += golden
		dst[i] = unit(mix(state))
	}
	s.state = state
}

// Index is a draw from 0, …, n−1.
func (s *Stream) Index(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Exponential is a draw with mean 1.
func (s *Stream) Exponential() float64 { return -math.Log(s.Uniform()) }

// Gamma is a draw with the given shape and scale 1 (Marsaglia and Tsang 2000).
func (s *Stream) Gamma(shape float64) float64 {
	if shape < 1 {
		return s.Gamma(shape+1) * math.Pow(s.Uniform(), 1/shape)
	}
	d := shape - 1.0/3
	c := 1 / math.Sqrt(9*d)
	for {
		x := s.Normal()
		v := 1 + c*x
		if v <= 0 {
			continue
		}
		v = v * v * v
		u := s.Uniform()
		if u < 1-0.0331*x*x*x*x || math.Log(u) < x*x/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

// Balanced fills dst with indices below n in random order, each as nearly equally often as can be.
// A balanced bootstrap has less simulation noise than independent draws (Davison, Hinkley and Schechtman 1986).
func (s *Stream) Balanced(dst []int32, n int) {
	whole := len(dst) / n * n
	for start := 0; start < whole; start += n {
		for i := range n {
			dst[start+i] = int32(i)
		}
	}
	for i, left := 0, len(dst)-whole; left > 0; i++ { // selection sampling: each index at most once more
		if s.Index(n-i) < left {
			dst[len(dst)-left] = int32(i)
			left--
		}
	}
	shuffle(s, dst)
}

// Shuffle puts x in random order.
func (s *Stream) Shuffle(x []float64) { shuffle(s, x) }

// shuffle is Fisher and Yates's method. One word serves two swaps, which for a million values
// favours some places by less than one part in four thousand.
func shuffle[T int32 | float64](s *Stream, x []T) {
	state := s.state
	for i := len(x) - 1; i > 0; i -= 2 {
		state += golden
		word := mix(state)
		j, k := (word>>32)*uint64(i+1)>>32, uint64(uint32(word))*uint64(i)>>32
		x[i], x[j] = x[j], x[i]
		x[i-1], x[k] = x[k], x[i-1]
	}
	s.state = state
}
