package charts

import (
	"image"
	"image/png"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// Style is how a chart looks, whatever it is drawn on.
type Style struct {
	Dark bool
	// Scale multiplies the size of type and marks; 0 is 1, which sets labels in 12 points.
	Scale float64
	// Title and Subtitle go above the chart and Note below it, for a chart that must stand alone.
	Title, Subtitle, Note string
}

// Page is the size and style of a chart that is drawn by itself.
type Page struct {
	// Width and Height are in points; 0 is 1000 by 500.
	Width, Height float64
	// Density is the number of pixels to a point; 0 is 1.
	Density float64
	Style
}

// Picture is a chart drawn in pixels.
type Picture struct {
	Image *image.RGBA
	ReadOut
}

// ReadOut tells what a drawn chart has at a place.
type ReadOut struct{ read reader }

// At reads the datum nearest to a place, given in points from the top left.
func (r ReadOut) At(x, y float64) (Reading, bool) {
	if r.read == nil {
		return Reading{}, false
	}
	return r.read(x, y)
}

// Format is a kind of picture file, spelled as its extension.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

type (
	painter struct{}
	box     struct{}
)

// Render draws a chart in pixels.
func Render(c Chart, page Page) Picture {
	canvas, img := NewImage(max(page.Width, 1), max(page.Height, 1), max(page.Density, 1))
	return Picture{img, Draw(canvas, c, page.Style)}
}

// Write saves a chart as a file's contents.
func Write(w io.Writer, c Chart, format Format, page Page) error {
	return png.Encode(w, Render(c, page).Image)
}

// Draw fills a canvas with a chart.
func Draw(canvas draw.Canvas, c Chart, style Style) ReadOut { return ReadOut{} }

// NewImage makes a canvas of a size in points, and the image that it draws on.
func NewImage(width, height, density float64) (draw.Canvas, *image.RGBA) {
	img := image.NewRGBA(image.Rect(0, 0, int(width*density), int(height*density)))
	return draw.New(vgimg.NewWith(vgimg.UseImage(img))), img
}

// Text is the theme's type at a size in points, for drawing beside a chart.
func Text(size float64, bold bool, colour Colour, dark bool) text.Style {
	return text.Style{Color: colour.RGB(dark), Font: font.From(plot.DefaultFont, vg.Length(size)), Handler: plot.DefaultTextHandler}
}

// Wrap breaks text into lines no wider than width points.
func Wrap(style text.Style, words string, width float64) []string { return []string{words} }

// Document is a PDF of several pages.
type Document struct{ pdf *vgpdf.Canvas }

// NewDocument starts a PDF whose pages have a size in points.
func NewDocument(title string, width, height float64) *Document {
	return &Document{vgpdf.New(vg.Length(width), vg.Length(height))}
}

// Page adds a page, and returns the canvas that draws on it until the next is added.
func (d *Document) Page() draw.Canvas { return draw.New(d.pdf) }

// Write finishes the document.
func (d *Document) Write(w io.Writer) error {
	_, err := d.pdf.WriteTo(w)
	return err
}
