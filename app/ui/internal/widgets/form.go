package widgets

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"downside/app/analysis"
	"downside/app/ui/internal/glossary"
)

// Line is one option of a Form.
type Line struct {
	Option analysis.Option
	Value  analysis.Value
	Set    func(analysis.Value)
	// Assist opens an editor with a line for each series, and may be nil.
	Assist func()
}

// Form is a column of fields, with those that few users need folded away. It keeps the fields that stay
// from one Set to the next, so that the focus stays too.
type Form struct {
	// Content is what to show.
	Content *fyne.Container
	explain func(term string)
	subject string
	lines   []Line
	names   Names
	fields  map[string]*Field
	more    bool
}

// NewForm makes an empty Form.
func NewForm(explain func(term string)) *Form { return &Form{Content: Column(11), explain: explain} }

// Set shows options. subject names what they belong to.
func (f *Form) Set(subject string, lines []Line, names Names) {
	if subject = fmt.Sprint(subject, names); subject != f.subject {
		f.subject, f.fields = subject, map[string]*Field{}
	}
	f.lines, f.names = lines, names
	f.show()
}

func (f *Form) show() {
	var objects []fyne.CanvasObject
	folded := 0
	for _, line := range f.lines {
		if line.Option.Advanced && !line.Value.IsSet() {
			if folded++; !f.more {
				continue
			}
		}
		objects = append(objects, NewRule(), f.field(line))
	}
	if folded > 0 {
		objects = append(objects, Row(0, f.folder(folded)))
	}
	Fill(f.Content, objects...)
}

func (f *Form) field(line Line) *Field {
	field := f.fields[line.Option.Key]
	if field == nil || field.Option.Default != line.Option.Default {
		field = NewField(line.Option, line.Value, f.names, line.Set)
		if terms := glossary.In(line.Option.Label + ". " + line.Option.Help); len(terms) > 0 {
			field.label.Add(NewButton(terms[0].Name, theme.HelpIcon(), Link, func() { f.explain(terms[0].Name) }).iconOnly())
		}
		if line.Assist != nil {
			field.below.Add(Row(0, NewButton("Fill in by series…", nil, Link, line.Assist)))
		}
		f.fields[line.Option.Key] = field
	}
	field.set = line.Set
	field.SetValue(line.Value)
	return field
}

func (b *Button) iconOnly() *Button {
	b.Label, b.Tip, b.Colour = "", "Glossary: "+b.Label, theme.ColorNameDisabled
	return b
}

func (f *Form) folder(folded int) *Button {
	label, icon := fmt.Sprintf("More options (%d)", folded), theme.MenuDropDownIcon()
	if f.more {
		label, icon = "Fewer options", theme.MenuDropUpIcon()
	}
	button := NewButton(label, icon, Link, nil)
	button.OnTapped = func() {
		f.more = !f.more
		f.show()
		Rearrange(button)
	}
	return button
}
