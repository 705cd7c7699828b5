package adaptive

import (
	"math"

	"downside/models/internal/order"
)

// The shocks are kept in bins of equal width, with the outermost open. A count of the bins then gives an exact
// quantile or CDF from a look into one of them, at less cost than one selection from all.
const (
	bins        = 512
	binsPerUnit = 32
)

// shocks is the empirical law of a pool's standardised errors.
type shocks struct {
	// rows is indexed by member, then by origin.
	rows            [][]float64
	mean, deviation float64
	binned          []float64
	starts          [bins + 1]int32
}

func binOf(z float64) int {
	place := z*binsPerUnit + bins/2
	switch {
	case place >= bins:
		return bins - 1
	case place > 0:
		return int(place)
	default:
		return 0
	}
}

// pool bins the rows into memory with room for all of them.
func (s *shocks) pool(rows [][]float64, memory []float64) {
	*s = shocks{rows: rows, binned: memory}
	var sum, squares float64
	for _, row := range rows {
		for _, z := range row {
			s.starts[binOf(z)+1]++
			sum, squares = sum+z, squares+z*z
		}
	}
	n := float64(len(memory))
	s.mean, s.deviation = sum/n, math.Sqrt(max(0, squares-sum*sum/n)/(n-1))
	for bin := range bins {
		s.starts[bin+1] += s.starts[bin]
	}
	next := s.starts
	for _, row := range rows {
		for _, z := range row {
			bin := binOf(z)
			memory[next[bin]] = z
			next[bin]++
		}
	}
}

// kth is the k-th smallest shock from 0. The k smaller ones are then the first in binned.
func (s *shocks) kth(k int) float64 {
	bin := binOf(s.binned[k])
	start := int(s.starts[bin])
	return order.Select(s.binned[start:s.starts[bin+1]], k-start)
}

func (s *shocks) quantile(p float64) float64 {
	position := p * float64(len(s.binned)-1)
	k := int(position)
	high := s.kth(min(k+1, len(s.binned)-1))
	low := s.kth(k)
	return low + (position-float64(k))*(high-low)
}

// tail is the p-quantile and the mean of the lowest share p.
func (s *shocks) tail(p float64) (quantile, shortfall float64) {
	quantile = s.quantile(p)
	gap, n := 0.0, len(s.binned)
	for _, z := range s.binned[:int(p*float64(n-1))+1] {
		gap += quantile - z
	}
	return quantile, quantile - gap/max(p*float64(n), 1)
}

func (s *shocks) cdf(z float64) float64 {
	bin := binOf(z)
	below := s.starts[bin]
	for _, shock := range s.binned[below:s.starts[bin+1]] {
		if shock < z {
			below++
		}
	}
	return float64(below) / float64(len(s.binned))
}
