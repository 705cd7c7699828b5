package charts

import "image/color"

// Colour is a place in the theme's palette, which has a light and a dark form.
type Colour int

// The palette follows Okabe and Ito (2008), whose hues stay apart under the common kinds of colour blindness.
const (
	// Auto takes the next hue for a layer of data, and grey for a rule or a shade.
	Auto Colour = iota
	Blue
	Orange
	Green
	Purple
	Sky
	// Red is kept for risk: thresholds, tails and hits.
	Red
	Olive
	// Ink is the colour of text, Grey that of lesser text, Mist that of data in the background,
	// Pale that of grid lines and Paper that of the page.
	Ink
	Grey
	Mist
	Pale
	Paper
)

// Nth is the hue of the n-th of several like layers, from 0.
func Nth(n int) Colour { return Blue + Colour(max(n, 0))%(Olive-Blue+1) }

// RGB is the colour on a light or a dark page.
func (c Colour) RGB(dark bool) color.NRGBA {
	if c < Blue || c > Paper {
		c = Blue
	}
	hex := [...][2]uint32{
		Blue:   {0x1f5fa8, 0x5ba3f5},
		Orange: {0xe69f00, 0xf2b53c},
		Green:  {0x009e73, 0x1fb88a},
		Purple: {0xcc79a7, 0xc9679f},
		Sky:    {0x56b4e9, 0xbfe6f7},
		Red:    {0xcc4a0a, 0xf26a35},
		Olive:  {0x4a3b10, 0xf5f0a8},
		Ink:    {0x1b2433, 0xe6eaf0},
		Grey:   {0x66707e, 0x9ba4b1},
		Mist:   {0xbcc6d3, 0x556173},
		Pale:   {0xe3e7ec, 0x323a47},
		Paper:  {0xffffff, 0x1b212b},
	}[c]
	if dark {
		hex[0] = hex[1]
	}
	return color.NRGBA{R: uint8(hex[0] >> 16), G: uint8(hex[0] >> 8), B: uint8(hex[0]), A: 0xff}
}
