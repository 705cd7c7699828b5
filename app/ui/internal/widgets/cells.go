package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"downside/app/internal/exhibit"
	"downside/app/ui/internal/look"
)

// tablePainter draws the cells on show, with objects that it keeps from one frame to the next.
type tablePainter struct {
	*drawing
	cells                *cells
	grid                 *grid
	texts                []*canvas.Text
	boxes                []*canvas.Rectangle
	usedTexts, usedBoxes int
	arrow                *glyph
}

func (c *cells) CreateRenderer() fyne.WidgetRenderer {
	p := &tablePainter{cells: c, arrow: newGlyph()}
	p.drawing = &drawing{owner: c, arrange: p.paint, minSize: func() fyne.Size {
		g := c.geometry()
		return fyne.NewSize(g.lefts[len(g.least)], g.tops[len(g.order)])
	}}
	return p
}

// paint goes from the back to the front: the cells that scroll, the first column, and then the header over both.
func (p *tablePainter) paint(fyne.Size) {
	g, offset, view := p.cells.geometry(), p.cells.table.view.Offset, p.cells.table.Size()
	p.grid, p.objects, p.usedTexts, p.usedBoxes = g, nil, 0, 0
	if len(g.least) == 0 {
		return
	}
	firstColumn, lastColumn := max(1, between(g.lefts, offset.X+g.lefts[1])), min(len(g.least)-1, between(g.lefts, offset.X+view.Width))
	width := min(view.Width, g.lefts[len(g.least)])
	band := func(row int, y, height float32, colour fyne.ThemeColorName, write func(row, column int, x, y float32)) {
		p.box(colour, offset.X, y, width, height)
		for column := firstColumn; column <= lastColumn; column++ {
			write(row, column, g.lefts[column], y)
		}
		if offset.X > 0 {
			p.box(colour, offset.X, y, g.lefts[1], height)
			p.box(look.Border, offset.X+g.lefts[1], y, 1, height)
		}
		write(row, 0, offset.X, y)
	}
	for row := max(0, between(g.tops, offset.Y+g.tops[0])); row < len(g.order) && g.tops[row] < offset.Y+view.Height; row++ {
		colour := [...]fyne.ThemeColorName{look.Surface, look.Stripe}[row%2]
		if row == p.cells.hovered {
			colour = look.AccentWash
		}
		band(row, g.tops[row], g.tops[row+1]-g.tops[row], colour, p.cell)
	}
	band(-1, offset.Y, g.tops[0], look.Surface, p.heading)
	p.box(theme.ColorNameInputBorder, offset.X, offset.Y+g.tops[0]-1, width, 1)
}

func (p *tablePainter) cell(row, column int, x, y float32) {
	cell, style := p.grid.cell(row, column), cellStyle
	style.Bold = cell.Strong
	switch {
	case cell.Tone == exhibit.Good:
		style.Colour = look.Good
	case cell.Tone == exhibit.Bad:
		style.Colour = look.Failure
	case cell.Kind == exhibit.MissingCell:
		style.Colour = look.Muted
	}
	p.write(p.grid.lines(row, column), style, column, x, y+5)
}

func (p *tablePainter) heading(_, column int, x, y float32) {
	table, style, lines := p.cells.table, headStyle, p.grid.heading(column)
	bottom := y + p.grid.tops[0] - 7
	if column == table.sortedBy {
		style.Colour = look.Accent
		icon, last := theme.MenuDropUpIcon(), style.width(lines[len(lines)-1])
		if table.descending {
			icon = theme.MenuDropDownIcon()
		}
		left := x + cellMargin + last
		if p.grid.numeric[column] {
			left = x + cellMargin + p.grid.room(column) - last - iconSide
		}
		p.arrow.set(icon, look.Accent)
		Place(p.arrow.Image, left, bottom-iconSide, iconSide, iconSide)
		p.objects = append(p.objects, p.arrow.Image)
	}
	p.write(lines, style, column, x, bottom-float32(len(lines))*style.line())
}

func (p *tablePainter) write(lines []string, style Style, column int, x, y float32) {
	for i, line := range lines {
		if p.usedTexts == len(p.texts) {
			p.texts = append(p.texts, &canvas.Text{})
		}
		t := p.texts[p.usedTexts]
		p.usedTexts++
		if t.Alignment = fyne.TextAlignLeading; p.grid.numeric[column] {
			t.Alignment = fyne.TextAlignTrailing
		}
		style.put(t, line, x+cellMargin, y+float32(i)*style.line(), p.grid.room(column), style.line())
		p.objects = append(p.objects, t)
	}
}

func (p *tablePainter) box(colour fyne.ThemeColorName, x, y, width, height float32) {
	if p.usedBoxes == len(p.boxes) {
		p.boxes = append(p.boxes, &canvas.Rectangle{})
	}
	box := p.boxes[p.usedBoxes]
	p.usedBoxes++
	paint(box, colour, "", 0)
	Place(box, x, y, width, height)
	p.objects = append(p.objects, box)
}
