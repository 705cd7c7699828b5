package widgets

import (
	"math"
	"sort"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"downside/app/ui/internal/look"
)

// Style is a size, weight and colour of text.
type Style struct {
	Size   float32
	Bold   bool
	Colour fyne.ThemeColorName
}

// The styles of text.
var (
	Title   = Style{18, true, look.Ink}
	Heading = Style{16, true, look.Ink}
	Strong  = Style{14, true, look.Ink}
	Body    = Style{14, false, look.Ink}
	Quiet   = Style{14, false, look.Muted}
	Caption = Style{12, false, look.Muted}
	Eyebrow = Style{11, true, look.Muted}
)

// In is the style in another colour.
func (s Style) In(colour fyne.ThemeColorName) Style {
	s.Colour = colour
	return s
}

func (s Style) width(text string) float32 {
	return float32(math.Ceil(float64(fyne.MeasureText(text, s.Size, fyne.TextStyle{Bold: s.Bold}).Width)))
}

func (s Style) line() float32 { return whole(s.Size*1.35 + 0.5) }

// prefix counts the letters that fit in a width when followed by a suffix.
func (s Style) prefix(letters []rune, suffix string, width float32) int {
	// No letter is narrower than a fifth of the size, which bounds the search in a very long name.
	most := min(len(letters), int(5*max(width, 0)/s.Size))
	return sort.Search(most, func(n int) bool { return s.width(string(letters[:n+1])+suffix) > width })
}

// fit shortens text to a width. It keeps the end of the text too, where long names tend to differ.
func (s Style) fit(text string, width float32) string {
	if s.width(text) <= width {
		return text
	}
	letters := []rune(text)
	suffix := "…" + string(letters[len(letters)-min(len(letters)/4, int(max(width, 0)/s.Size/2), 12):])
	return strings.TrimSpace(string(letters[:s.prefix(letters, suffix, width)])) + suffix
}

// wrap breaks text into lines. It adds up the widths of words, which Fyne remembers, so a resize measures nothing anew.
func (s Style) wrap(text string, width float32) []string {
	var lines []string
	measure := func(word string) float32 { return fyne.MeasureText(word, s.Size, fyne.TextStyle{Bold: s.Bold}).Width }
	space := measure("n n") - measure("nn")
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used := "", float32(0)
		for _, word := range words(paragraph) {
			if line != "" && used+space+measure(word) <= width+0.5 {
				line, used = line+" "+word, used+space+measure(word)
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for letters := []rune(word); len(letters) > 1 && measure(word) > width; word = string(letters) {
				n := max(1, s.prefix(letters, "", width))
				lines, letters = append(lines, string(letters[:n])), letters[n:]
			}
			line, used = word, measure(word)
		}
		lines = append(lines, line)
	}
	return lines
}

// words splits text where a line may break, which is not at a no-break space.
func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\t' || r == '\r' })
}

// wrapTo is wrap with at most so many lines, the last of them shortened.
func (s Style) wrapTo(text string, width float32, most int) []string {
	if most == 1 {
		return []string{s.fit(text, width)}
	}
	lines := s.wrap(text, width)
	if len(lines) > most {
		lines = append(lines[:most-1], s.fit(strings.Join(lines[most-1:], " "), width))
	}
	return lines
}

// write sets one line of text in a box, shortened to fit and centred vertically. It reports whether it was shortened.
func (s Style) write(t *canvas.Text, text string, x, y, width, height float32) bool {
	s.put(t, s.fit(text, width), x, y, width, height)
	return t.Text != text
}

func (s Style) put(t *canvas.Text, text string, x, y, width, height float32) {
	t.Text, t.TextSize, t.TextStyle.Bold, t.Color = text, s.Size, s.Bold, look.Colour(s.Colour)
	Place(t, x, y+whole((height-s.line())/2), width, s.line())
}

// Text is one line. When it does not fit it is shortened, and shown whole under the pointer.
type Text struct {
	widget.BaseWidget
	Text  string
	Style Style
	Align fyne.TextAlign
	cut   bool
}

// NewText makes a Text.
func NewText(text string, style Style) *Text {
	t := &Text{Text: text, Style: style}
	t.ExtendBaseWidget(t)
	return t
}

// SetText changes the text.
func (t *Text) SetText(text string) {
	if text != t.Text {
		t.Text = text
		t.Refresh()
	}
}

// CreateRenderer is for Fyne.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	line := &canvas.Text{}
	const widest = 320
	minSize := func() fyne.Size { return fyne.NewSize(min(widest, t.Style.width(t.Text)), t.Style.line()) }
	return draw(t, []fyne.CanvasObject{line}, minSize, func(size fyne.Size) {
		line.Alignment = t.Align
		t.cut = t.Style.write(line, t.Text, 0, 0, size.Width, size.Height)
	})
}

// MouseIn is for Fyne.
func (t *Text) MouseIn(e *desktop.MouseEvent) {
	if t.cut {
		ShowTip(t, t.Text, e.AbsolutePosition)
	}
}

// MouseMoved is for Fyne.
func (t *Text) MouseMoved(*desktop.MouseEvent) {}

// MouseOut is for Fyne.
func (t *Text) MouseOut() { HideTip(t) }

// Paragraph is text that wraps.
type Paragraph struct {
	widget.BaseWidget
	Text  string
	Style Style
	Align fyne.TextAlign
	// MaxLines cuts the text short, unless it is 0.
	MaxLines int
}

// NewParagraph makes a Paragraph. It is hidden while it is empty.
func NewParagraph(text string, style Style) *Paragraph {
	p := &Paragraph{Text: text, Style: style}
	p.Hidden = text == ""
	p.ExtendBaseWidget(p)
	return p
}

// SetText changes the text.
func (p *Paragraph) SetText(text string) {
	if text != p.Text {
		p.Text, p.Hidden = text, text == ""
		p.Refresh()
	}
}

func (p *Paragraph) lines(width float32) []string {
	if width < 3*p.Style.Size {
		return []string{""}
	}
	lines := p.Style.wrap(p.Text, width)
	if last := p.MaxLines - 1; last >= 0 && len(lines) > p.MaxLines {
		letters := []rune(lines[last])
		lines = append(lines[:last], string(letters[:p.Style.prefix(letters, "…", width)])+"…")
	}
	return lines
}

// Width is that of the text on one line.
func (p *Paragraph) Width() float32 { return p.Style.width(p.Text) }

// HeightFor is the height of the wrapped text.
func (p *Paragraph) HeightFor(width float32) float32 {
	return float32(len(p.lines(width))) * p.Style.line()
}

// CreateRenderer is for Fyne.
func (p *Paragraph) CreateRenderer() fyne.WidgetRenderer {
	d := &drawing{owner: p}
	d.minSize = func() fyne.Size { return fyne.NewSize(0, float32(max(1, len(d.objects)))*p.Style.line()) }
	d.arrange = func(size fyne.Size) {
		d.objects = nil
		for i, line := range p.lines(size.Width) {
			t := &canvas.Text{Alignment: p.Align}
			p.Style.put(t, line, 0, float32(i)*p.Style.line(), size.Width, p.Style.line())
			d.objects = append(d.objects, t)
		}
	}
	return d
}
