package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"text/tabwriter"

	"downside/app/importer"
)

type importCommand struct {
	Files []string `arg:"" name:"file" help:"A data file. Several are merged on date."`
	JSON  bool     `xor:"form" help:"Print the values as JSON."`
	CSV   bool     `xor:"form" help:"Print the values as a clean CSV file."`
	reading
}

func (i importCommand) Run(c console) error {
	in, err := i.open(i.Files[0], i.Files[1:]...)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(c.out)
	switch {
	case i.JSON:
		err = in.source.WriteJSON(out)
	case i.CSV:
		err = in.source.WriteCSV(out)
	default:
		err = describe(out, in.source)
	}
	if err != nil {
		return err
	}
	for _, note := range in.source.Notes {
		if note.Warning && (i.JSON || i.CSV) {
			fmt.Fprintln(c.messages, "warning:", note.Text)
		}
	}
	return out.Flush()
}

// describe gives each series' first and last value, which is enough to check a reading against the file.
func describe(out *bufio.Writer, source importer.Source) error {
	p := source.Panel
	fmt.Fprintf(out, "%s.\n", p.Summary())
	for _, note := range source.Notes {
		fmt.Fprintln(out, "-", note.Text)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\nValues\tFrom\tFirst\tTo\tLast\t  Series")
	for series, values := range p.Values {
		var rows []int
		for row, value := range values {
			if !math.IsNaN(value) {
				rows = append(rows, row)
			}
		}
		if len(rows) == 0 {
			fmt.Fprintf(table, "0\t\t\t\t\t  %s\n", p.Names[series])
			continue
		}
		first, last := rows[0], slices.Max(rows)
		fmt.Fprintf(table, "%d\t%s\t%.8g\t%s\t%.8g\t  %s\n", len(rows), p.Label(first), values[first], p.Label(last), values[last], p.Names[series])
	}
	return table.Flush()
}
