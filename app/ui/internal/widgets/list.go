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

// Item is one line of a List.
type Item struct {
	Label string
	// Group is a heading over a run of items, and Detail a second line.
	Group, Detail string
	Icon          fyne.Resource
	// Tint colours the icon.
	Tint fyne.ThemeColorName
	// Faint marks an item that does not apply just now.
	Faint bool
}

// Items makes plain items.
func Items(labels ...string) []Item {
	items := make([]Item, len(labels))
	for i, label := range labels {
		items[i].Label = label
	}
	return items
}

// List is a scrolling list of grouped items, one of which is current.
type List struct {
	widget.BaseWidget
	OnPicked func(index int)

	items   []Item
	lines   []*line
	current int
	column  *fyne.Container
	scroll  *Scroll
}

// NewList makes a List.
func NewList(picked func(index int)) *List {
	l := &List{OnPicked: picked, current: -1, column: Column(0)}
	l.scroll = NewScroll(Inset(6, 4, l.column))
	l.ExtendBaseWidget(l)
	return l
}

// CreateRenderer is for Fyne.
func (l *List) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(l.scroll) }

// HeightFor is the height of all the items.
func (l *List) HeightFor(width float32) float32 { return l.scroll.HeightFor(width) }

// Items are those on show.
func (l *List) Items() []Item { return l.items }

// Current is the index of the current item, or −1.
func (l *List) Current() int { return l.current }

// Set changes the items, and which is current.
func (l *List) Set(items []Item, current int) {
	if !slices.Equal(items, l.items) {
		l.items, l.lines, l.current, l.column.Objects = slices.Clone(items), nil, -1, nil
		for i, item := range items {
			if item.Group != "" && (i == 0 || item.Group != items[i-1].Group) {
				heading := Inset(10, 3, NewText(strings.ToUpper(item.Group), Eyebrow))
				l.column.Objects = append(l.column.Objects, Tall(28, Column(0, Spring(), heading)))
			}
			row := &line{item: item}
			row.OnTapped = func() { l.OnPicked(i) }
			row.extend(row)
			l.lines, l.column.Objects = append(l.lines, row), append(l.column.Objects, row)
		}
		l.scroll.Refresh()
	}
	l.SetCurrent(current)
}

// SetCurrent marks an item, and scrolls to it.
func (l *List) SetCurrent(current int) {
	if current == l.current {
		return
	}
	l.current = current
	for i, row := range l.lines {
		if row.current != (i == current) {
			row.current = i == current
			row.Refresh()
		}
	}
	l.reveal()
}

func (l *List) reveal() {
	if l.current >= 0 && l.current < len(l.lines) {
		row := l.lines[l.current]
		l.scroll.Reveal(row.Position().Y-28, row.Size().Height+64)
	}
}

// Resize keeps the current item in view.
func (l *List) Resize(size fyne.Size) {
	if size != l.Size() {
		l.BaseWidget.Resize(size)
		l.reveal()
	}
}

// Step makes the next or the previous item current on an arrow key, and reports whether the key was one.
func (l *List) Step(e *fyne.KeyEvent) bool {
	by, ok := map[fyne.KeyName]int{fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: 10, fyne.KeyPageUp: -10}[e.Name]
	if ok {
		l.SetCurrent(min(max(l.current+by, 0), len(l.items)-1))
	}
	return ok
}

type line struct {
	pressable
	item    Item
	current bool
}

func (l *line) CreateRenderer() fyne.WidgetRenderer {
	box, icon, label, detail := &canvas.Rectangle{}, newGlyph(), &canvas.Text{}, &canvas.Text{}
	const first, second = 27, 15
	minSize := func() fyne.Size {
		if l.item.Detail != "" {
			return fyne.NewSize(0, first+second+2)
		}
		return fyne.NewSize(0, first)
	}
	return draw(l, []fyne.CanvasObject{box, icon.Image, label, detail}, minSize, func(size fyne.Size) {
		style, fill, x := Body, theme.ColorNameHover, float32(10)
		if l.item.Faint {
			style.Colour = theme.ColorNamePlaceHolder
		}
		if l.current {
			style, fill = Body.In(look.Accent), look.AccentWash
		}
		paint(box, fill, "", 6)
		box.Hidden = !l.current && !l.hovered
		box.Resize(size)
		tint := l.item.Tint
		if tint == "" {
			tint = look.Muted
		}
		if icon.set(l.item.Icon, tint); l.item.Icon != nil {
			Place(icon.Image, x, 6, iconSide, iconSide)
			x += iconSide + iconGap
		}
		cut := style.write(label, l.item.Label, x, 0, size.Width-x-6, first)
		detail.Hidden = l.item.Detail == ""
		if l.Tip = ""; Caption.write(detail, l.item.Detail, x, first-4, size.Width-x-6, second+2) || cut {
			l.Tip = strings.TrimSpace(l.item.Label + "\n" + l.item.Detail)
		}
	})
}
