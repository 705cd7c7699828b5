package copula

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
)

// generator is the ψ of an Archimedean copula C(u) = ψ(Σψ⁻¹(u[i])) (Hofert, Mächler and McNeil 2012).
type generator interface {
	at(t float64) float64
	// inverse is ψ⁻¹(u), and the logarithm of the size of its slope.
	inverse(u float64) (t, logSlope float64)
	// logDerivative is the logarithm of the size of ψ's derivative of an order from 1 up to the number of series.
	logDerivative(order int, t float64) float64
	// frailty prepares to draw from the law whose Laplace transform is ψ.
	frailty() rates
	// measures are Kendall's τ and the tail dependence of any pair.
	measures() (tau, lower, upper float64)
}

// limits gives θ next to independence, and the most that the arithmetic bears, at a τ of 0.93 or more.
func (f Family) limits() (least, most float64) {
	if f == Gumbel || f == Joe {
		return 1 + 1e-4, 28
	}
	return 1e-4, map[Family]float64{Clayton: 28, Frank: 60}[f]
}

func newGenerator(f Family, theta float64, n int) generator {
	alpha := 1 / theta
	switch f {
	case Clayton:
		return clayton{theta, math.Log(theta)}
	case Frank:
		derivatives := newPolynomials(n, alpha, func(_, k float64) (float64, float64) { return k, k - 1 })
		return frank{theta, math.Log(theta), -math.Expm1(-theta), logComplement(theta), derivatives}
	case Gumbel:
		return gumbel{theta, math.Log(theta), newPolynomials(n, alpha, func(d, k float64) (float64, float64) { return d - alpha*k, alpha })}
	default:
		return joe{theta, math.Log(theta), newPolynomials(n, alpha, func(_, k float64) (float64, float64) { return k, k - 1 - alpha })}
	}
}

// polynomials holds, for each order d of a derivative, the logarithms of the coefficients of y, y², …, y^d.
// All are positive, so nothing cancels in any number of dimensions, as it does in the usual alternating sums.
type polynomials [][]float64

// newPolynomials starts from first·y. Differentiating once more gives c[d+1,k] = same·c[d,k] + lower·c[d,k−1].
func newPolynomials(orders int, first float64, weights func(d, k float64) (same, lower float64)) polynomials {
	p := polynomials{nil, {math.Log(first)}}
	for d := 1; d < orders; d++ {
		next := make([]float64, d+1)
		for k := range next {
			same, lower := weights(float64(d), float64(k+1))
			switch k {
			case 0:
				next[k] = math.Log(same) + p[d][k]
			case d:
				next[k] = math.Log(lower) + p[d][k-1]
			default:
				a, b := math.Log(same)+p[d][k], math.Log(lower)+p[d][k-1]
				next[k] = max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
			}
		}
		p = append(p, next)
	}
	return p
}

func (p polynomials) log(order int, logY float64) float64 {
	most, sum := math.Inf(-1), 0.0
	for k, c := range p[order] {
		if term := c + float64(k+1)*logY; term > most {
			most = term
		}
	}
	for k, c := range p[order] {
		if gap := c + float64(k+1)*logY - most; gap > -40 {
			sum += math.Exp(gap)
		}
	}
	return most + math.Log(sum)
}

// logComplement is ln(1 − e^−t), accurate for every t > 0.
func logComplement(t float64) float64 {
	if t < math.Ln2 {
		return math.Log(-math.Expm1(-t))
	}
	return math.Log1p(-math.Exp(-t))
}

// clayton is ψ = (1+t)^(−1/θ).
type clayton struct{ theta, logTheta float64 }

func (c clayton) at(t float64) float64 { return math.Exp(-math.Log1p(t) / c.theta) }

func (c clayton) inverse(u float64) (t, logSlope float64) {
	log := -math.Log(u)
	return math.Expm1(c.theta * log), c.logTheta + (c.theta+1)*log
}

