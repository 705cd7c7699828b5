package widgets

import (
	"cmp"
	"slices"
	"sort"

	"downside/app/internal/exhibit"
)

const (
	cellMargin = 10
	rowHeight  = 28
	// mostSlack keeps the figures of a narrow table near their labels.
	mostSlack = 70
	// Longer tables keep to one line a row, so that nothing but the rows on show is ever measured.
	mostWrappedRows = 150
	mostWrappedLine = 4
)

var (
	headStyle   = Style{12, true, Caption.Colour}
	cellStyle   = Style{13, false, Body.Colour}
	strongStyle = Style{13, true, Body.Colour}
)

// grid is the geometry of a table at one width.
type grid struct {
	table *exhibit.Table
	// order lists the table's rows as they are sorted.
	order   []int
	numeric []bool
	// least and natural are the widths that a column can do with, and would like.
	least, natural []float32

	width float32
	// lefts and tops have one entry more than there are columns and rows. tops[0] is the height of the header.
	lefts, tops []float32
}

func newGrid(table *exhibit.Table) *grid {
	g := &grid{table: table, order: make([]int, len(table.Rows)), width: -1}
	for r := range g.order {
		g.order[r] = r
	}
	for c, column := range table.Columns {
		const sortMark = 12
		content, numeric := g.contentWidth(c), table.Numeric(c)
		title := min(headStyle.width(column.Title), 240)
		narrowTitle := min(title, 60)
		for len(headStyle.wrap(column.Title, narrowTitle)) > 2 && narrowTitle < 130 {
			narrowTitle += 10
		}
		narrowTitle = max(narrowTitle, min(longestWord(column.Title), 130))
		least := content
		if !numeric && len(table.Rows) <= mostWrappedRows {
			least = min(content, 140) // words can wrap, which reads better than a table that scrolls sideways
		} else if !numeric {
			least = min(content, 190)
		}
		g.numeric = append(g.numeric, numeric)
		g.least = append(g.least, max(least, narrowTitle+sortMark)+2*cellMargin)
		g.natural = append(g.natural, max(g.least[c], max(min(content, 640), title+sortMark)+2*cellMargin))
	}
	return g
}

// contentWidth measures the few longest cells of a column, from a sample of rows in a very long one.
func (g *grid) contentWidth(column int) float32 {
	var texts []string
	for r := 0; r < len(g.table.Rows); r += 1 + len(g.table.Rows)/400 {
		texts = append(texts, g.table.Rows[r][column].String())
	}
	slices.SortFunc(texts, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	var width float32
	for _, text := range texts[:min(len(texts), 6)] {
		width = max(width, strongStyle.width(text))
	}
	if len(g.table.Rows) >= 400 {
		width += strongStyle.width("−0")
	}
	return width
}

func longestWord(title string) (width float32) {
	for _, word := range words(title) {
		width = max(width, headStyle.width(word))
	}
	return width
}

func sum(lengths []float32) (total float32) {
	for _, length := range lengths {
		total += length
	}
	return total
}

// fit lays the table out for a width. Columns narrow towards their least before the table scrolls sideways.
func (g *grid) fit(width float32) {
	if width == g.width {
		return
	}
	g.width, g.lefts = width, []float32{0}
	least, natural := sum(g.least), sum(g.natural)
	for c := range g.least {
		own := g.least[c]
		if natural <= width {
			own = g.natural[c] + min(mostSlack, (width-natural)/float32(len(g.least)))
		} else if least < width {
			own += (g.natural[c] - own) * (width - least) / (natural - least)
		}
		g.lefts = append(g.lefts, g.lefts[c]+whole(own))
	}
	lines := 1
	for c := range g.least {
		lines = max(lines, len(g.heading(c)))
	}
	g.tops = []float32{rowHeight + 4 + float32(lines-1)*headStyle.line()}
	for r := range g.order {
		lines = 1
		for c := 0; c < len(g.least) && len(g.order) <= mostWrappedRows; c++ {
			if !g.numeric[c] {
				lines = max(lines, len(g.lines(r, c)))
			}
		}
		g.tops = append(g.tops, g.tops[r]+rowHeight+float32(lines-1)*cellStyle.line())
	}
}

func (g *grid) room(column int) float32 { return g.lefts[column+1] - g.lefts[column] - 2*cellMargin }

func (g *grid) cell(row, column int) exhibit.Cell { return g.table.Rows[g.order[row]][column] }

func (g *grid) heading(column int) []string {
	return headStyle.wrapTo(g.table.Columns[column].Title, g.room(column)-10, 2)
}

func (g *grid) lines(row, column int) []string {
	cell, most := g.cell(row, column), mostWrappedLine
	// Long names in a long table would leave room for only a few rows. They are whole under the pointer.
	if g.numeric[column] || len(g.order) > mostWrappedRows || (column == 0 && len(g.order) > 15) {
		most = 1
	}
	if cell.Strong {
		return strongStyle.wrapTo(cell.String(), g.room(column), most)
	}
	return cellStyle.wrapTo(cell.String(), g.room(column), most)
}

// sort orders the rows by a column, with missing cells last either way. Column −1 restores the table's own order.
func (g *grid) sort(column int, descending bool) {
	slices.Sort(g.order)
	if column >= 0 {
		slices.SortStableFunc(g.order, func(i, j int) int {
			a, b := g.table.Rows[i][column], g.table.Rows[j][column]
			if descending && a.Kind == b.Kind {
				a, b = b, a
			}
			return a.Compare(b)
		})
	}
	g.width = -1
}

// sorted is the table with its rows in the order on show.
func (g *grid) sorted() *exhibit.Table {
	t := &exhibit.Table{Columns: g.table.Columns}
	for _, r := range g.order {
		t.Rows = append(t.Rows, g.table.Rows[r])
	}
	return t
}

// between finds the interval of edges that holds a place: −1 before the first, and len(edges)−1 past the last.
func between(edges []float32, at float32) int {
	return sort.Search(len(edges), func(i int) bool { return edges[i] > at }) - 1
}
