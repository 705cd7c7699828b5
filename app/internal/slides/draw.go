package slides

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg/draw"

	"downside/charts"
)

const (
	margin     = 44
	textWidth  = Width - 2*margin
	footerTop  = Height - 26
	chartScale = 1.25
)

var (
	subjectFace = face{size: 15, colour: charts.Grey}
	captionFace = face{size: 12, colour: charts.Grey}
	footerFace  = face{size: 10, colour: charts.Grey}
)

// ReadOut tells what a drawn slide's chart has at a place.
type ReadOut struct {
	chart charts.ReadOut
	area  box
}

// At reads the datum nearest to a place on the page, in points from its top left.
func (r ReadOut) At(x, y float64) (charts.Reading, bool) {
	if x < r.area.left || x > r.area.right || y < r.area.top || y > r.area.bottom {
		return charts.Reading{}, false
	}
	reading, ok := r.chart.At(x-r.area.left, y-r.area.top)
	reading.X, reading.Y = reading.X+r.area.left, reading.Y+r.area.top
	return reading, ok
}

// Draw fills a canvas of Width by Height points.
func (s Slide) Draw(canvas draw.Canvas, dark bool) ReadOut {
	page := sheet{canvas, dark}
	page.fill(box{0, 0, Width, Height}, charts.Paper)
	if s.cover {
		s.drawCover(page)
		return ReadOut{}
	}
	var readOut ReadOut
	f := s.frame()
	// The body goes first, because a chart paints its own background.
	switch {
	case s.Chart != nil:
		// A chart has a margin of its own.
		readOut.area = box{f.body.left - 12, f.body.top - 8, f.body.right + 12, f.body.bottom + 4}
		readOut.chart = charts.Draw(draw.Canvas{Canvas: canvas.Canvas, Rectangle: page.rectangle(readOut.area)},
			s.Chart, charts.Style{Dark: dark, Scale: chartScale})
	case s.Table != nil:
		drawTable(page, f.body, s.Table, s.Notes)
	default:
		drawPoints(page, f.body, s.Notes, largestPoints(s.Notes, f.body))
	}
	page.fill(box{0, headlineTop + 4, 10, headlineTop + f.headlineFace.height(len(f.headline)) - 4}, charts.Red)
	below := page.write(f.headline, margin, headlineTop, f.headlineFace)
	page.write(f.subject, margin, below+4, subjectFace)
	page.write(f.caption, margin, f.body.bottom+4, captionFace)
	page.write(footerFace.clip(s.Footer, textWidth-80, 1), margin, footerTop, footerFace)
	page.writeFlushRight([]string{fmt.Sprintf("%d / %d", s.Number, s.Count)}, Width-margin, footerTop, footerFace)
	return readOut
}

const headlineTop = 26

// frame is the words around a slide's body, and the room that they leave it.
type frame struct {
	headline, subject, caption []string
	headlineFace               face
	body                       box
}

func (s Slide) frame() frame {
	headline := cmp.Or(s.Headline, s.Title)
	f := frame{headlineFace: face{27, true, charts.Ink}.shrink(headline, textWidth, 2, 21)}
	f.headline = f.headlineFace.clip(headline, f.headlineFace.balanced(headline, textWidth), 6)
	f.subject = subjectFace.clip(cmp.Or(s.Subject, s.Title), textWidth, 2)
	caption := s.Caption
	if s.Chart != nil {
		caption = strings.TrimSpace(caption + " " + strings.Join(s.Notes, " "))
	}
	f.caption = captionFace.clip(caption, textWidth, 4)
	top := headlineTop + f.headlineFace.height(len(f.headline)) + subjectFace.height(len(f.subject)) + 16
	f.body = box{margin, math.Round(top), Width - margin, math.Round(footerTop - 10 - captionFace.height(len(f.caption)))}
	return f
}

func (s Slide) drawCover(page sheet) {
	const left, width = 2 * margin, Width - 4*margin
	title := face{52, true, charts.Ink}.shrink(s.Headline, width, 2, 32)
	lines := title.clip(s.Headline, width, 5)
	drawMotif(page)
	top := page.write(lines, left, 175-title.height(len(lines))/2, title) + 14
	for i, note := range s.Notes {
		f := face{size: 24, colour: charts.Ink}
		if i > 0 {
			f = face{size: 18, colour: charts.Grey}
		}
		top = page.write(f.clip(note, width, 1), left, top, f) + 6
	}
}

// drawMotif sets the icon's skewed density, with its lower tail marked, along the foot of the cover.
func drawMotif(page sheet) {
	const bars, step = 48, Width / 48.0
	for i := range bars {
		z := (float64(i) - 41) / 17
		tall := 110 * math.Exp(-z*z/2) * math.Erfc(2.6*z/math.Sqrt2)
		colour := charts.Blue
		if i < 13 {
			colour = charts.Red
		}
		page.fill(box{step*float64(i) + 2, Height - 4 - tall, step*float64(i+1) - 2, Height}, colour)
	}
}
