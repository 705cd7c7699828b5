package comove

import "downside/models/forecast"

// Among renumbers a description of the live series as one of all n. The others are constant:
// they are uncorrelated with the rest, and have no pairs and no points of the copula.
func Among(d forecast.Dependence, live []int, n int) *forecast.Dependence {
	for k, pair := range d.Pairs {
		d.Pairs[k].First, d.Pairs[k].Second = live[pair.First], live[pair.Second]
	}
	for _, points := range []*[][]float64{&d.Observed, &d.Simulated} {
		if own := *points; own != nil {
			*points = make([][]float64, n)
			for place, i := range live {
				(*points)[i] = own[place]
			}
		}
	}
	if own := d.Correlation; own != nil {
		d.Correlation = Square(Exchange(n, 0))
		for row, i := range live {
			for column, j := range live {
				d.Correlation[i][j] = own[row][column]
			}
		}
	}
	return &d
}
