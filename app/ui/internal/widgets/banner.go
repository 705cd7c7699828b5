package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"downside/app/ui/internal/look"
)

// Severity is how much a message matters.
type Severity int

// The severities.
const (
	Info Severity = iota
	Warning
	Failure
)

// NewBanner is a message on a tinted strip, with the buttons that answer it.
func NewBanner(severity Severity, text string, buttons ...fyne.CanvasObject) *fyne.Container {
	wash := [...]fyne.ThemeColorName{look.AccentWash, look.WarningWash, look.FailureWash}[severity]
	colour := [...]fyne.ThemeColorName{look.Accent, look.Warning, look.Failure}[severity]
	icon := [...]fyne.Resource{theme.InfoIcon(), theme.WarningIcon(), theme.ErrorIcon()}[severity]
	message := NewParagraph(text, Body)
	message.MaxLines = 5
	parts := append([]fyne.CanvasObject{NewIcon(icon, colour, 18), Grow(Middle(message))}, buttons...)
	return Layers(NewPanel(wash, "", 6), Inset(12, 7, Row(10, parts...)))
}

// NewEmpty fills the place of something that is not there yet, and says how to get it.
func NewEmpty(title, text string, buttons ...fyne.CanvasObject) *fyne.Container {
	heading, body := NewParagraph(title, Heading), NewParagraph(text, Quiet)
	heading.Align, body.Align, body.MaxLines = fyne.TextAlignCenter, fyne.TextAlignCenter, 12
	actions := Row(0, Spring(), Row(8, buttons...), Spring())
	return Row(0, Spring(), Fixed(460, Middle(Column(10, heading, body, Inset(0, 4, actions)))), Spring())
}

// Progress is a slim progress bar.
type Progress struct {
	widget.BaseWidget
	share float32
}

// NewProgress makes a Progress.
func NewProgress() *Progress {
	p := &Progress{}
	p.ExtendBaseWidget(p)
	return p
}

// Set shows the share done, from 0 to 1.
func (p *Progress) Set(share float64) {
	p.share = float32(min(max(share, 0), 1))
	p.Refresh()
}

// CreateRenderer is for Fyne.
func (p *Progress) CreateRenderer() fyne.WidgetRenderer {
	track, bar := &canvas.Rectangle{}, &canvas.Rectangle{}
	return draw(p, []fyne.CanvasObject{track, bar}, func() fyne.Size { return fyne.NewSize(180, 6) }, func(size fyne.Size) {
		paint(track, look.Border, "", 3)
		paint(bar, look.Accent, "", 3)
		track.Resize(size)
		bar.Resize(fyne.NewSize(max(size.Height, size.Width*p.share), size.Height))
	})
}
