package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"downside/app/ui/internal/look"
)

// Slider sets a number on either side of zero, which it marks.
type Slider struct {
	focusable
	reach, step, value float64
	held               bool
	changed            func(value float64, final bool)
}

const thumbRadius = 8

// NewSlider makes a Slider from −reach to reach. changed is called throughout a drag, and as final at its end.
func NewSlider(reach, step float64, changed func(value float64, final bool)) *Slider {
	s := &Slider{reach: reach, step: step, changed: changed}
	s.extend(s)
	return s
}

// Held reports whether the slider is being dragged.
func (s *Slider) Held() bool { return s.held }

// SetValue moves the thumb without reporting it.
func (s *Slider) SetValue(value float64) {
	s.value = value
	s.Refresh()
}

// Nudge moves the thumb by some steps.
func (s *Slider) Nudge(steps int) { s.set(s.value+float64(steps)*s.step, true) }

func (s *Slider) set(value float64, final bool) {
	value = math.Round(min(max(value, -s.reach), s.reach)/s.step) * s.step
	if value != s.value || final {
		s.SetValue(value)
		s.changed(value, final)
	}
}

func (s *Slider) valueAt(x float32) float64 {
	half := s.Size().Width / 2
	return s.reach * float64((x-half)/max(half-thumbRadius, 1))
}

// Tapped is for Fyne.
func (s *Slider) Tapped(e *fyne.PointEvent) { s.set(s.valueAt(e.Position.X), true) }

// Dragged is for Fyne.
func (s *Slider) Dragged(e *fyne.DragEvent) {
	s.held = true
	s.set(s.valueAt(e.Position.X), false)
}

// DragEnd is for Fyne.
func (s *Slider) DragEnd() {
	s.held = false
	s.set(s.value, true)
}

// TypedKey is for Fyne.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	if steps, ok := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1}[e.Name]; ok {
		s.Nudge(steps)
	} else {
		passKey(s, e)
	}
}

// CreateRenderer is for Fyne.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	track, zero, run, thumb := &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Circle{}
	return draw(s, []fyne.CanvasObject{track, run, zero, thumb}, func() fyne.Size { return fyne.NewSize(80, 28) }, func(size fyne.Size) {
		half, y := size.Width/2, whole(size.Height/2)
		x := half + (half-thumbRadius)*float32(min(max(s.value/s.reach, -1), 1))
		paint(track, look.Border, "", 2)
		paint(run, look.Accent, "", 0)
		paint(zero, look.Muted, "", 0)
		Place(track, 0, y-2, size.Width, 4)
		Place(run, min(x, half), y-2, max(x-half, half-x), 4)
		Place(zero, half-1, y-6, 2, 12)
		thumb.FillColor, thumb.StrokeColor, thumb.StrokeWidth = look.Colour(look.Accent), look.Colour(theme.ColorNameForeground), 0
		if s.focused || s.hovered {
			thumb.StrokeWidth = 1.5
		}
		Place(thumb, x-thumbRadius, y-thumbRadius, 2*thumbRadius, 2*thumbRadius)
	})
}
