package copula

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"downside/models/forecast"
	"downside/models/internal/comove"
	"downside/models/internal/optim"
)

// archimedean is a fitted copula of n series with one parameter.
type archimedean struct {
	generator
	family   Family
	theta    float64
	n        int
	stop     optim.Stop
	troubles []forecast.Note
}

// logDensities writes ln c(u) = ln|ψ⁽ⁿ⁾(Σψ⁻¹(u[i]))| + Σ ln|ψ⁻¹′(u[i])| for each point, and returns the total.
func logDensities(g generator, points [][]float64, terms []float64) float64 {
	for k := range terms {
		sum, logSlopes := 0.0, 0.0
		for _, series := range points {
			t, logSlope := g.inverse(series[k])
			sum, logSlopes = sum+t, logSlopes+logSlope
		}
		terms[k] = g.logDerivative(len(points), sum) + logSlopes
	}
	return floats.Sum(terms)
}

// thetaProblem takes the slope and the curvature in the one parameter from three values of the likelihood.
func thetaProblem(ctx context.Context, family Family, points [][]float64) optim.Problem {
	const step = 5e-5
	least, most := family.limits()
	terms, curvature := make([]float64, len(points[0])), 0.0
	loss := func(theta float64) float64 {
		if ctx.Err() != nil {
			return math.NaN()
		}
		return -logDensities(newGenerator(family, theta, len(points)), points, terms)
	}
	return optim.Problem{
		Lower: []float64{least}, Upper: []float64{most}, Tolerance: 1e-7,
		Objective: func(x, gradient []float64) float64 {
			below, value, above := loss(x[0]-step), loss(x[0]), loss(x[0]+step)
			gradient[0], curvature = (above-below)/(2*step), (above-2*value+below)/(step*step)
			return value
		},
		Curvature: func(_, hessian []float64) { hessian[0] = max(curvature, 1e-3*float64(len(terms))) },
	}
}

func fitArchimedean(ctx context.Context, family Family, data comove.Data, warm fitted) (fitted, error) {
	notes, err := comove.Inspect(data.Names, scoresUnder(comove.Law{}, data.U))
	if err != nil {
		return nil, err
	}
	least, most := family.limits()
	start := least + 0.3
	if last, ok := warm.(archimedean); ok && last.family == family {
		start = last.theta
	}
	best := optim.Minimise(ctx, thetaProblem(ctx, family, data.U), []float64{start})
	theta := best.X[0]
	add := func(text string) {
		notes = append(notes, forecast.Note{Text: "the " + family.Name() + " copula " + text})
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case best.Stop == optim.Undefined:
		return nil, errors.New("the likelihood of the " + family.Name() + " copula cannot be computed; fit it on ranks")
	case best.Stop != optim.Converged:
		add("was not fully estimated (" + string(best.Stop) + "); try another family")
	case theta < least+1e-9:
		add("finds no positive dependence and cannot express a negative one, so the series are drawn independently; try a Gaussian or t copula")
	case theta > most-1e-9:
		add("is as strong as it can be, since the series move almost as one; try a Gaussian or t copula")
	}
	n := len(data.U)
	return archimedean{generator: newGenerator(family, theta, n), family: family, theta: theta, n: n, stop: best.Stop, troubles: notes}, nil
}

func (a archimedean) notes() []forecast.Note { return a.troubles }

func (a archimedean) describe(_ context.Context, data comove.Data, _ int) (forecast.Dependence, forecast.Likelihood) {
	rows := len(data.U[0])
	report := forecast.Dependence{Model: a.family.Name() + " copula", Stop: string(a.stop), Params: []forecast.Param{a.errors(data.U)}}
	tau, lower, upper := a.measures()
	for i := range a.n {
		for j := i + 1; j < a.n; j++ {
			report.Pairs = append(report.Pairs, forecast.Pair{
				First: i, Second: j, Tau: []float32{float32(tau)}, LowerTail: []float32{float32(lower)}, UpperTail: []float32{float32(upper)},
			})
		}
	}
	return report, forecast.Likelihood{Log: logDensities(a.generator, data.U, make([]float64, rows)), Params: 1, Rows: rows}
}

// errors differences the likelihood itself twice, with a step wide enough for that.
func (a archimedean) errors(points [][]float64) forecast.Param {
	param := forecast.Param{Name: "theta", Value: a.theta, Error: math.NaN(), Robust: math.NaN(), Reason: "the estimate is on a bound"}
	least, most := a.family.limits()
	step, terms := min(1e-3*max(1, a.theta), a.theta-least), comove.Matrix(3, len(points[0]))
	if step < 1e-5 || a.theta > most-1e-9 {
		return param
	}
	curvature := 0.0
	for k, weight := range []float64{-1, 2, -1} {
		curvature += weight * logDensities(newGenerator(a.family, a.theta+step*float64(k-1), a.n), points, terms[k]) / (step * step)
	}
	if param.Reason = "the likelihood is flat, so the data do not pin the estimate down"; curvature > 0 {
		param.Error, param.Robust, param.Reason = 1/math.Sqrt(curvature), floats.Distance(terms[2], terms[0], 2)/(2*step*curvature), ""
	}
	return param
}

func (a archimedean) cdf(_ context.Context, points [][]float64, _ uint64) []float64 {
	values := make([]float64, len(points[0]))
	for k := range values {
		sum := 0.0
		for _, series := range points {
			t, _ := a.inverse(series[k])
			sum += t
		}
		values[k] = a.at(sum)
	}
	return values
}

// rosenblatt gives coordinate j the ratio of ψ⁽ʲ⁾ at the sum over the first j+1 to that at the sum over the first j.
func (a archimedean) rosenblatt(points [][]float64) [][]float64 {
	uniforms := comove.Matrix(a.n, len(points[0]))
	copy(uniforms[0], points[0])
	for k, first := range points[0] {
		before, _ := a.inverse(first)
		for j := 1; j < a.n; j++ {
			t, _ := a.inverse(points[j][k])
			uniforms[j][k] = math.Exp(a.logDerivative(j, before+t) - a.logDerivative(j, before))
			before += t
		}
	}
	return uniforms
}

func (a archimedean) sample(count int, key uint64) [][]float64 {
	points := comove.Matrix(a.n, count)
	a.start(nil, forecast.Request{Paths: count, Key: key}).next(1, points)
	for _, series := range points {
		floats.Scale(-1, series) // ψ falls
	}
	return points
}
