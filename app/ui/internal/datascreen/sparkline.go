package datascreen

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/vector"

	"downside/app/ui/internal/look"
)

// sparkline draws a series on the calendar of the whole source, in colour over the rows that are analysed.
type sparkline struct {
	widget.BaseWidget
	values      []float64
	first, last int
	inUse       bool
}

func newSparkline() *sparkline {
	s := &sparkline{}
	s.ExtendBaseWidget(s)
	return s
}

func (s *sparkline) set(values []float64, first, last int, inUse bool) {
	s.values, s.first, s.last, s.inUse = values, first, last, inUse
	s.Refresh()
}

// CreateRenderer is for Fyne.
func (s *sparkline) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(canvas.NewRaster(s.draw))
}

func (s *sparkline) draw(width, height int) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range s.values {
		if drawable(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	if width == 0 || height == 0 || low > high {
		return picture
	}
	if low == high {
		low, high = low-1, high+1
	}
	pen := max(1, float64(height)/26)
	at := func(row int) (x, y float64) {
		return pen + (float64(width)-2*pen)*float64(row)/float64(max(1, len(s.values)-1)),
			pen + (float64(height)-2*pen)*(high-s.values[row])/(high-low)
	}
	stroke := func(first, last int, colour color.Color) {
		path := vector.NewRasterizer(width, height)
		for row := max(first, 0) + 1; row <= min(last, len(s.values)-1); row++ {
			if drawable(s.values[row-1]) && drawable(s.values[row]) {
				x0, y0 := at(row - 1)
				x1, y1 := at(row)
				segment(path, x0, y0, x1, y1, pen)
			}
		}
		path.Draw(picture, picture.Bounds(), image.NewUniform(colour), image.Point{})
	}
	faint := look.Colour(theme.ColorNameDisabled)
	if !s.inUse {
		stroke(0, len(s.values), faint)
		return picture
	}
	stroke(0, s.first, faint)
	stroke(s.last, len(s.values), faint)
	stroke(s.first, s.last, look.Colour(look.Accent))
	return picture
}

// drawable leaves out what is missing, and what a transform of unsuitable values has made absurd.
func drawable(x float64) bool { return math.Abs(x) < 1e300 }

func segment(path *vector.Rasterizer, x0, y0, x1, y1, width float64) {
	scale := width / 2 / math.Hypot(x1-x0, y1-y0)
	dx, dy := (y1-y0)*scale, (x0-x1)*scale
	if math.IsNaN(dx + dy) {
		return
	}
	path.MoveTo(float32(x0+dx), float32(y0+dy))
	path.LineTo(float32(x1+dx), float32(y1+dy))
	path.LineTo(float32(x1-dx), float32(y1-dy))
	path.LineTo(float32(x0-dx), float32(y0-dy))
	path.ClosePath()
}
