package diagnose

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/hittest"
	"downside/models/internal/parallel"
	"downside/models/internal/random"
	"downside/models/panel"
)

// Shape is the test of one multivariate law by Mardia's (1970) skewness b₁ and kurtosis b₂.
// A p-value is the share of simulated samples with a value at least as high, so one near 0 says that
// the data is more skewed or heavier-tailed than the law, and one near 1 that it is less so.
type Shape struct {
	// Freedom is that of the multivariate Student-t; it is infinite for the normal law.
	Freedom            float64
	Skewness, Kurtosis forecast.Test
}

// Simulation sizes a Monte Carlo test. Its result does not depend on Workers.
type Simulation struct {
	Draws, Workers int
	Seed           string
}

// Mardia tests the series against the multivariate Student-t with each of the degrees of freedom.
// Neither statistic depends on the mean or the covariance, so the p-values are exact for independent rows.
func Mardia(ctx context.Context, p panel.Panel, freedoms []float64, s Simulation) ([]Shape, error) {
	const skewKey, kurtosisKey = "mardia_skewness", "mardia_kurtosis"
	shapes := make([]Shape, len(freedoms))
	white, reason := whiten(p)
	if reason != "" {
		for i, freedom := range freedoms {
			shapes[i] = Shape{freedom, hittest.Refused(skewKey, reason), hittest.Refused(kurtosisKey, reason)}
		}
		return shapes, ctx.Err()
	}
	skewness, kurtosis := mardiaMoments(white)
	for i, freedom := range freedoms {
		key := random.Sub(random.Key(0, "mardia "+s.Seed), math.Float64bits(freedom))
		skews, kurtoses := make([]float64, s.Draws), make([]float64, s.Draws)
		err := parallel.For(ctx, s.Workers, s.Draws, func(_, draw int) error {
			sample := whiteStudent(len(white), p.Rows(), freedom, random.New(random.Sub(key, uint64(draw))))
			skews[draw], kurtoses[draw] = mardiaMoments(sample)
			return nil
		})
		if err != nil {
			return nil, err
		}
		shapes[i] = Shape{freedom, upperTail(skewKey, skewness, skews), upperTail(kurtosisKey, kurtosis, kurtoses)}
	}
	return shapes, nil
}

func upperTail(key string, statistic float64, simulated []float64) forecast.Test {
	above := floats.Count(func(value float64) bool { return value >= statistic }, simulated)
	return forecast.Test{Key: key, Statistic: statistic, PValue: float64(above+1) / float64(len(simulated)+1)}
}

// whiteStudent draws a multivariate Student-t sample, and gives it mean 0 and covariance I by Gram-Schmidt.
func whiteStudent(size, rows int, freedom float64, stream *random.Stream) [][]float64 {
	scales, n := make([]float64, rows), float64(rows)
	for t := range scales {
		if scales[t] = 1; !math.IsInf(freedom, 1) {
			scales[t] = 1 / math.Sqrt(stream.Gamma(freedom/2))
		}
	}
	sample := make([][]float64, size)
	for i := range sample {
		series := make([]float64, rows)
		stream.Normals(series)
		floats.Mul(series, scales)
		floats.AddConst(-floats.Sum(series)/n, series)
		for _, earlier := range sample[:i] {
			floats.AddScaled(series, -floats.Dot(series, earlier)/n, earlier)
		}
		floats.Scale(math.Sqrt(n/floats.Dot(series, series)), series)
		sample[i] = series
	}
	return sample
}

// mardiaMoments gives b₁ = Σ(z_s'z_t)³/n² and b₂ = Σ(z_t'z_t)²/n for a sample with covariance I.
// b₁ equals the sum of the squared third moments, which costs O(n) and not O(n²).
func mardiaMoments(z [][]float64) (skewness, kurtosis float64) {
	n := float64(len(z[0]))
	products, lengths := make([]float64, len(z[0])), make([]float64, len(z[0]))
	for i := range z {
		for j := range i + 1 {
			floats.MulTo(products, z[i], z[j])
			for k := range j + 1 {
				moment := floats.Dot(products, z[k]) / n
				skewness += orderings(i, j, k) * moment * moment
			}
		}
		floats.Add(lengths, products) // the last product was the square
	}
	return skewness, floats.Dot(lengths, lengths) / n
}

// orderings counts the distinct orders of i ≥ j ≥ k.
func orderings(i, j, k int) float64 {
	switch {
	case i == k:
		return 1
	case i == j || j == k:
		return 3
	default:
		return 6
	}
}
