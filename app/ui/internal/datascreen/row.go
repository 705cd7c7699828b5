package datascreen

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"downside/app/importer"
	"downside/app/ui/internal/look"
	"downside/app/ui/internal/widgets"
)

// columns sets the parts of a row, or their headings, at the same widths.
func columns(tick, name, history, dates, cost, transform, driver fyne.CanvasObject) *fyne.Container {
	return widgets.Row(8, widgets.Fixed(28, tick), widgets.Weighted(3, name), widgets.Weighted(2, history),
		widgets.Fixed(156, dates), widgets.Fixed(98, widgets.Inset(6, 0, cost)), widgets.Fixed(128, transform), widgets.Fixed(50, driver))
}

func headings() fyne.CanvasObject {
	heading := func(text string) *widgets.Text { return widgets.NewText(text, widgets.Eyebrow) }
	cost := heading("SAMPLE LOST")
	cost.Align = fyne.TextAlignTrailing
	return columns(heading(""), heading("SERIES"), heading("HISTORY"), heading("DATES"), cost, heading("TRANSFORM"), heading("DRIVER"))
}

// row is one line of the list, used again for other series as the list scrolls.
type row struct {
	widget.BaseWidget
	list              *seriesList
	index             int
	forecast, driver  *tick
	name, dates, cost *widgets.Text
	history           *sparkline
	transform         *widgets.Choice
}

// transforms lists those that a single series can have.
func transforms() []importer.Choice { return importer.Choices("transform")[1:] }

func newRow(l *seriesList) *row {
	r := &row{list: l, history: newSparkline(), name: widgets.NewText("", widgets.Body)}
	r.dates, r.cost = widgets.NewText("", widgets.Caption), widgets.NewText("", widgets.Caption)
	r.cost.Align = fyne.TextAlignTrailing
	r.forecast = newTick(func(on bool) { l.tick(r.index, on) })
	r.driver = newTick(func(on bool) { l.setDriver(r.index, on) })
	r.transform = widgets.NewChoice("", func(i int) { l.setTransform(r.index, transforms()[i].Value) })
	r.ExtendBaseWidget(r)
	return r
}

// CreateRenderer is for Fyne.
func (r *row) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(widgets.Tall(32, columns(r.forecast, r.name, widgets.Inset(0, 3, r.history), r.dates, r.cost, widgets.Inset(0, 2, r.transform), r.driver)))
}

func (r *row) show(index int) {
	l, p := r.list, r.list.source.Panel
	s, ticked := l.series[index], l.ticked(index)
	r.index = index
	r.forecast.set(ticked)
	r.driver.set(s.Driver)
	r.name.Style = map[bool]widgets.Style{true: widgets.Body, false: widgets.Quiet}[ticked || s.Driver]
	r.name.Text = s.Name
	r.name.Refresh()
	r.dates.SetText(r.span(s))
	cost := "–"
	switch {
	case s.Reason == "constant":
		cost = s.Reason
	case s.Cost > 0 && s.First <= s.Last && (ticked || !s.Driver):
		cost = count(s.Cost, p.Frequency.Period())
	}
	if cost == "–" && s.Gaps > 0 && p.Frequency.PerYear() > 12 {
		cost = count(s.Gaps, "gap") // full dates leave no room for it beside them
	}
	r.cost.Style, r.cost.Text = widgets.Caption, cost
	if ticked && 10*s.Cost > p.Rows() {
		r.cost.Style = widgets.Caption.In(look.Warning)
	}
	r.cost.Refresh()
	r.transform.Faint = !ticked && !s.Driver
	r.transform.SetOptions(each(transforms(), func(c importer.Choice) string { return c.Label }),
		slices.IndexFunc(transforms(), func(c importer.Choice) bool { return c.Value == string(s.Transform) }))
	r.transform.Refresh()
	r.history.set(s.Transform.Apply(p.Values[index], p.Frequency), l.first, l.last, ticked || s.Driver)
}

func (r *row) span(s importer.Series) string {
	p := r.list.source.Panel
	if s.First > s.Last {
		return "no values"
	}
	text := p.Label(s.First) + " to " + p.Label(s.Last)
	if s.Gaps > 0 && p.Frequency.PerYear() <= 12 {
		return text + ", " + count(s.Gaps, "gap")
	}
	return text
}

// tick is a tick box that reports clicks, and not what set does.
type tick struct{ widget.Check }

func newTick(changed func(on bool)) *tick {
	t := &tick{}
	t.OnChanged = changed
	t.ExtendBaseWidget(t)
	return t
}

func (t *tick) set(on bool) {
	if t.Checked != on {
		t.Checked = on
		t.Refresh()
	}
}
