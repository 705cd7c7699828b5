package hittest

import (
	"math"

	"downside/models/forecast"
	"downside/models/internal/random"
)

// fewestEpisodes is the smallest number of separate hits that can be resampled to any purpose.
const fewestEpisodes = 4

// Excesses gathers how far outcomes went beyond the expected shortfall when there was a hit.
// Hits on one date, or on overlapping ones, share their shocks and so form one episode.
type Excesses struct {
	width    int
	episodes []episode
}

type episode struct{ total, count float64 }

// NewExcesses makes room for a number of forecasts with the given Sequence.Lag.
func NewExcesses(forecasts, lag int) Excesses {
	width := 2*lag - 1
	return Excesses{width: width, episodes: make([]episode, forecasts/width+1)}
}

// Add records the excess at a forecast, in forecast deviations, positive when the outcome was worse.
func (e Excesses) Add(forecast int, excess float64) {
	e.episodes[forecast/e.width].total += excess
	e.episodes[forecast/e.width].count++
}

// Shortfall is the test of McNeil and Frey (2000): a one-sided bootstrap t test that the excesses have mean zero.
func (b *Battery) Shortfall(e Excesses) forecast.Test {
	var episodes []episode
	var observed moments
	for _, one := range e.episodes {
		if one.count > 0 {
			episodes = append(episodes, one)
			observed.add(one)
		}
	}
	if len(episodes) < fewestEpisodes {
		return Refused(Shortfall, "there are fewer than four separate hits, too few to judge their depth")
	}
	mean, variance := observed.estimate()
	if !(variance > 1e-12*mean*mean) {
		return Refused(Shortfall, "every hit has the same depth, so their spread cannot be measured")
	}
	statistic, above := mean/math.Sqrt(variance), 1
	stream := random.New(random.Key(b.key, Shortfall))
	for range costlyDraws {
		var resampled moments
		for range episodes {
			resampled.add(episodes[stream.Index(len(episodes))])
		}
		if again, spread := resampled.estimate(); again-mean >= statistic*math.Sqrt(spread) {
			above++
		}
	}
	return forecast.Test{Key: Shortfall, Statistic: statistic, PValue: float64(above) / (costlyDraws + 1)}
}

type moments struct{ total, count, totals, cross, counts float64 }

func (m *moments) add(e episode) {
	m.total += e.total
	m.count += e.count
	m.totals += e.total * e.total
	m.cross += e.total * e.count
	m.counts += e.count * e.count
}

// estimate gives the mean excess and its variance, with episodes as the independent units.
func (m *moments) estimate() (mean, variance float64) {
	mean = m.total / m.count
	return mean, max(0, m.totals-2*mean*m.cross+mean*mean*m.counts) / (m.count * m.count)
}
