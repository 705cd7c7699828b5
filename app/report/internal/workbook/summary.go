package workbook

import (
	"cmp"
	"fmt"
	"slices"

	"downside/app/internal/exhibit"
	"downside/app/report/internal/gallery"
	"downside/app/report/internal/native"
	"downside/app/report/internal/xlsx"
)

// What the Summary has room for.
const (
	maxFindings    = 5
	maxWarnings    = 2
	maxLeagueRows  = 8
	maxSummaryText = 420
)

func (b *builder) fillSummary(s *xlsx.Sheet, items []gallery.Item) {
	model := &b.r.Models[b.r.Recommended()]
	p := newPage(s, native.Short(b.book.Title, 120), b.r.Data.Panel.Summary()+" · Forecasts from "+native.Short(model.Name, 60))
	p.Print = xlsx.OnePage
	find := func(id string) gallery.Item {
		at := slices.IndexFunc(items, func(item gallery.Item) bool { return item.ID == id })
		if at < 0 {
			return gallery.Item{}
		}
		return items[at]
	}
	selection := exhibit.Default(b.r)
	selection.Series = b.series
	league := find("league")
	findings := slices.DeleteFunc(exhibit.Findings(b.r, selection), func(finding string) bool { return finding == league.Headline })
	p.heading("Findings")
	for i, finding := range findings[:min(len(findings), maxFindings)] {
		p.row(xlsx.Text(native.Short(finding, maxSummaryText)).As(xlsx.Prose).Strong(i == 0).Wrapped(gridColumns))
	}
	b.summaryWarnings(p)
	b.summaryCharts(p, find("fan"), find("outcomes"), find("ranked"))
	if league.Table != nil {
		summariseLeague(p, league.Exhibit)
	}
	p.space()
	p.say(fmt.Sprintf("Made with Downside %s. The Settings sheet has a guide to the other sheets, and all that is needed to repeat the analysis.", b.r.Version), xlsx.Note)
	p.flush()
}

// summaryWarnings shows what a reader must know about the data and the recommended model.
func (b *builder) summaryWarnings(p *page) {
	warnings := slices.Concat(b.r.Warnings, b.r.Models[b.r.Recommended()].Warnings)
	for i, warning := range warnings[:min(len(warnings), maxWarnings)] {
		text := "Warning: " + native.Short(warning, maxSummaryText)
		if more := len(warnings) - maxWarnings; more > 0 && i == maxWarnings-1 {
			text += fmt.Sprintf(" (%d more on the Settings sheet.)", more)
		}
		cell := xlsx.Text(text).As(xlsx.Note).Wrapped(gridColumns)
		cell.Tone = xlsx.Bad
		p.row(cell)
	}
}

// summaryCharts sets two charts side by side, and any third across the page below them.
func (b *builder) summaryCharts(p *page, items ...gallery.Item) {
	var figures []figure
	for _, item := range items {
		if item.Chart != nil {
			figures = append(figures, figure{item.Chart, item.Title, cmp.Or(item.Subject, item.Title), item.Headline})
		}
	}
	for row := range slices.Chunk(figures, 2) {
		b.abreast(p, halfChart, gridColumns/len(row), row...)
	}
}

func summariseLeague(p *page, league exhibit.Exhibit) {
	p.heading("Which model to trust")
	p.say(native.Short(league.Headline, maxSummaryText), xlsx.Prose)
	table := *league.Table
	table.Rows = table.Rows[:min(len(table.Rows), maxLeagueRows)]
	p.table(&table)
	subject := league.Subject
	if len(table.Rows) < len(league.Table.Rows) {
		subject += fmt.Sprintf(" · The first %d of %d models; the Comparison sheet has them all", len(table.Rows), len(league.Table.Rows))
	}
	p.say(subject, xlsx.Note)
	for _, note := range league.Notes[:min(len(league.Notes), maxFindings)] {
		p.say(native.Short(note, maxSummaryText), xlsx.Note)
	}
}
