package present

import (
	"context"
	"image"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"downside/app/internal/exhibit"
	"downside/app/internal/slides"
	"downside/app/ui/internal/look"
	"downside/app/ui/internal/widgets"
	"downside/charts"
)

// stage shows one page as large as it fits, at the screen's density. It draws in the background, and keeps
// the last page up until the next is ready.
type stage struct {
	widget.BaseWidget
	onTapped func()

	env   widgets.Env
	deck  slides.Deck
	place int
	// edition counts the pages that were asked for. started is what was last sent to be drawn.
	edition      int
	started      order
	busy, closed bool
	shown        picture
	paper        *canvas.Rectangle
	raster       *canvas.Raster
}

type order struct {
	edition int
	density float64
	dark    bool
}

type picture struct {
	slide   slides.Slide
	image   *image.RGBA
	readOut slides.ReadOut
}

func newStage(env widgets.Env) *stage {
	s := &stage{env: env, paper: canvas.NewRectangle(charts.Paper.RGB(look.Dark()))}
	s.raster = canvas.NewRaster(func(int, int) image.Image {
		// Nothing else announces a move to a screen of another density.
		s.draw()
		if s.shown.image == nil {
			return image.Transparent
		}
		return s.shown.image
	})
	s.ExtendBaseWidget(s)
	return s
}

func (s *stage) set(deck slides.Deck, place int) {
	s.deck, s.place = deck, place
	s.edition++
	s.draw()
}

func (s *stage) close() { s.closed = true }

// zoom is the number of Fyne's units to a point of the page.
func (s *stage) zoom() float32 { return s.raster.Size().Width / slides.Width }

func (s *stage) draw() {
	on := fyne.CurrentApp().Driver().CanvasForObject(s)
	if on == nil || s.busy || s.closed || s.edition == 0 {
		return
	}
	pixels, _ := on.PixelCoordinateForPosition(fyne.NewPos(s.raster.Size().Width, 0))
	wanted := order{s.edition, float64(pixels) / slides.Width, look.Dark()}
	if wanted == s.started || pixels < 100 {
		return
	}
	s.started, s.busy = wanted, true
	deck, place := s.deck, s.place
	var made picture
	widgets.Attempt(s.env, func() error {
		slide, err := deck.Slide(context.Background(), place)
		if err == nil {
			made = render(slide, wanted)
		}
		return err
	}, func(err error) {
		if s.busy = false; s.closed {
			return
		}
		if err != nil {
			// The last page must not stay up, where it would pass for the one that was asked for.
			apology := exhibit.Exhibit{Headline: "This page could not be made.", Notes: []string{widgets.Sentence(err.Error())}}
			made = render(slides.Slide{Exhibit: apology, Number: place + 1, Count: len(deck.Pages)}, wanted)
		}
		s.shown, s.paper.FillColor = made, charts.Paper.RGB(wanted.dark)
		widgets.HideTip(s)
		s.paper.Refresh()
		s.raster.Refresh()
		s.draw()
	})
}

func render(slide slides.Slide, how order) picture {
	page, img := charts.NewImage(slides.Width, slides.Height, how.density)
	return picture{slide, img, slide.Draw(page, how.dark)}
}

func (s *stage) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.New(letterbox{s}, s.paper, s.raster))
}

func (s *stage) Tapped(*fyne.PointEvent)       { s.onTapped() }
func (s *stage) MouseIn(e *desktop.MouseEvent) {}
func (s *stage) MouseOut()                     { widgets.HideTip(s) }

// MouseMoved reads out the datum under the pointer.
func (s *stage) MouseMoved(e *desktop.MouseEvent) {
	at := e.Position.Subtract(s.raster.Position())
	reading, _ := s.shown.readOut.At(float64(at.X/s.zoom()), float64(at.Y/s.zoom()))
	widgets.ShowTip(s, strings.TrimSpace(reading.Title+"\n"+strings.Join(reading.Lines, "\n")), e.AbsolutePosition)
}

// letterbox centres the page, and keeps its shape.
type letterbox struct{ *stage }

func (letterbox) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(160, 90) }

func (l letterbox) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// Whole multiples of 16 by 9 keep the picture on the screen's pixels, and its type sharp.
	unit := float32(int(min(size.Width/16, size.Height/9)))
	l.paper.Resize(size)
	widgets.Place(l.raster, float32(int(size.Width-16*unit)/2), float32(int(size.Height-9*unit)/2), 16*unit, 9*unit)
	l.draw()
}
