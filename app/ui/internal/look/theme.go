// Package look holds the window's colours, sizes and icons.
package look

import (
	"image/color"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"downside/charts"
)

// The colours that the window's own widgets use, beside Fyne's.
const (
	Page        fyne.ThemeColorName = "page"
	Surface     fyne.ThemeColorName = "surface"
	Stripe      fyne.ThemeColorName = "stripe"
	Border      fyne.ThemeColorName = "border"
	Muted       fyne.ThemeColorName = "muted"
	AccentWash  fyne.ThemeColorName = "accentWash"
	WarningWash fyne.ThemeColorName = "warningWash"
	FailureWash fyne.ThemeColorName = "failureWash"
	GoodWash    fyne.ThemeColorName = "goodWash"
	Rail        fyne.ThemeColorName = "rail"
	RailCurrent fyne.ThemeColorName = "railCurrent"
	RailInk     fyne.ThemeColorName = "railInk"
	RailMuted   fyne.ThemeColorName = "railMuted"
	Veil        fyne.ThemeColorName = "veil"
	Backdrop    fyne.ThemeColorName = "backdrop"
	Clear       fyne.ThemeColorName = "clear"

	Ink     = theme.ColorNameForeground
	Accent  = theme.ColorNamePrimary
	Warning = theme.ColorNameWarning
	Failure = theme.ColorNameError
	Good    = theme.ColorNameSuccess
)

// palette gives each colour in light and in dark, as 0xRRGGBBAA.
var palette = map[fyne.ThemeColorName][2]uint32{
	Page:        {0xF2F4F8FF, 0x12161DFF},
	Stripe:      {0xF7F9FBFF, 0x1F2631FF},
	Border:      {0xDCE1E9FF, 0x2E3745FF},
	Muted:       {0x5C687AFF, 0x9AA6B7FF},
	AccentWash:  {0xE4EEF9FF, 0x1F344CFF},
	WarningWash: {0xFDF3DDFF, 0x392F1AFF},
	FailureWash: {0xFCE9E6FF, 0x3E2323FF},
	GoodWash:    {0xE3F4ECFF, 0x1A352DFF},
	Rail:        {0x14263FFF, 0x0B0F15FF},
	RailCurrent: {0x274469FF, 0x1F344CFF},
	RailInk:     {0xFFFFFFFF, 0xFFFFFFFF},
	RailMuted:   {0xA5B6CDFF, 0x9AA6B7FF},
	Veil:        {0xFFFFFF80, 0x1B212B80},
	Backdrop:    {0x14263F70, 0x000000A0},
	Clear:       {0, 0},

	Ink:     {0x1B2433FF, 0xE6EAF0FF},
	Accent:  {0x1F5FA8FF, 0x6CB0F5FF},
	Warning: {0x8F5B00FF, 0xF0BC5AFF},
	Failure: {0xB5321FFF, 0xF58D7FFF},
	Good:    {0x12704CFF, 0x66CFA3FF},

	theme.ColorNameBackground:          {0xF2F4F8FF, 0x12161DFF},
	theme.ColorNameButton:              {0xE9EDF3FF, 0x2A3341FF},
	theme.ColorNameDisabled:            {0x98A2B1FF, 0x677385FF},
	theme.ColorNameDisabledButton:      {0xF2F4F8FF, 0x1F2631FF},
	theme.ColorNameFocus:               {0x1F5FA833, 0x6CB0F540},
	theme.ColorNameForegroundOnPrimary: {0xFFFFFFFF, 0x0B1522FF},
	theme.ColorNameHeaderBackground:    {0xF7F9FBFF, 0x1F2631FF},
	theme.ColorNameHover:               {0x14263F10, 0xFFFFFF12},
	theme.ColorNameHyperlink:           {0x1F5FA8FF, 0x6CB0F5FF},
	theme.ColorNameInputBackground:     {0xFFFFFFFF, 0x151A22FF},
	theme.ColorNameInputBorder:         {0xC3CBD8FF, 0x414C5EFF},
	theme.ColorNameMenuBackground:      {0xFFFFFFFF, 0x232A36FF},
	theme.ColorNameOverlayBackground:   {0xFFFFFFFF, 0x232A36FF},
	theme.ColorNamePlaceHolder:         {0x768294FF, 0x8390A2FF},
	theme.ColorNamePressed:             {0x14263F22, 0xFFFFFF26},
	theme.ColorNameScrollBar:           {0x5C687A80, 0x9AA6B780},
	theme.ColorNameScrollBarBackground: {0, 0},
	theme.ColorNameSelection:           {0x1F5FA833, 0x6CB0F540},
	theme.ColorNameSeparator:           {0xDCE1E9FF, 0x2E3745FF},
	theme.ColorNameShadow:              {0x14263F1C, 0x00000050},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:            14,
	theme.SizeNameCaptionText:     12,
	theme.SizeNameSubHeadingText:  15,
	theme.SizeNameHeadingText:     19,
	theme.SizeNameInlineIcon:      18,
	theme.SizeNameInnerPadding:    8,
	theme.SizeNamePadding:         3,
	theme.SizeNameInputRadius:     6,
	theme.SizeNameSelectionRadius: 5,
	theme.SizeNameScrollBar:       10,
	theme.SizeNameScrollBarSmall:  4,
}

// Mode chooses between light and dark.
type Mode string

// The modes, spelled as in the preferences file.
const (
	System    Mode = "system"
	LightMode Mode = "light"
	DarkMode  Mode = "dark"
)

// Theme is the window's theme in a mode.
func Theme(mode Mode) fyne.Theme { return styled{theme.DefaultTheme(), mode} }

type styled struct {
	fyne.Theme
	mode Mode
}

func (s styled) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	shade, forced := 0, theme.VariantLight
	if s.mode == DarkMode || (s.mode == System && variant == theme.VariantDark) {
		shade, forced = 1, theme.VariantDark
	}
	if name == Surface {
		return charts.Paper.RGB(shade == 1) // so that a chart has no visible edge on its card
	}
	pair, ok := palette[name]
	if !ok {
		return s.Theme.Color(name, forced)
	}
	c := pair[shade]
	plain := color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
	if name == Ink {
		// Fyne 2.7 takes the alpha of a menu's shortcuts from the low byte of 0.95 times this one. Fully opaque
		// gives 20%, which cannot be read; this looks the same and gives 70%.
		return color.RGBA64{R: 0x101 * uint16(plain.R), G: 0x101 * uint16(plain.G), B: 0x101 * uint16(plain.B), A: 0xFF77}
	}
	return plain
}

// The charts' typeface serves the window too. Fyne's own has no minus sign, and would borrow one from the system if it could.
var (
	regular = fyne.NewStaticResource("LiberationSans-Regular.ttf", liberationsansregular.TTF)
	bold    = fyne.NewStaticResource("LiberationSans-Bold.ttf", liberationsansbold.TTF)
)

func (s styled) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace || style.Symbol || style.Italic:
		return s.Theme.Font(style)
	case style.Bold:
		return bold
	default:
		return regular
	}
}

func (s styled) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return s.Theme.Size(name)
}

// Colour looks a colour up in the current theme.
func Colour(name fyne.ThemeColorName) color.Color { return theme.Color(name) }

// Dark reports whether the window is dark now.
func Dark() bool {
	red, _, _, _ := Colour(Surface).RGBA()
	return red < 0x8000
}