func (c clayton) logDerivative(order int, t float64) float64 {
	sum := -(1/c.theta+float64(order))*math.Log1p(t) - float64(order)*c.logTheta
	for j := 1; j < order; j += 8 { // one logarithm for eight factors
		product := 1.0
		for k := j; k < min(j+8, order); k++ {
			product *= 1 + float64(k)*c.theta
		}
		sum += math.Log(product)
	}
	return sum
}

func (c clayton) measures() (tau, lower, upper float64) {
	return c.theta / (c.theta + 2), math.Exp2(-1 / c.theta), 0
}

// frank is ψ = −ln(1−x)/θ with x = (1 − e^−θ)e^−t. Its derivatives are polynomials in x/(1−x).
type frank struct {
	// reach is 1 − e^−θ.
	theta, logTheta, reach, logReach float64
	polynomials
}

// logs gives ln x and ln(1−x).
func (f frank) logs(t float64) (log, complement float64) {
	log = f.logReach - t
	return log, logComplement(-log)
}

func (f frank) at(t float64) float64 {
	_, complement := f.logs(t)
	return -complement / f.theta
}

func (f frank) inverse(u float64) (t, logSlope float64) {
	log := logComplement(f.theta * u)
	if log < -0.1 && u < 0.5 {
		t = f.logReach - log
	} else { // the difference of logarithms would cancel
		t = -math.Log1p(math.Exp(-f.theta*u) * math.Expm1(-f.theta*(1-u)) / f.reach)
	}
	return t, f.logTheta - f.theta*u - log
}

func (f frank) logDerivative(order int, t float64) float64 {
	log, complement := f.logs(t)
	return f.log(order, log-complement)
}

// measures uses τ = 1 − 4(1 − D₁(θ))/θ, with Debye's function arranged to stay accurate near θ = 0.
func (f frank) measures() (tau, lower, upper float64) {
	integral := quad.Fixed(func(t float64) float64 { return t/math.Expm1(t) - 1 + t/2 }, 0, f.theta, 64, nil, 0)
	return 4 * integral / (f.theta * f.theta), 0, 0
}

// gumbel is ψ = exp(−t^(1/θ)). Its derivatives are ψ/t^d times polynomials in t^(1/θ).
type gumbel struct {
	theta, logTheta float64
	polynomials
}

func (g gumbel) at(t float64) float64 { return math.Exp(-math.Exp(math.Log(t) / g.theta)) }

func (g gumbel) inverse(u float64) (t, logSlope float64) {
	log := -math.Log(u)
	logLog := math.Log(log)
	return math.Exp(g.theta * logLog), g.logTheta + (g.theta-1)*logLog + log
}

func (g gumbel) logDerivative(order int, t float64) float64 {
	log := math.Log(t)
	return g.log(order, log/g.theta) - math.Exp(log/g.theta) - float64(order)*log
}

func (g gumbel) measures() (tau, lower, upper float64) {
	return 1 - 1/g.theta, 0, 2 - math.Exp2(1/g.theta)
}

// joe is ψ = 1 − (1−x)^(1/θ) with x = e^−t. Its derivatives are (1−x)^(1/θ) times polynomials in x/(1−x).
type joe struct {
	theta, logTheta float64
	polynomials
}

func (j joe) at(t float64) float64 { return -math.Expm1(logComplement(t) / j.theta) }

func (j joe) inverse(u float64) (t, logSlope float64) {
	log := math.Log1p(-u)
	t = -logComplement(-j.theta * log)
	return t, j.logTheta + (j.theta-1)*log + t
}

func (j joe) logDerivative(order int, t float64) float64 {
	complement := logComplement(t)
	return complement/j.theta + j.log(order, -t-complement)
}

func (j joe) measures() (tau, lower, upper float64) {
	upper = 2 - math.Exp2(1/j.theta)
	if math.Abs(j.theta-2) < 1e-5 { // the formula is 0/0 there
		return 2 - math.Pi*math.Pi/6, 0, upper
	}
	return 1 + 2/(2-j.theta)*(mathext.Digamma(2)-mathext.Digamma(2/j.theta+1)), 0, upper
}
