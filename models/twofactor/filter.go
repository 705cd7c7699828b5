package twofactor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
)

// hodrickPrescott writes the cycle of x, its gap from the trend τ that minimises Σ(x−τ)² + λ·Σ(Δ²τ)²
// (Hodrick and Prescott 1997). With D taking second differences, the cycle is D'g where (I/λ + DD')·g = Dx.
// That matrix has the five bands 1, −4, 6 + 1/λ, −4, 1, so its factors L·diag(d)·L' take one pass; and solving for the
// small cycle, not the trend, keeps more digits when λ is in the millions.
func hodrickPrescott(cycle, x []float64, smoothing float64, space *forecast.Workspace) {
	n := len(x) - 2
	buffers := space.Matrix("hodrick-prescott", 3, n)
	// L has below[t] one row under the diagonal, and inverse[t] = 1/d[t] two rows under it.
	below, inverse, g := buffers[0], buffers[1], buffers[2]
	var below1, inverse1, inverse2, band1, z1, z2 float64
	for t := range n {
		inverse[t] = 1 / (6 + 1/smoothing - inverse2 - below1*band1)
		z := x[t] - x[t+1] - (x[t+1] - x[t+2]) - below1*z1 - inverse2*z2
		band1 = -4 - below1
		below[t], g[t] = band1*inverse[t], z*inverse[t]
		below1, inverse1, inverse2, z1, z2 = below[t], inverse[t], inverse1, z, z1
	}
	var g1, g2 float64
	for t := n - 1; t >= 0; t-- {
		g0 := g[t] - inverse[t]*g2 - below[t]*g1
		cycle[t+2] = g0 - 2*g1 + g2
		g1, g2 = g0, g1
	}
	cycle[1], cycle[0] = g2-2*g1, g1
}

// bandPass writes the part of x with periods from shortest to longest, by the random-walk filter of Christiano and
// Fitzgerald (2003) without drift. That is the ideal filter on a series that stays level beyond both ends, so the cycle
// is the sum of the ideal filter's responses to each jump of x; and a rolling quantile seldom jumps.
func bandPass(cycle, x []float64, shortest, longest float64, space *forecast.Workspace) {
	n := len(x)
	slow, fast := 2*math.Pi/longest, 2*math.Pi/shortest
	// response[n+j] is the cycle j rows after a jump of 1: half the central weight, and the weights out to lag j.
	response := space.Vector("band pass", 2*n)
	slowTurn, fastTurn := complex(math.Cos(slow), math.Sin(slow)), complex(math.Cos(fast), math.Sin(fast))
	slowWave, fastWave, sum := slowTurn, fastTurn, (fast-slow)/(2*math.Pi)
	for j := range n {
		response[n+j], response[n-1-j] = sum, -sum
		sum += (imag(fastWave) - imag(slowWave)) / (math.Pi * float64(j+1))
		slowWave, fastWave = slowWave*slowTurn, fastWave*fastTurn
	}
	clear(cycle)
	for t := 1; t < n; t++ {
		if jump := x[t] - x[t-1]; jump != 0 {
			floats.AddScaled(cycle, jump, response[n-t:2*n-t])
		}
	}
}
