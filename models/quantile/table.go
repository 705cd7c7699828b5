package quantile

import (
	"math"
	"sort"
)

// A table's nodes are z = width·sinh(u) at even steps of u: dense where the slant bends the density, sparse in the tails.
const (
	half  = 200
	nodes = 2*half + 1
	reach = 3000 // the last node; under 1e-8 lies beyond it when ν ≥ 2.5
)

// table is a SkewT with its CDF tabulated, to within 1e-5. Its Scale may be 0, which puts all the mass at Location.
type table struct {
	SkewT
	z, density, cdf [nodes]float64
}

// tabulate integrates twice along the nodes: the t density for the tilt, and then the tilted density.
func (t *table) tabulate(slant, nu float64) {
	t.SkewT = SkewT{Scale: 1, Slant: slant, Nu: nu}
	width := 1 / max(1, math.Abs(slant))
	step := math.Asinh(reach/width) / half
	bellHeight := gammaRatio((nu+1)/2, nu/2) / math.Sqrt(nu*math.Pi)
	tiltHeight := slant * gammaRatio(nu/2+1, (nu+1)/2) / math.Sqrt(nu*math.Pi)
	var stretch, rate, tilt [nodes]float64 // dz and the tilt's rise for one step, and the tilt itself
	for j, grown, growth := 0, 1.0, math.Exp(step); j <= half; j, grown = j+1, grown*growth {
		z, dz := width*(grown-1/grown)/2, step*width*(grown+1/grown)/2
		spread := 1 + z*z/nu
		bell := 2 * bellHeight * math.Exp(-(nu+1)/2*math.Log(spread))
		rise := dz * tiltHeight / (spread * math.Sqrt(spread)) * math.Exp(-(nu/2+1)*math.Log(1+slant*slant*z*z/(nu*spread)))
		t.z[half+j], t.density[half+j], stretch[half+j], rate[half+j] = z, bell, dz, rise
		t.z[half-j], t.density[half-j], stretch[half-j], rate[half-j] = -z, bell, dz, rise
	}
	accumulate(&tilt, &rate)
	for j := range nodes {
		t.density[j] *= max(0, min(1, 0.5+tilt[j]-tilt[half]))
		rate[j] = t.density[j] * stretch[j]
	}
	accumulate(&t.cdf, &rate)
	total := t.cdf[nodes-1]
	for j := 1; j < nodes; j++ {
		t.cdf[j] = min(1, max(t.cdf[j-1], t.cdf[j]/total))
	}
}

// accumulate integrates by the cubic through four neighbouring nodes. The rate is negligible at both ends.
func accumulate(sum, rate *[nodes]float64) {
	sum[0], sum[1] = 0, 0
	for j := 1; j < nodes-2; j++ {
		sum[j+1] = sum[j] + (13*(rate[j]+rate[j+1])-rate[j-1]-rate[j+2])/24
	}
	sum[nodes-1] = sum[nodes-2]
}

// within is Hermite's cubic for the CDF at a share s of the way from node j to the next, and its slope in s.
func (t *table) within(j int, s float64) (cdf, slope float64) {
	gap, rise := t.z[j+1]-t.z[j], t.cdf[j+1]-t.cdf[j]
	// Slopes of at most three times the rise keep the cubic rising (Fritsch and Carlson 1980).
	left, right := min(gap*t.density[j], 3*rise), min(gap*t.density[j+1], 3*rise)
	square, cube := 3*rise-2*left-right, left+right-2*rise
	return t.cdf[j] + s*(left+s*(square+s*cube)), left + s*(2*square+3*s*cube)
}

func (t *table) below(x float64) float64 {
	z := (x - t.Location) / t.Scale
	switch j := sort.SearchFloat64s(t.z[:], z) - 1; {
	case j < 0 || math.IsNaN(z):
		return 0
	case j == nodes-1:
		return 1
	default:
		cdf, _ := t.within(j, (z-t.z[j])/(t.z[j+1]-t.z[j]))
		return cdf
	}
}

func (t *table) quantile(p float64) float64 {
	p = max(1e-8, min(1-1e-8, p))
	j := sort.SearchFloat64s(t.cdf[:], p) - 1
	s := (p - t.cdf[j]) / (t.cdf[j+1] - t.cdf[j])
	for range 3 {
		if cdf, slope := t.within(j, s); slope > 0 {
			s = max(0, min(1, s-(cdf-p)/slope))
		}
	}
	return t.Location + t.Scale*(t.z[j]+s*(t.z[j+1]-t.z[j]))
}

// evenly fills dst with the quantiles at the middles of len(dst) equal shares, by straight lines between the nodes.
func (t *table) evenly(dst []float64) {
	n, k := float64(len(dst)), 0
	for j := 0; k < len(dst); j++ {
		from, to := n*t.cdf[j]-0.5, n*t.cdf[j+1]-0.5
		start, slope := t.Location+t.Scale*t.z[j], t.Scale*(t.z[j+1]-t.z[j])/(to-from)
		for ; k < len(dst) && float64(k) <= to; k++ {
			dst[k] = start + slope*(float64(k)-from)
		}
	}
}

// depth is how far the mean below the p-quantile lies under that quantile: the area under the CDF up to there, over p.
func (t *table) depth(p float64) float64 {
	if t.Scale == 0 {
		return 0
	}
	end, area := (t.quantile(p)-t.Location)/t.Scale, 0.0
	for j := 0; t.z[j] < end; j++ {
		to, top := t.z[j+1], t.cdf[j+1]
		if to > end {
			to, top = end, p
		}
		middle, _ := t.within(j, (to-t.z[j])/(t.z[j+1]-t.z[j])/2)
		area += (to - t.z[j]) * (t.cdf[j] + 4*middle + top) / 6
	}
	return t.Scale * area / p
}
