package dist

import (
	"math"
	"slices"

	"downside/models/internal/random"
)

// EVT is an empirical law whose lowest and highest tenths are generalised Pareto (McNeil and Frey 2000),
// so that it can draw a shock worse than any on record.
type EVT struct {
	body         Empirical
	share        float64 // of the sample in each tail
	low, high    float64 // the thresholds
	lower, upper pareto
}

// NewEVT fits the tails of a sample that is not empty.
func NewEVT(sample []float64) EVT {
	e := EVT{body: NewEmpirical(sample)}
	sorted := e.body.sorted()
	n, count := len(sorted), len(sorted)/10
	e.share, e.low, e.high = float64(count)/float64(n), sorted[count], sorted[n-1-count]
	below, above := make([]float64, count), make([]float64, count)
	for k := range count {
		below[k], above[k] = e.low-sorted[count-1-k], sorted[n-count+k]-e.high
	}
	e.lower, e.upper = fitPareto(below), fitPareto(above)
	return e
}

// CDF is the chance of a value below x, kept inside (0,1).
func (e EVT) CDF(x float64) float64 {
	switch {
	case x < e.low:
		return max(e.share*e.lower.survival(e.low-x), tiniest)
	case x > e.high:
		return 1 - max(e.share*e.upper.survival(x-e.high), tiniest)
	default:
		return min(max(e.body.CDF(x), e.share), 1-e.share)
	}
}

// Quantile inverts the CDF.
func (e EVT) Quantile(p float64) float64 {
	switch {
	case p < e.share:
		return e.low - e.lower.excess(p/e.share)
	case 1-p < e.share:
		return e.high + e.upper.excess((1-p)/e.share)
	default:
		return min(max(e.body.Quantile(p), e.low), e.high)
	}
}

// Quantiles replaces each probability by its quantile.
func (e EVT) Quantiles(p []float64) {
	for i, value := range p {
		p[i] = e.Quantile(value)
	}
}

// Draw fills dst with independent draws.
func (e EVT) Draw(dst []float64, stream *random.Stream) {
	stream.Uniforms(dst)
	e.Quantiles(dst)
}

// pareto has the survival function (1 + shape·x/scale)^(−1/shape).
type pareto struct{ shape, scale float64 }

// heaviestTail keeps the variance finite, which a GARCH recursion needs of its shocks.
const heaviestTail = 0.45

// fitPareto is the estimator of Zhang and Stephens (2009) on ascending excesses: a likelihood-weighted mean over
// a grid of θ = shape/scale. It is close to maximum likelihood, and unlike that exists for ten excesses too.
func fitPareto(excess []float64) pareto {
	first := slices.IndexFunc(excess, func(x float64) bool { return x > 0 })
	if first < 0 {
		return pareto{}
	}
	n := float64(len(excess))
	quartile, largest := excess[max(first, int(n/4+0.5)-1)], excess[len(excess)-1]
	shapeAt := func(theta float64) float64 {
		sum := 0.0
		for _, x := range excess {
			sum += math.Log1p(theta * x)
		}
		return sum / n
	}
	points := 20 + int(math.Sqrt(n))
	thetas, profile := make([]float64, points), make([]float64, points)
	for j := range points {
		thetas[j] = (math.Sqrt(float64(points)/(float64(j)+0.5))-1)/(3*quartile) - 1/largest
		shape := shapeAt(thetas[j])
		if profile[j] = n * (math.Log(thetas[j]/shape) - shape - 1); math.IsNaN(profile[j]) {
			profile[j] = math.Inf(-1)
		}
	}
	theta, total, best := 0.0, 0.0, slices.Max(profile)
	for j := range points {
		weight := math.Exp(profile[j] - best)
		theta, total = theta+weight*thetas[j], total+weight
	}
	shape := shapeAt(theta / total)
	return pareto{shape: min(shape, heaviestTail), scale: shape * total / theta}
}

func (g pareto) survival(x float64) float64 {
	if g.scale == 0 || g.shape*x <= -g.scale {
		return 0
	}
	return math.Exp(-math.Log1p(g.shape*x/g.scale) / g.shape)
}

// excess is the value that is exceeded with chance p.
func (g pareto) excess(p float64) float64 {
	if g.scale == 0 {
		return 0
	}
	return g.scale * math.Expm1(-g.shape*math.Log(max(p, tiniest))) / g.shape
}
