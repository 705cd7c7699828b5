package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"downside/models/internal/random"
)

const resamples = 999

// ConfidenceSet gives each model's p-value in the model confidence set of Hansen, Lunde and Nason (2011),
// by their range statistic and a circular block bootstrap. The set at 90% holds those with 0.10 or more.
// losses is indexed by model and then by date.
func ConfidenceSet(losses [][]float64, lag int, key uint64) []float64 {
	means, errors := resample(losses, lag, random.New(key))
	deviations := make([][]float64, len(losses))
	alive, values := make([]int, len(losses)), make([]float64, len(losses))
	for i := range losses {
		alive[i], values[i], deviations[i] = i, 1, make([]float64, len(losses))
		for j := range losses {
			deviations[i][j] = floats.Distance(errors[i], errors[j], 2) / math.Sqrt(resamples)
		}
	}
	ranges := make([]float64, resamples)
	for value := 0.0; len(alive) > 1; {
		clear(ranges)
		worst, widest := 0, 0.0
		for place, i := range alive {
			for _, j := range alive {
				if t := studentise(means[i]-means[j], deviations[i][j], means[i]); t > widest {
					worst, widest = place, t
				}
				if j < i && deviations[i][j] > rounding*means[i] {
					widen(ranges, errors[i], errors[j], 1/deviations[i][j])
				}
			}
		}
		above := floats.Count(func(r float64) bool { return r >= widest }, ranges)
		value = max(value, float64(above+1)/(resamples+1))
		values[alive[worst]] = value
		alive = slices.Delete(alive, worst, worst+1)
	}
	return values
}

func widen(ranges, first, second []float64, scale float64) {
	for b := range ranges {
		if t := math.Abs(first[b]-second[b]) * scale; t > ranges[b] {
			ranges[b] = t
		}
	}
}

// resample gives each model's mean loss, and its error in each resample. All models get the same blocks.
func resample(losses [][]float64, lag int, stream *random.Stream) (means []float64, errors [][]float64) {
	n := len(losses[0])
	length := span(n, lag)
	blocks := n / length
	starts := make([]int32, resamples*blocks)
	for i := range starts {
		starts[i] = int32(stream.Index(n))
	}
	// The blocks cover a little less than n dates, and their sums are centred on an estimated mean.
	scale := 1 / math.Sqrt(float64(blocks*length)*float64(n-length))
	sums := make([]float64, n)
	for _, loss := range losses {
		mean := floats.Sum(loss) / float64(n)
		moving := floats.Sum(loss[:length]) - mean*float64(length)
		for t := range sums {
			sums[t] = moving
			moving += loss[(t+length)%n] - loss[t]
		}
		gaps := make([]float64, resamples)
		for b := range gaps {
			total := 0.0
			for _, start := range starts[b*blocks : (b+1)*blocks] {
				total += sums[start]
			}
			gaps[b] = total * scale
		}
		means, errors = append(means, mean), append(errors, gaps)
	}
	return means, errors
}
