// Package charts draws plain numbers on gonum/plot canvases, in one theme, as images, PNG, SVG and PDF.
//
// A chart is data only: it is never changed by drawing, so several goroutines may draw the same one.
// Anywhere in a chart, NaN or an infinite value means "nothing here" and leaves a gap.
package charts

import (
	"time"

	"downside/models/panel"
)

// Chart is one of XY, Ranked, Stacked, Heat, Contour, Ridge and Grid, each as a value.
type Chart interface {
	paint(p *painter, area box) reader
	// keys are the entries of its legend.
	keys(p *painter) []key
}

// Axis says what the numbers along one direction are.
type Axis struct {
	// Label names the quantity and its unit.
	Label string
	// Dates, when it is a dated frequency, says that the values are days as given by Day.
	Dates panel.Frequency
	// Categories names the values 0, 1, 2, ….
	Categories []string
	// Percent shows 0.05 as 5%.
	Percent bool
	// Whole keeps the ticks on whole numbers.
	Whole bool
	// Log spaces the values by their logarithm.
	Log bool
	// Zero makes the range include zero.
	Zero bool
	// Min and Max fix the range when they differ.
	Min, Max float64
}

// Dated reports whether the axis holds dates.
func (a Axis) Dated() bool { return a.Dates != "" && a.Dates != panel.Undated }

const secondsPerDay = 24 * 60 * 60

// Day is a date's place on an axis: days since 1970-01-01.
func Day(date time.Time) float64 { return float64(date.Unix()) / secondsPerDay }

// Date undoes Day.
func Date(day float64) time.Time { return time.Unix(int64(day*secondsPerDay), 0).UTC() }

// Reading is what lies under the pointer.
type Reading struct {
	// X and Y locate the nearest datum, in points from the top left.
	X, Y float64
	// Title is its date or name, and Lines its values.
	Title string
	Lines []string
}

// reader finds the datum nearest to a point.
type reader func(x, y float64) (Reading, bool)
