package look

import (
	"image/color"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// luminance is the relative luminance of WCAG 2.
func luminance(c color.Color) float64 {
	linear := func(channel uint32) float64 {
		x := float64(channel) / 0xffff
		if x <= 0.04045 {
			return x / 12.92
		}
		return math.Pow((x+0.055)/1.055, 2.4)
	}
	r, g, b, _ := c.RGBA()
	return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b)
}

func TestTextMeetsTheContrastOfWCAGLevelAA(t *testing.T) {
	pairs := map[fyne.ThemeColorName][]fyne.ThemeColorName{
		Surface: {Ink, Muted, Accent, Warning, Failure, Good}, Stripe: {Ink, Muted, Failure, Good}, Page: {Ink, Muted},
		AccentWash: {Ink, Muted, Accent, Failure, Good}, WarningWash: {Ink, Accent}, FailureWash: {Ink, Accent},
		Rail: {RailMuted}, RailCurrent: {RailInk}, Accent: {theme.ColorNameForegroundOnPrimary},
	}
	for _, mode := range []Mode{LightMode, DarkMode} {
		for ground, inks := range pairs {
			for _, ink := range inks {
				a, b := luminance(Theme(mode).Color(ground, 0))+0.05, luminance(Theme(mode).Color(ink, 0))+0.05
				if contrast := max(a, b) / min(a, b); contrast < 4.5 {
					t.Errorf("%s: %s on %s has contrast %.1f", mode, ink, ground, contrast)
				}
			}
		}
	}
}
