package backtest

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"downside/models/forecast"
	"downside/models/panel"
	"downside/models/risk"
)

// clock has the value t on row t, so that any number says which row it came from.
func clock(rows int) Design {
	y := make([]float64, rows)
	for t := range y {
		y[t] = float64(t)
	}
	return Design{
		Data:     panel.Panel{Frequency: panel.Undated, Names: []string{"t"}, Values: [][]float64{y}},
		Measures: []risk.Measure{{Kind: risk.Marginal, Level: 0.05}}, Horizons: []int{1, 3},
		FirstOrigin: 10, Step: 1, RefitEvery: 1, Paths: 10,
	}
}

// witness forecasts the row it was fitted on, with the first and last rows it now sees as the shortfall and the mean.
type witness struct {
	fails, overflows func(row int) bool
	fits             *atomic.Int64
	fitted           float64
}

func (witness) MinRows(int) int        { return 1 }
func (witness) Notes() []forecast.Note { return nil }

func (witness) Describe(_ context.Context, w forecast.Window, _ forecast.Request) forecast.Estimates {
	return forecast.Estimates{Likelihood: &forecast.Likelihood{Rows: w.Rows()}}
}

func (m witness) Fit(_ context.Context, w forecast.Window, _ forecast.Request, _ forecast.Fit) (forecast.Fit, error) {
	y := w.Y[0][:cap(w.Y[0])]
	if m.fitted = y[len(y)-1]; m.fails != nil && m.fails(int(m.fitted)) {
		return nil, errors.New("no luck")
	}
	if m.fits != nil {
		m.fits.Add(1)
		return simulating{m, m.fitted}, nil
	}
	return m, nil
}

func (m witness) Forecast(_ context.Context, w forecast.Window, req forecast.Request, yield func(int, risk.Forecast)) error {
	if m.overflows != nil && m.overflows(int(m.fitted)) {
		m.fitted = math.Inf(-1)
	}
	for _, horizon := range req.Horizons {
		yield(horizon, risk.Forecast{Thresholds: []risk.Threshold{{Value: []float64{m.fitted}, Shortfall: w.Y[0][:1], Mean: w.Y[0][w.Rows()-1:]}}})
	}
	return nil
}

type simulating struct {
	forecast.Fit
	fitted float64
}

func (s simulating) Simulate(_ context.Context, _ forecast.Window, req forecast.Request, yield func(int, risk.Draws)) error {
	for _, horizon := range req.Horizons {
		yield(horizon, risk.Draws{Y: [][]float64{{s.fitted, s.fitted + 1}}})
	}
	return nil
}

func runOne(d Design, m witness, cache *Cache) (Record, error) {
	records, err := Run(context.Background(), d, []Entry{{Name: "witness", Model: m}}, Options{Cache: cache})
	if err != nil {
		return Record{}, err
	}
	return records[0], nil
}

func TestEveryForecastHasTheRightRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(12, 400).Draw(t, "rows")
		d := clock(rows)
		d.Step, d.RefitEvery = rapid.IntRange(1, 5).Draw(t, "step"), rapid.SampledFrom([]int{1, 2, 3, 20, 300}).Draw(t, "refit")
		d.Window = rapid.SampledFrom([]int{0, 5}).Draw(t, "window")
		record, err := runOne(d, witness{}, nil)
		if err != nil || record.Estimates.Likelihood.Rows != rows || record.Outlook[1].Thresholds[0].Value[0] != float64(rows-1) {
			t.Fatalf("%+v, %v", record.Outlook, err)
		}
		for _, track := range record.Tracks {
			for o := 0; 10+o*d.Step < rows-1; o++ {
				origin := 10 + o*d.Step
				got := []float64{float64(track.Origins[o]), track.Value[0][o], track.Mean[0][o], track.Shortfall[0][o], track.Actual[0][o]}
				want := []float64{float64(origin), float64(origin - o%d.RefitEvery*d.Step), float64(origin), 0, float64(origin + track.Horizon)}
				if d.Window > 0 {
					want[3] = float64(origin - 4)
				}
				if origin+track.Horizon >= rows {
					want[4] = math.NaN()
				}
				if slices.Compare(got, want) != 0 {
					t.Fatalf("origin, fitted on, last seen, first seen and outcome are %v, want %v", got, want)
				}
			}
		}
	})
}

func TestSummedOutcomes(t *testing.T) {
	d := clock(20)
	d.Measures = []risk.Measure{{Kind: risk.Portfolio, Weights: []float64{-2}, Summed: true}}
	record, err := runOne(d, witness{}, nil)
	if err != nil || record.Tracks[1].Actual[0][0] != -2*(11+12+13) {
		t.Errorf("%v, %v", record.Tracks, err)
	}
}

func TestAFailedFitKeepsTheLastGoodOne(t *testing.T) {
	// Row 16 starts a run of its own, and 29 is the outlook's.
	record, err := runOne(clock(30), witness{
		fails:     func(row int) bool { return slices.Contains([]int{10, 15, 16, 17, 29}, row) },
		overflows: func(row int) bool { return row == 20 },
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := record.Tracks[0].Value[0][:12]; slices.Compare(got, []float64{math.NaN(), 11, 12, 13, 14, 14, 14, 14, 18, 19, 19, 21}) != 0 {
		t.Errorf("the forecasts came from the fits at %v", got)
	}
	kept := record.Troubles[1]
	if record.Fits != 19 || record.FailedFits != 5 || kept.Count != 3 || kept.First != 15 || kept.Last != 17 || !strings.Contains(kept.Text, "no luck") {
		t.Errorf("%d fits, %d failed: %+v", record.Fits, record.FailedFits, record.Troubles)
	}
	if record.Outlook[0].Thresholds[0].Value[0] != 28 || !record.Notes[0].Failed {
		t.Errorf("the outlook is %+v, with %v", record.Outlook[0], record.Notes)
	}
}

func TestAModelThatNeverFitsIsAnError(t *testing.T) {
	_, err := runOne(clock(30), witness{fails: func(int) bool { return true }}, nil)
	if err == nil || err.Error() != `model "witness": no luck` {
		t.Errorf("got %v", err)
	}
}

func TestTheCacheRefitsOnlyForNewData(t *testing.T) {
	d, m, cache := clock(30), witness{fits: &atomic.Int64{}}, &Cache{}
	fitsOf := func() (int64, float64) {
		record, err := runOne(d, m, cache)
		if err != nil {
			t.Fatal(err)
		}
		return m.fits.Swap(0), record.Tracks[0].Value[0][0]
	}
	first, _ := fitsOf()
	again, _ := fitsOf()
	d.Measures = []risk.Measure{{Kind: risk.Marginal, Level: 0.5}}
	otherLevel, median := fitsOf()
	d.Data.Values[0][3] = -1
	otherData, _ := fitsOf()
	if got := [4]int64{first, again, otherLevel, otherData}; got != [4]int64{20, 0, 0, 20} || median != 10.5 {
		t.Errorf("the runs made %v fits, and the median is %g", got, median)
	}
}
