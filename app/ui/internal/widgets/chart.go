package widgets

import (
	"image"
	"io"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"downside/app/internal/safefile"
	"downside/app/ui/internal/look"
	"downside/charts"
)

// Env is what charts and tables need of the window around them.
type Env interface {
	// Go does work in the background, and then calls what it returns on the window's thread.
	Go(work func() (then func(), err error))
	// SaveAs asks where to save a file of the kind that fileName suggests, and calls write in the background.
	SaveAs(title, fileName string, write func(path string) error)
	// Say confirms something briefly.
	Say(text string)
}

// Chart shows a chart at the screen's density, and reads out the datum under the pointer. It draws in the
// background, and keeps the last picture up until the next is ready.
type Chart struct {
	widget.BaseWidget
	// Name is the stem of a saved file, and Titles make that file stand alone.
	Name   string
	Titles charts.Style

	env     Env
	chart   charts.Chart
	edition int
	picture charts.Picture
	// started is what was last sent to be drawn.
	started sheet
	busy    bool
	raster  *canvas.Raster
	marker  *canvas.Circle
}

type sheet struct {
	edition int
	page    charts.Page
}

// NewChart makes an empty Chart.
func NewChart(env Env) *Chart {
	c := &Chart{env: env, Name: "chart", marker: &canvas.Circle{StrokeWidth: 2, Hidden: true}}
	c.raster = canvas.NewRaster(func(int, int) image.Image {
		// A move to a screen of another density is announced by nothing but this call.
		c.draw()
		if c.picture.Image == nil {
			return image.Transparent
		}
		return c.picture.Image
	})
	c.ExtendBaseWidget(c)
	return c
}

// SetChart changes the chart; nil clears it.
func (c *Chart) SetChart(chart charts.Chart) {
	c.chart = chart
	c.edition++
	if chart == nil {
		c.show(charts.Picture{})
	}
	c.draw()
}

// Swap is SetChart together with a change of layout, which may resize the chart. It draws once, after both.
func (c *Chart) Swap(chart charts.Chart, arrange func()) {
	c.chart = nil
	arrange()
	c.SetChart(chart)
}

// page is the size, density and style that the chart needs now.
func (c *Chart) page() charts.Page {
	density := 1.0
	if on := canvasOf(c); on != nil {
		pixels, _ := on.PixelCoordinateForPosition(fyne.NewPos(1000, 0))
		density = float64(pixels) / 1000
	}
	size := c.Size()
	return charts.Page{Width: float64(size.Width), Height: float64(size.Height), Density: density, Style: charts.Style{Dark: look.Dark()}}
}

// Picture is the image on show, or nil.
func (c *Chart) Picture() *image.RGBA { return c.picture.Image }

func (c *Chart) draw() {
	if c.chart == nil || c.busy {
		return
	}
	wanted, chart := sheet{c.edition, c.page()}, c.chart
	if wanted == c.started || wanted.page.Width < 40 || wanted.page.Height < 20 {
		return
	}
	c.started, c.busy = wanted, true
	var picture charts.Picture
	Attempt(c.env, func() error {
		picture = charts.Render(chart, wanted.page)
		return nil
	}, func(err error) {
		c.busy = false
		// While a slider moves, a picture that is one step behind is better than none.
		if c.chart != nil {
			c.show(picture)
		}
		if err != nil {
			c.env.Say(Sentence(err.Error()))
		}
		c.draw()
	})
}

func (c *Chart) show(picture charts.Picture) {
	c.picture, c.marker.Hidden = picture, true
	c.raster.Refresh()
	canvas.Refresh(c)
}

// CreateRenderer is for Fyne.
func (c *Chart) CreateRenderer() fyne.WidgetRenderer {
	return draw(c, []fyne.CanvasObject{c.raster, c.marker}, func() fyne.Size { return fyne.NewSize(60, 30) }, func(size fyne.Size) {
		c.raster.Resize(size)
		c.draw()
	})
}

// MouseIn is for Fyne.
func (c *Chart) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

// MouseMoved reads out the datum under the pointer.
func (c *Chart) MouseMoved(e *desktop.MouseEvent) {
	reading, ok := c.picture.At(float64(e.Position.X), float64(e.Position.Y))
	if !ok {
		c.MouseOut()
		return
	}
	c.marker.StrokeColor, c.marker.Hidden = look.Colour(look.Ink), false
	Place(c.marker, float32(reading.X)-5, float32(reading.Y)-5, 10, 10)
	c.marker.Refresh()
	ShowTip(c, strings.TrimSpace(reading.Title+"\n"+strings.Join(reading.Lines, "\n")), e.AbsolutePosition)
}

// MouseOut is for Fyne.
func (c *Chart) MouseOut() {
	c.marker.Hide()
	HideTip(c)
}

// TappedSecondary offers to save the chart.
func (c *Chart) TappedSecondary(e *fyne.PointEvent) { c.offer(nil, e.AbsolutePosition) }

// OfferSave drops the kinds of file down from a control.
func (c *Chart) OfferSave(from fyne.CanvasObject) { c.offer(from, fyne.Position{}) }

func (c *Chart) offer(from fyne.CanvasObject, at fyne.Position) {
	if c.chart == nil {
		return
	}
	if from != nil {
		at = fyne.CurrentApp().Driver().AbsolutePositionForObject(from).AddXY(0, from.Size().Height)
	}
	save := func(label string, format charts.Format) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() { c.Save(format) })
	}
	menu := fyne.NewMenu("", save("Save as PNG…", charts.PNG), save("Save as SVG…", charts.SVG), save("Save as PDF…", charts.PDF))
	HideTip(c)
	widget.ShowPopUpMenuAtPosition(menu, canvasOf(c), at)
}

// Save asks where to save the chart, titled and on white, as a report wants it.
func (c *Chart) Save(format charts.Format) {
	chart, page := c.chart, charts.Page{Width: 1000, Height: 600, Density: 2, Style: c.Titles}
	if chart == nil {
		return
	}
	c.env.SaveAs("Save the chart", c.Name+"."+string(format), func(path string) error {
		for _, typed := range []charts.Format{charts.PNG, charts.SVG, charts.PDF} {
			if strings.EqualFold(filepath.Ext(path), "."+string(typed)) {
				format = typed
			}
		}
		return safefile.Write(path, func(w io.Writer) error { return charts.Write(w, chart, format, page) })
	})
}
