package widgets

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"downside/app/ui/internal/look"
)

// Choice is a drop-down list that narrows as one types.
type Choice struct {
	focusable
	// Label is written small above the value; it may be "".
	Label string
	// Placeholder stands in when nothing is chosen.
	Placeholder string
	// Faint marks a choice that has no effect on what is on show. It still works.
	Faint bool

	items  []Item
	chosen int
	picked func(index int)
}

// NewChoice makes a Choice.
func NewChoice(label string, picked func(index int)) *Choice {
	c := &Choice{Label: label, picked: picked, chosen: -1}
	c.OnTapped = c.Open
	c.extend(c)
	return c
}

// SetOptions changes the options and the one chosen, without reporting it.
func (c *Choice) SetOptions(options []string, chosen int) { c.SetItems(Items(options...), chosen) }

// SetItems is SetOptions for grouped or described options.
func (c *Choice) SetItems(items []Item, chosen int) {
	if chosen != c.chosen || !slices.Equal(items, c.items) {
		c.items, c.chosen = items, chosen
		c.Refresh()
	}
}

// Value is the label of the option chosen, or else the placeholder.
func (c *Choice) Value() string {
	if c.chosen < 0 || c.chosen >= len(c.items) {
		return c.Placeholder
	}
	return c.items[c.chosen].Label
}

// Open drops the list down.
func (c *Choice) Open() {
	if len(c.items) > 0 && !c.Disabled() {
		ShowMenu(c, c.items, c.chosen, func(index int) {
			c.SetItems(c.items, index)
			c.picked(index)
		})
	}
}

// CreateRenderer is for Fyne.
func (c *Choice) CreateRenderer() fyne.WidgetRenderer {
	box, arrow, label, value := &canvas.Rectangle{}, newGlyph(), &canvas.Text{}, &canvas.Text{}
	minSize := func() fyne.Size {
		if c.Label != "" {
			return fyne.NewSize(90, 42)
		}
		return fyne.NewSize(120, 32)
	}
	return &drawing{c, []fyne.CanvasObject{box, arrow.Image, label, value}, minSize, func(size fyne.Size) {
		style, fill, edge := Body, theme.ColorNameInputBackground, theme.ColorNameInputBorder
		if c.Faint || c.Disabled() {
			style.Colour, fill, edge = theme.ColorNameDisabled, look.Stripe, look.Border
		}
		if (c.focused || c.hovered) && !c.Disabled() {
			edge = look.Accent
		}
		paint(box, fill, edge, 6)
		box.Resize(size)
		arrow.set(theme.MenuDropDownIcon(), style.Colour)
		Place(arrow.Image, size.Width-24, whole(size.Height/2)-9, 18, 18)
		var top float32
		if c.Label != "" {
			top = 14
		}
		Style{11, false, look.Muted}.write(label, c.Label, 10, 3, size.Width-32, 16)
		if c.Tip = ""; style.write(value, c.Value(), 10, top, size.Width-34, size.Height-top) {
			c.Tip = c.Value()
		}
	}}
}

// ShowMenu drops a list down from a control. Typing narrows it, the arrow keys move and Enter picks.
func ShowMenu(anchor fyne.CanvasObject, items []Item, current int, picked func(index int)) {
	c := canvasOf(anchor)
	if c == nil {
		return
	}
	var popup *Popup
	finder := NewFinder(items, current, func(index int) {
		popup.Close()
		picked(index)
	})
	width := max(anchor.Size().Width+4, 180)
	for _, item := range items[:min(len(items), mostMatches)] {
		width = max(width, min(Body.width(item.Label)+60, 520), min(Caption.width(item.Detail)+60, 520))
	}
	popup = showPopup(c, anchor, width, Inset(0, 3, finder))
	finder.OnMoved = func(int) { popup.Refresh() }
	c.Focus(finder.Search)
}

// mostMatches keeps a menu quick to open however many series there are; typing reaches the rest.
const mostMatches = 300

// Finder is a list with a search line above it.
type Finder struct {
	widget.BaseWidget
	Search *Entry
	List   *List
	// OnMoved gets the item that Enter would pick, whenever typing or an arrow key may have changed it.
	OnMoved func(index int)

	items   []Item
	matches []int
	content *fyne.Container
}

// NewFinder makes a Finder. picked gets an index into items.
func NewFinder(items []Item, current int, picked func(index int)) *Finder {
	f := &Finder{items: items, Search: NewEntry("", "Type to find", nil)}
	f.List = NewList(func(shown int) { picked(f.matches[shown]) })
	f.Search.OnChanged = func(string) { f.narrow(-1) }
	f.Search.OnKey = func(e *fyne.KeyEvent) bool {
		if isEnter(e) && f.List.Current() >= 0 {
			f.List.OnPicked(f.List.Current())
		}
		stepped := f.List.Step(e)
		if stepped {
			f.moved()
		}
		return stepped || isEnter(e)
	}
	f.content = Column(0, Inset(6, 3, f.Search), Grow(f.List))
	f.ExtendBaseWidget(f)
	f.narrow(current)
	return f
}

func (f *Finder) narrow(current int) {
	typed := strings.ToLower(strings.TrimSpace(f.Search.Text))
	var items []Item
	f.matches = nil
	best, bestRank := -1, 0
	for i, item := range f.items {
		rank := matchRank(item, typed)
		if rank == 0 || (len(items) >= mostMatches && rank < exact && i != current) {
			continue
		}
		if i == current {
			rank = 9
		}
		if rank > bestRank {
			best, bestRank = len(items), rank
		}
		items, f.matches = append(items, item), append(f.matches, i)
	}
	f.List.Set(items, best)
	f.moved()
}

func (f *Finder) moved() {
	if f.OnMoved != nil && f.List.Current() >= 0 {
		f.OnMoved(f.matches[f.List.Current()])
	}
}

// Mark makes an item current, if it is among the matches.
func (f *Finder) Mark(index int) { f.List.SetCurrent(slices.Index(f.matches, index)) }

const exact = 4

// matchRank is 0 for an item that lacks a typed word, and highest for the one that Enter should pick.
func matchRank(item Item, typed string) int {
	label := strings.ToLower(item.Label)
	whole := label + " " + strings.ToLower(item.Group+" "+item.Detail)
	switch {
	case slices.ContainsFunc(strings.Fields(typed), func(word string) bool { return !strings.Contains(whole, word) }):
		return 0
	case label == typed:
		return exact
	case strings.HasPrefix(label, typed):
		return 3
	case strings.Contains(label, typed):
		return 2
	default:
		return 1
	}
}

// HeightFor is the height that shows every match.
func (f *Finder) HeightFor(width float32) float32 { return HeightFor(f.content, width) }

// CreateRenderer is for Fyne.
func (f *Finder) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.content) }
