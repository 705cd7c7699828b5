package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"downside/assets"
)

type exampleCommand struct {
	Name string `arg:"" optional:"" help:"The example to write. Without it, they are listed."`
	Dir  string `arg:"" optional:"" default:"." help:"The folder to write it in; this one by default."`
}

func (e exampleCommand) Run(c console) error {
	if e.Name == "" {
		table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
		for _, example := range assets.Examples() {
			fmt.Fprintf(table, "%s\t%s\n", example.Name, example.Description)
		}
		return table.Flush()
	}
	example, err := assets.FindExample(e.Name)
	if err != nil {
		return err
	}
	path, err := example.Write(e.Dir)
	if err != nil {
		return err
	}
	argument := path
	if strings.ContainsAny(path, " &()';") {
		argument = `"` + path + `"`
	}
	_, err = fmt.Fprintf(c.out, "Wrote %s and its data. To run it:\n  %s run %s -o %s.xlsx\n", path, program, argument, example.Name)
	return err
}
