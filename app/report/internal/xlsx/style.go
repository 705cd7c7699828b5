package xlsx

import "github.com/xuri/excelize/v2"

// Role is the part that a cell plays on its sheet.
type Role int8

// The roles.
const (
	// Body is a cell of a table, and Prose a sentence outside one.
	Body Role = iota
	Prose
	Title
	Heading
	Note
	Header
	// Group heads several columns, above their own headers.
	Group
	Code
	// Plain is Body without the rule below it, for long runs of numbers.
	Plain
)

// Tone is a judgement shown in colour.
type Tone int8

// The tones.
const (
	Neutral Tone = iota
	Good
	Bad
	Muted
)

// Style is the look of a cell.
type Style struct {
	// Format is a number format.
	Format            string
	Role              Role
	Tone              Tone
	Bold, Wrap, Right bool

	// Button leaves room below the text for a filter's button, which would hide its end.
	Button bool

	// literal marks text that would be taken for a formula if it were typed.
	literal bool
}

const (
	ink      = "1C2430"
	grey     = "66707E"
	pale     = "E3E7EC"
	navy     = "17406B"
	blue     = "0B62A4"
	white    = "FFFFFF"
	typeface = "Calibri"
	bodySize = 10
)

var tones = [...]struct{ text, fill string }{
	Neutral: {},
	Good:    {"00624A", "DDF2EB"},
	Bad:     {"A33A06", "FBE3D6"},
	Muted:   {"8A93A0", ""},
}

func (s Style) font() *excelize.Font {
	font := excelize.Font{Family: typeface, Size: s.size(), Color: ink, Bold: s.bold()}
	switch s.Role {
	case Title, Heading, Group:
		font.Color = navy
	case Note:
		font.Color = grey
	case Header:
		font.Color = white
	case Code:
		font.Family = "Consolas"
	}
	if s.Tone != Neutral {
		font.Color = tones[s.Tone].text
	}
	return &font
}

func (s Style) size() float64 {
	switch s.Role {
	case Title:
		return 18
	case Heading:
		return 13
	case Prose:
		return 11
	case Header, Note:
		return 9
	default:
		return bodySize
	}
}

func (s Style) bold() bool {
	return s.Bold || s.Role == Title || s.Role == Heading || s.Role == Header || s.Role == Group
}

func solid(colour string) excelize.Fill {
	if colour == "" {
		return excelize.Fill{}
	}
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func rule(side, colour string) excelize.Border {
	return excelize.Border{Type: side, Color: colour, Style: 1}
}

func (s Style) definition() *excelize.Style {
	style := excelize.Style{
		Font:      s.font(),
		Fill:      solid(tones[s.Tone].fill),
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: s.Wrap},
	}
	if s.Right {
		style.Alignment.Horizontal = "right"
	}
	switch s.Role {
	case Body:
		style.Border = []excelize.Border{rule("bottom", pale)}
		if !s.Right {
			// Keeps words clear of a number on their left.
			style.Alignment.Indent = 1
		}
	case Header:
		style.Fill = solid(navy)
		if !s.Right {
			style.Alignment.Indent = 1
		}
	case Group:
		style.Fill = solid("DCE7F2")
		style.Border = []excelize.Border{rule("left", white)}
		style.Alignment.Indent = 1
	case Code:
		style.Alignment.Vertical = "top"
	case Heading:
		style.Border = []excelize.Border{rule("bottom", blue)}
		style.Alignment.Vertical = "bottom"
	}
	if s.Button {
		style.Alignment.Vertical = "top"
	}
	const textFormat = 49
	if s.literal {
		style.NumFmt = textFormat
	} else if s.Format != "" {
		style.CustomNumFmt = &s.Format
	}
	return &style
}
