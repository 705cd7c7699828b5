package comove

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"downside/models/internal/lanes"
	"downside/models/internal/random"
)

// The models as the papers write them, one date at a time.

func plainRecursion(r Recursion, q *mat.SymDense, u []float64) {
	for i := range u {
		for j := range i + 1 {
			next := (1-r.A-r.B)*r.Target[lanes.At(i, j)] + r.A*u[i]*u[j] + r.B*q.At(i, j)
			if r.G != 0 {
				next += r.G * (min(u[i], 0)*min(u[j], 0) - r.Downside[lanes.At(i, j)])
			}
			q.SetSym(i, j, next)
		}
	}
}

// plainCovariance is DRD, or Q itself for a covariance model.
func plainCovariance(r Recursion, q *mat.SymDense, deviation []float64) *mat.SymDense {
	sigma := mat.NewSymDense(len(deviation), nil)
	for i := range deviation {
		for j := range i + 1 {
			if sigma.SetSym(i, j, q.At(i, j)); !r.Covariance {
				sigma.SetSym(i, j, deviation[i]*deviation[j]*q.At(i, j)/math.Sqrt(q.At(i, i)*q.At(j, j)))
			}
		}
	}
	return sigma
}

func plainPower(sigma *mat.SymDense, power float64, x []float64) []float64 {
	var root mat.SymDense
	if err := root.PowPSD(sigma, power); err != nil {
		panic(err)
	}
	var product mat.VecDense
	product.MulVec(&root, mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

func plainMoments(nu, xi float64) (m, s float64) {
	m = math.Gamma((nu-1)/2) * math.Sqrt(nu-2) / (math.Sqrt(math.Pi) * math.Gamma(nu/2)) * (xi - 1/xi)
	return m, math.Sqrt(xi*xi + 1/(xi*xi) - 1 - m*m)
}

func plainLogDensity(law Law, z []float64) float64 {
	k, squares, factor := float64(len(z)), 0.0, 1.0
	if law.Family == SkewProduct {
		sum := 0.0
		for i := range z {
			sum += plainLogDensity(Law{Family: SkewStudent, Nu: law.Nu[i : i+1], Xi: law.Xi[i : i+1]}, z[i:i+1])
		}
		return sum
	}
	for i, x := range z {
		if law.Family == SkewStudent {
			xi := law.Xi[i]
			m, s := plainMoments(law.Nu[0], xi)
			if x, factor = s*x+m, factor*2*xi*s/(1+xi*xi); x >= 0 {
				x /= xi
			} else {
				x *= xi
			}
		}
		squares += x * x
	}
	if law.Family == Normal {
		return -squares/2 - k/2*math.Log(2*math.Pi)
	}
	nu := law.Nu[0]
	return math.Log(factor * math.Gamma((nu+k)/2) / math.Gamma(nu/2) / math.Pow(math.Pi*(nu-2), k/2) * math.Pow(1+squares/(nu-2), -(nu+k)/2))
}

func column(series [][]float64, t int, f func(float64) float64) []float64 {
	values := make([]float64, len(series))
	for i := range series {
		values[i] = f(series[i][t])
	}
	return values
}

func itself(x float64) float64 { return x }

func plainMean(u [][]float64, f func(float64) float64) []float64 {
	mean := make([]float64, lanes.Size(len(u)))
	for i := range u {
		for j := range i + 1 {
			for t := range u[i] {
				mean[lanes.At(i, j)] += f(u[i][t]) * f(u[j][t]) / float64(len(u[i]))
			}
		}
	}
	return mean
}

// plainTerms is each date's log-likelihood.
func plainTerms(spec Spec, x []float64, data Data) []float64 {
	law, u, terms := spec.law(x, len(data.U)), data.U, make([]float64, len(data.U[0]))
	if data.Copula {
		u = Matrix(len(u), len(terms))
		for i := range u {
			for t, p := range data.U[i] {
				if u[i][t] = distuv.UnitNormal.Quantile(p); law.Family == Student {
					u[i][t] = distuv.StudentsT{Sigma: math.Sqrt(1 - 2/law.Nu[0]), Nu: law.Nu[0]}.Quantile(p)
				}
				terms[t] -= plainLogDensity(law, u[i][t:t+1])
			}
		}
	}
	r := spec.recursion(x, plainMean(u, itself), plainMean(u, func(x float64) float64 { return min(x, 0) }))
	q := symmetric(r.Target)
	for t := range terms {
		deviation, epsilon := column(data.Variance, t, math.Sqrt), column(u, t, itself)
		sigma := plainCovariance(r, q, deviation)
		for i := 0; i < len(u) && !spec.Covariance; i++ {
			epsilon[i] *= deviation[i]
			terms[t] += math.Log(deviation[i])
		}
		terms[t] += plainLogDensity(law, plainPower(sigma, -0.5, epsilon)) - math.Log(mat.Det(sigma))/2
		plainRecursion(r, q, column(u, t, itself))
	}
	return terms
}

func plainInnovations(law Law, n int, stream *random.Stream) []float64 {
	z, mix := make([]float64, n), 1.0
	for i := range z {
		if law.Family == SkewProduct || (law.Family != Normal && i == 0) {
			mix = math.Sqrt((law.Nu[i] - 2) / distuv.ChiSquared{K: law.Nu[i], Src: stream}.Rand())
		}
		if z[i] = mix * stream.Normal(); law.Family.Skewed() {
			xi, y := law.Xi[i], math.Abs(z[i])*law.Xi[i]
			if stream.Uniform() < 1/(1+xi*xi) {
				y = -math.Abs(z[i]) / xi
			}
			m, s := plainMoments(law.Nu[i%len(law.Nu)], xi)
			z[i] = (y - m) / s
		}
	}
	return z
}

// plainStep draws one period's shocks and moves q on.
func plainStep(r Recursion, law Law, q *mat.SymDense, deviation []float64, stream *random.Stream) []float64 {
	u := plainPower(plainCovariance(r, q, deviation), 0.5, plainInnovations(law, len(deviation), stream))
	for i := 0; i < len(u) && !r.Covariance; i++ {
		u[i] /= deviation[i]
	}
	plainRecursion(r, q, u)
	return u
}

// simulate draws a sample whose series have unequal and changing variances. Their long-run correlations are 0.4.
func simulate(spec Spec, x []float64, n, rows int, key uint64) Data {
	downside := Exchange(n, 0.2738) // E[n[i]·n[j]] under the normal law
	for i := range n {
		downside[lanes.At(i, i)] = 0.5
	}
	r, stream := spec.recursion(x, Exchange(n, 0.4), downside), random.New(key)
	data, q := Data{U: Matrix(n, rows), Variance: Matrix(n, rows)}, symmetric(r.Target)
	for i := range n {
		data.Names = append(data.Names, "S"+strconv.Itoa(i+1))
		for t := range rows {
			data.Variance[i][t] = float64(1+i) * math.Exp(stream.Normal()/2)
		}
	}
	for t := range rows {
		for i, u := range plainStep(r, spec.law(x, n), q, column(data.Variance, t, math.Sqrt), stream) {
			data.U[i][t] = u
		}
	}
	return data
}

// truth is a point well inside the constraints.
func truth(spec Spec, n int) []float64 {
	x := spec.start(n, 0.05, 0.85, 0.06)
	if spec.Dynamics == Exchangeable {
		x[0] = 0.4
	}
	tails, skews := spec.Family.counts(n)
	for k := range tails {
		x[spec.motions()+k] = 1 / float64(7+k)
	}
	for k := range skews {
		x[spec.motions()+tails+k] = 0.25 * float64(k%3-1)
	}
	return x
}

// specs lists every model that a user can choose, and which are copulas.
func specs() map[string]Spec {
	all := map[string]Spec{"bekk": {Dynamics: Symmetric, Covariance: true}}
	for family, law := range []string{"normal", "t", "skew-t", "product"} {
		for name, dynamics := range map[string]Dynamics{"ccc": Constant, "dcc": Symmetric, "adcc": Asymmetric} {
			all[name+" "+law] = Spec{Dynamics: dynamics, Family: Family(family)}
		}
		if !Family(family).Skewed() {
			all["copula exchangeable "+law] = Spec{Dynamics: Exchangeable, Family: Family(family)}
			all["copula dcc "+law] = Spec{Dynamics: Symmetric, Family: Family(family)}
		}
	}
	return all
}
