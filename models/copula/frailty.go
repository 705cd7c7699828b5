package copula

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/random"
)

// frailtyPaths draws E[i]/V, with independent exponentials and one frailty V, whose Laplace transform is ψ.
// The copula's probabilities are ψ of those (Marshall and Olkin 1988).
type frailtyPaths struct {
	draw    rates
	key     uint64
	workers int
	// rates holds 1/V for each path.
	rates, spare []float64
}

// rates fills dst with draws of 1/V. It may use spare, which is as long.
type rates func(dst, spare []float64, stream *random.Stream)

func (a archimedean) start(_ func() [][]float64, req forecast.Request) latent {
	return &frailtyPaths{
		draw: a.frailty(), key: random.Key(req.Key, "frailty"), workers: req.Workers,
		rates: req.Workspace.Vector("copula: rates", req.Paths), spare: req.Workspace.Vector("copula: spare", req.Paths),
	}
}

func (a archimedean) link() (grid, transform) {
	const tiny, rare = 0x1p-53, 3e-4
	low, _ := a.inverse(1 - rare)
	high, _ := a.inverse(rare)
	return doublingGrid(low, high), oneByOne(func(t float64) float64 { return max(tiny, min(a.at(t), 1-tiny)) })
}

func (f *frailtyPaths) next(step int, x [][]float64) {
	key := random.Sub(f.key, uint64(step))
	f.draw(f.rates, f.spare, streamOf(key, len(x)))
	eachSeries(f.workers, len(x), func(i int) {
		drawThrough(exponentials(), x[i], streamOf(key, i))
		floats.Mul(x[i], f.rates)
	})
}

func (*frailtyPaths) replace(func() [][]float64) {}

func drawThrough(t transform, dst []float64, stream *random.Stream) {
	stream.Uniforms(dst)
	t(dst)
}

// frailty is gamma with shape 1/θ, which is one with a shape 1 higher times a uniform to the power θ.
func (c clayton) frailty() rates {
	power := ofUniform(func(u float64) float64 { return math.Exp(-c.theta * math.Log(u)) })
	return func(dst, spare []float64, stream *random.Stream) {
		drawThrough(power, dst, stream)
		stream.Gammas(spare, 1+1/c.theta)
		floats.Div(dst, spare)
	}
}

// frailty is logarithmic: geometric, with the chance 1 − e^(−θu) of going on (Kemp 1981).
func (f frank) frailty() rates {
	scale := ofUniform(func(u float64) float64 { return -1 / logComplement(f.theta*u) })
	return func(dst, spare []float64, stream *random.Stream) {
		drawThrough(scale, dst, stream)
		drawThrough(exponentials(), spare, stream)
		for k, e := range spare {
			dst[k] = 1 / math.Floor(1+e*dst[k])
		}
	}
}

// frailty is positive stable: a function of a uniform angle times a power of an exponential (Kanter 1975).
func (g gumbel) frailty() rates {
	ofAngle := ofUniform(func(u float64) float64 {
		angle := math.Pi * max(1-u, 1e-9)
		rest := math.Sin(angle - angle/g.theta)
		return rest / math.Sin(angle/g.theta) * math.Exp(g.theta*math.Log(math.Sin(angle)/rest))
	})
	power := doublingGrid(0x1p-9, 8).tabulate(oneByOne(func(e float64) float64 { return math.Exp((g.theta - 1) * math.Log(e)) }))
	return func(dst, spare []float64, stream *random.Stream) {
		drawThrough(ofAngle, dst, stream)
		drawThrough(exponentials(), spare, stream)
		power(spare)
		floats.Mul(dst, spare)
	}
}

// frailty is Sibuya's law, which exceeds n with the chance Π(1 − α/k) over k ≤ n, where α = 1/θ. That lies between
// (n+1)^−α and n^−α over Γ(1−α), so inverting the latter leaves two candidates (Hofert 2011). Far out,
// the step from one to the other comes at n + (1−α)/2.
func (j joe) frailty() rates {
	alpha, beyond := 1/j.theta, [256]float64{1}
	for n := 1; n < len(beyond); n++ {
		beyond[n] = beyond[n-1] * (1 - alpha/float64(n))
	}
	gamma := math.Gamma(1 - alpha)
	inverse := ofUniform(func(u float64) float64 { return math.Exp(-j.theta * math.Log(u*gamma)) })
	return func(dst, spare []float64, stream *random.Stream) {
		stream.Uniforms(spare)
		copy(dst, spare)
		inverse(dst)
		for k, x := range dst {
			if x < float64(len(beyond)) {
				n := int(x)
				dst[k] = 1 / float64(n+int(math.Float64bits(spare[k]-beyond[n])>>63))
			} else {
				dst[k] = 1 / math.Ceil(x-(1-alpha)/2)
			}
		}
	}
}
