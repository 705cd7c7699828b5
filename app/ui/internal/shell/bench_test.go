package shell

import (
	"strconv"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"downside/app/analysis"
	"downside/app/ui/internal/uitest"
	"downside/app/ui/internal/widgets"
	"downside/internal/testkit"
)

// quarterly is the size of the OECD panel, with the default models.
func quarterly(b *testing.B) *user {
	return launch(b, uitest.Analysis(b, testkit.Growth(1, 24, 223), ""))
}

// timed reports the mean and the worst time from an action to the end of all that it sets off, and the longest
// that the window's thread was held.
func (u *user) timed(b *testing.B, act func(i int)) {
	var worst, held time.Duration
	for i := 0; b.Loop(); i++ {
		start := time.Now()
		act(i)
		held = max(held, time.Since(start))
		for !u.session.Idle() {
			next := <-u.queue
			began := time.Now()
			next()
			held = max(held, time.Since(began))
		}
		worst = max(worst, time.Since(start))
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/op")
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
	b.ReportMetric(held.Seconds()*1000, "held-ms")
}

// BenchmarkClickToChart runs from a pick to the finished pixels of the chart. It leaves out the frame in which
// the graphics card shows them. The picks go round the series and horizons, and none is found ready made.
func BenchmarkClickToChart(b *testing.B) {
	u := quarterly(b)
	for _, density := range []float32{1, 2} {
		u.window.Canvas().(test.WindowlessCanvas).SetScale(density)
		for _, c := range []struct {
			screen int
			page   string
		}{{outlookScreen, "fan"}, {outlookScreen, "ranked"}, {backtestScreen, "outcomes"}, {backtestScreen, "hit-map"}, {exploreScreen, "qq"}} {
			b.Run(c.page+"/density"+strconv.Itoa(int(density)), func(b *testing.B) {
				u.show(c.screen)
				u.gallery().Turn(c.page)
				u.wait()
				u.timed(b, func(i int) {
					u.gallery().Forget()
					picked := u.session.Selection()
					picked.Series, picked.Horizon = (picked.Series+1)%24, picked.Horizon%4+1
					u.session.Select(picked)
				})
			})
		}
	}
}

func BenchmarkClickToScreen(b *testing.B) {
	u := quarterly(b)
	u.timed(b, func(i int) { u.show(i % len(u.screens)) })
}

func BenchmarkSliderToChart(b *testing.B) {
	u := quarterly(b)
	u.menu("What if")
	slider := uitest.Find[*widgets.Slider](u.window.Content())[0]
	u.timed(b, func(i int) {
		slider.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(float32(10+7*i%200), 5)}})
	})
}

// BenchmarkCancelToStop runs from Cancel, in the midst of a long backtest, until its last worker has ended.
func BenchmarkCancelToStop(b *testing.B) {
	u := quarterly(b)
	u.keeper.Close(func() {}) // or the wait would include the disk, for the copy that is kept against a crash
	u.wait()
	var worst, total time.Duration
	for i := 0; b.Loop(); i++ {
		u.session.Edit("", func(spec *analysis.Spec) {
			spec.Simulation = analysis.SimulationSpec{Paths: 20000, Seed: strconv.Itoa(i + 2)}
		})
		u.queue.Until(u.session, func() bool { return u.session.Status().Share > 0 })
		if !u.session.Status().Busy() {
			b.Fatal("the run ended before it could be cancelled")
		}
		start := time.Now()
		u.session.Cancel()
		u.wait()
		worst, total = max(worst, time.Since(start)), total+time.Since(start)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(total.Seconds()*1000/float64(b.N), "ms/op")
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
}
