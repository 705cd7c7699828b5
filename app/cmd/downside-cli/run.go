package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/app/importer"
	"downside/app/internal/safefile"
	"downside/app/report"
)

type runCommand struct {
	File    string `arg:"" help:"An analysis (.toml), a project (.downside), or a data file, which gets the defaults that suit it."`
	Output  string `short:"o" placeholder:"OUT.xlsx" help:"Write the Excel workbook."`
	JSON    bool   `help:"Print JSON in place of the summary."`
	History bool   `help:"With --json, add every past forecast and its outcome."`
	Charts  string `placeholder:"DIR" help:"Write the charts as PNG files in this folder."`
	reading
}

// Validate is called by kong, so its errors count as bad usage.
func (r runCommand) Validate() error {
	if r.History && !r.JSON {
		return errors.New("--history adds to the JSON, so it needs --json")
	}
	if extension := filepath.Ext(r.Output); extension != "" && !strings.EqualFold(extension, ".xlsx") {
		return fmt.Errorf("-o writes an Excel workbook, so its name must end in .xlsx, not %s", extension)
	}
	return nil
}

func (r runCommand) Run(c console) error {
	in, err := r.open(r.File)
	if err != nil {
		return err
	}
	if err := r.checkOutput(in); err != nil {
		return err
	}
	data, err := importer.Prepare(in.source, in.spec.Data)
	if err != nil {
		return err
	}
	bar := c.progress()
	defer bar.clear()
	result, err := analysis.Run(c.ctx, in.spec, data, analysis.RunOptions{Progress: bar.advance})
	if err != nil {
		return err
	}
	bar.clear()
	c.warn(result)
	saved, err := r.save(c, bar, result)
	if bar.clear(); err != nil {
		return err
	}
	if r.JSON {
		return report.JSON(c.ctx, c.out, result, r.History)
	}
	if err := report.Text(c.ctx, c.out, result); err != nil {
		return err
	}
	if len(saved) > 0 {
		_, err = fmt.Fprintf(c.out, "\n%s\n", strings.Join(saved, "\n"))
	}
	return err
}

// checkOutput refuses, before any long run, a workbook that cannot be written or would replace the data.
func (r runCommand) checkOutput(in input) error {
	if r.Output == "" {
		return nil
	}
	if target, err := os.Stat(r.Output); err == nil {
		for _, file := range slices.Concat(in.spec.Data.Files, in.spec.Data.DriverFiles) {
			if in.reads(file, target) {
				return fmt.Errorf("%s holds the data, and the workbook would replace it. Choose another name after -o", r.Output)
			}
		}
	}
	return safefile.Check(r.Output)
}

// save writes the files that were asked for, and says where they are.
func (r runCommand) save(c console, bar *progress, result *analysis.Result) ([]string, error) {
	var saved []string
	if r.Output != "" {
		bar.say("Writing the workbook…")
		if err := report.SaveWorkbook(c.ctx, r.Output, result, 0); err != nil {
			return nil, err
		}
		saved = append(saved, "The workbook is "+r.Output)
	}
	if r.Charts != "" {
		bar.say("Drawing the charts…")
		paths, err := report.SaveCharts(c.ctx, r.Charts, result)
		if err != nil {
			return nil, err
		}
		saved = append(saved, fmt.Sprintf("%d charts are in %s", len(paths), r.Charts))
	}
	return saved, nil
}

func (c console) warn(r *analysis.Result) {
	for _, warning := range r.Warnings {
		fmt.Fprintln(c.messages, "warning:", warning)
	}
	for _, m := range r.Models {
		for _, warning := range m.Warnings {
			fmt.Fprintf(c.messages, "warning: %s: %s\n", m.Name, warning)
		}
	}
}
