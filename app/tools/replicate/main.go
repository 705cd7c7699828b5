// Replicate runs the five studies on a folder of data, prints their tables, writes a workbook for each,
// and reports time and peak memory.
//
//	replicate DATA OUT [RUN...]
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"downside/app/analysis"
	"downside/app/importer"
	"downside/app/internal/exhibit"
	"downside/app/report"
	"downside/models/risk"
)

// run is one study on one file.
type run struct {
	name string
	spec analysis.Spec
	// exhibits are shown besides the study's own.
	exhibits []string
}

func runs() []run {
	file := func(name, series string) importer.Settings {
		return importer.Settings{Files: []string{name}, Series: strings.Fields(series), Transform: "none"}
	}
	three := file("dji30_daily.csv", "AA CAT DIS")
	three.From, three.To = "1990-01-01", "2002-05-31"
	twenty := file("dji30_daily.csv", "AA AXP BA BAC C CAT CVX DD DIS GE GM HD HPQ IBM INTC JNJ JPM AIG KO MCD")
	twenty.From = "row 2613" // the last 2,909 rows, as many as the paper has
	study := func(key string, data importer.Settings) analysis.Spec { return analysis.Spec{Study: key, Data: data} }
	// Polanski and Stoja report the exponent from sums of up to 128 days, on their whole sample.
	exponents := study(analysis.StudyPolanskiStoja, file("dji30_daily.csv", "AA CAT DIS"))
	exponents.Backtest.Disabled = true
	exponents.Models = []analysis.ModelSpec{{Name: "Scaling", Kind: "scaling", Options: analysis.Options{"doublings": {Text: "7"}}}}
	return []run{
		{"bauwens-laurent", study(analysis.StudyBauwensLaurent, three), nil},
		{"de-voogd", study(analysis.StudyDeVoogd, file("oecd_gdp_quarterly.csv", "")), []string{"league"}},
		{"theocharis-monthly", study(analysis.StudyTheocharis, file("us_ip_monthly.csv", "")), nil},
		{"theocharis-quarterly", study(analysis.StudyTheocharis, file("oecd_gdp_2023_quarterly.csv", "USA JPN DEU GBR FRA")), nil},
		{"polanski-stoja", study(analysis.StudyPolanskiStoja, exponents.Data), nil},
		{"polanski-stoja-exponents", exponents, []string{"parameters", "quantile-intervals"}},
		{"chu", study(analysis.StudyChu, twenty), []string{"volatility-losses"}},
	}
}

func main() {
	if len(os.Args) < 3 {
		fmt.Fprintln(os.Stderr, "usage: replicate DATA OUT [RUN...]")
		os.Exit(2)
	}
	if err := replicate(context.Background(), os.Args[1], os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, "replicate:", err)
		os.Exit(1)
	}
}

func replicate(ctx context.Context, data, out string, names []string) error {
	if _, err := os.Stat(data); err != nil {
		return fmt.Errorf("there is no folder %s; name the one that holds the data with make replicate DATA=folder", data)
	}
	var all []string
	for _, r := range runs() {
		if all = append(all, r.name); slices.Equal(names, []string{r.name}) {
			return r.do(ctx, data, out)
		}
	}
	if len(names) == 1 {
		return fmt.Errorf("there is no run %q; the runs are %s", names[0], strings.Join(all, ", "))
	}
	if len(names) == 0 {
		names = all
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	var failures []error
	for _, name := range names { // each in a process of its own, so that its peak memory is its own
		child := exec.CommandContext(ctx, self, data, out, name)
		child.Stdout, child.Stderr = os.Stdout, os.Stderr
		if err := child.Run(); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
			continue
		}
		fmt.Printf("%s: %.1f s of processor time\n\n", name, (child.ProcessState.UserTime() + child.ProcessState.SystemTime()).Seconds())
	}
	return errors.Join(failures...)
}

func (r run) do(ctx context.Context, folder, out string) error {
	start := time.Now()
	source, err := importer.Load(r.spec.Data, folder)
	if err != nil {
		return err
	}
	data, err := importer.Prepare(source, r.spec.Data)
	if err != nil {
		return err
	}
	result, err := analysis.Run(ctx, r.spec, data, analysis.RunOptions{})
	if err != nil {
		return err
	}
	elapsed := time.Since(start)
	fmt.Printf("==== %s: %s\n\n", r.name, data.Panel.Summary())
	if err := r.show(ctx, result); err != nil {
		return err
	}
	fmt.Printf("%s: analysed in %.1f s, peak memory %d MB\n", r.name, elapsed.Seconds(), peakMegabytes())
	path := filepath.Join(out, r.name+".xlsx")
	if err := errors.Join(os.MkdirAll(out, 0o755), report.SaveWorkbook(ctx, path, result, 0)); err != nil {
		return err
	}
	fmt.Printf("%s: wrote %s, after %.1f s in all, peak memory %d MB\n", r.name, path, time.Since(start).Seconds(), peakMegabytes())
	return nil
}

func (r run) show(ctx context.Context, result *analysis.Result) error {
	for _, warning := range result.Warnings {
		fmt.Println("Note:", warning)
	}
	for _, model := range result.Models {
		if model.FailedFits > 0 {
			fmt.Printf("Note: %d of the %d fits of %s failed in whole or in part.\n", model.FailedFits, model.Fits, model.Name)
		}
	}
	for _, entry := range exhibit.All() {
		if (entry.ID == "study-guide" || !strings.HasPrefix(entry.ID, "study-")) && !slices.Contains(r.exhibits, entry.ID) {
			continue
		}
		selection, ok := lastApplying(entry, result)
		if !ok {
			continue
		}
		made, err := entry.Build(ctx, result, selection)
		if err != nil {
			return err
		}
		if err := show(made); err != nil {
			return err
		}
	}
	return nil
}

// lastApplying finds a model for which an exhibit has something to show, on the first measure by series if there is one.
func lastApplying(entry exhibit.Entry, result *analysis.Result) (exhibit.Selection, bool) {
	measure := max(0, slices.IndexFunc(result.Measures, risk.Measure.BySeries))
	for model := range slices.Backward(result.Models) {
		if selection := (exhibit.Selection{Model: model, Measure: measure}); entry.Applies(result, selection) {
			return selection, true
		}
	}
	return exhibit.Selection{}, false
}

func show(made exhibit.Exhibit) error {
	fmt.Printf("\n%s (%s)\n%s\n\n", made.Title, made.Subject, made.Headline)
	if made.Table == nil {
		return nil
	}
	columns := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, column := range made.Table.Columns {
		fmt.Fprint(columns, column.Title, "\t")
	}
	for _, row := range made.Table.Rows {
		fmt.Fprintln(columns)
		for _, cell := range row {
			fmt.Fprint(columns, cell, "\t")
		}
	}
	fmt.Fprint(columns, "\n\n")
	return columns.Flush()
}

// peakMegabytes is the process's highest resident memory on Linux, and elsewhere what Go has taken from the system.
func peakMegabytes() uint64 {
	status, _ := os.ReadFile("/proc/self/status") // absent off Linux
	if found := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status); found != nil {
		if kilobytes, err := strconv.ParseUint(string(found[1]), 10, 64); err == nil {
			return kilobytes >> 10
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.Sys >> 20
}
