// Package scenario makes simulated shocks agree with a supposed event.
package scenario

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"downside/models/forecast"
)

// Impose sets the next period's shocks in the named series, on every path. The shocks have the given
// standard deviations, and one unit of them is worth the given amount of the data's.
//
// With spread, each other series moves by its regression on the chosen ones across the paths. That is the exact
// conditional law for normal shocks, and has the best linear approximation to the conditional mean for others.
func Impose(s forecast.Scenario, names []string, shocks [][]float64, deviation, worth []float64, spread bool) {
	for _, move := range s.Shocks {
		chosen := slices.Index(names, move.Name)
		if chosen < 0 {
			continue
		}
		target := move.Size / worth[chosen]
		if move.Deviations {
			target = move.Size * deviation[chosen]
		}
		// Conditioning on one series after another is the same as on all at once.
		gap := slices.Clone(shocks[chosen])
		variance := stat.Variance(gap, nil)
		floats.AddConst(-target, gap)
		for _, other := range shocks {
			if spread && variance > 1e-10*deviation[chosen]*deviation[chosen] {
				floats.AddScaled(other, -stat.Covariance(other, gap, nil)/variance, gap)
			}
		}
		for path := range gap {
			shocks[chosen][path] = target
		}
	}
}
