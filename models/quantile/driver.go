package quantile

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"downside/models/forecast"
	"downside/models/panel"
)

// regressor is a driver, or a principal component of several: the sum of weight·(driver − centre) over its parts.
type regressor struct {
	name  string
	parts []part
}

type part struct {
	// driver is an index into the window's drivers.
	driver         int
	weight, centre float64
}

// at is NaN where a part is absent.
func (r regressor) at(w forecast.Window, series, row int) float64 {
	sum := 0.0
	for _, p := range r.parts {
		sum += p.weight * (w.Drivers[p.driver].For(series)[row] - p.centre)
	}
	return sum
}

// shift is how far a scenario moves the regressor.
func (r regressor) shift(w forecast.Window, series int, moves []forecast.Move) float64 {
	sum := 0.0
	for _, p := range r.parts {
		driver := w.Drivers[p.driver]
		for _, move := range moves {
			if move.Name != driver.Name {
				continue
			}
			unit := 1.0
			if move.Deviations {
				unit = stat.StdDev(slices.DeleteFunc(slices.Clone(driver.For(series)), math.IsNaN), nil)
			}
			sum += p.weight * move.Size * unit
		}
	}
	return sum
}

// groups lists the drivers of each regressor, as indices into the window's.
func (m Model) groups(drivers []panel.Driver) (groups [][]int, unknown string) {
	named := slices.Collect(slices.Chunk(m.Drivers, 1))
	if m.Drivers == nil {
		grouped := slices.Concat(m.Components...)
		for _, d := range drivers {
			if !slices.Contains(grouped, d.Name) {
				named = append(named, []string{d.Name})
			}
		}
	}
	for _, names := range append(named, m.Components...) {
		var group []int
		for _, name := range names {
			index := slices.IndexFunc(drivers, func(d panel.Driver) bool { return d.Name == name })
			if index < 0 {
				return nil, name
			}
			group = append(group, index)
		}
		groups = append(groups, group)
	}
	return groups, ""
}

// regressorsOf makes one regressor of each group, for each series.
func regressorsOf(groups [][]int, w forecast.Window) [][]regressor {
	all := make([][]regressor, len(w.Y))
	for g, group := range groups {
		common := !slices.ContainsFunc(group, func(d int) bool { return len(w.Drivers[d].Values) > 1 })
		for i := range all {
			switch {
			case common && i > 0:
				all[i] = append(all[i], all[0][g])
			case len(group) == 1:
				all[i] = append(all[i], regressor{w.Drivers[group[0]].Name, []part{{driver: group[0], weight: 1}}})
			default:
				all[i] = append(all[i], component(group, w, i))
			}
		}
	}
	return all
}

// component is the first principal component of the standardised drivers, on the window's rows that have them all.
// It has variance 1 and rises with the group's first driver. Without such rows it is NaN throughout.
func component(group []int, w forecast.Window, series int) regressor {
	var (
		r     regressor
		names []string
		rows  []float64
	)
	for _, d := range group {
		r.parts, names = append(r.parts, part{driver: d, weight: math.NaN()}), append(names, w.Drivers[d].Name)
	}
	r.name = "component of " + strings.Join(names, ", ")
	values := make([]float64, len(group))
	for row := range w.Rows() {
		for j, d := range group {
			values[j] = w.Drivers[d].For(series)[row]
		}
		if !slices.ContainsFunc(values, math.IsNaN) {
			rows = append(rows, values...)
		}
	}
	if len(rows) >= rowsPerCoefficient*len(group) {
		r.load(mat.NewDense(len(rows)/len(group), len(group), rows))
	}
	return r
}

func (r regressor) load(data *mat.Dense) {
	inverses := make([]float64, len(r.parts)) // of the deviations, and 0 for a constant driver
	for j := range r.parts {
		column := mat.Col(nil, j, data)
		r.parts[j].centre = stat.Mean(column, nil)
		if slices.Min(column) < slices.Max(column) {
			inverses[j] = 1 / stat.StdDev(column, nil)
		}
	}
	data.Apply(func(_, j int, value float64) float64 { return (value - r.parts[j].centre) * inverses[j] }, data)
	var (
		correlation mat.SymDense
		eigen       mat.EigenSym
		vectors     mat.Dense
	)
	stat.CovarianceMatrix(&correlation, data, nil)
	if !eigen.Factorize(&correlation, true) {
		return
	}
	eigen.VectorsTo(&vectors)
	last := len(r.parts) - 1
	loadings := mat.Col(nil, last, &vectors)
	leader := slices.IndexFunc(loadings, func(loading float64) bool { return math.Abs(loading) > 1e-9 })
	for j, loading := range loadings {
		r.parts[j].weight = loading * inverses[j] / math.Copysign(math.Sqrt(eigen.Values(nil)[last]), loadings[leader])
	}
}
