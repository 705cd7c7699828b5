// Accuracy backtests every preset of the catalogue on a list of panels, and writes the tables into a Markdown page.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"downside/app/analysis"
	"downside/app/importer"
)

func main() {
	data := flag.String("data", "../shared/data", "the folder of the panels that are not bundled")
	page := flag.String("page", "docs/accuracy.md", "the page whose marked sections are replaced")
	flag.Parse()
	if err := renew(context.Background(), *data, *page); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

// renew leaves the page alone unless every panel ran, so that a missing file cannot thin out the tables.
func renew(ctx context.Context, folder, page string) error {
	text, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	var all []outcome
	for _, t := range trials() {
		fmt.Fprintln(os.Stderr, t.name)
		dir := folder
		if t.bundled {
			dir = "assets/examples"
		}
		o, err := t.run(ctx, dir)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		all = append(all, o)
	}
	renewed, err := replaceSection(string(text), "summary", summary(all))
	if err == nil {
		renewed, err = replaceSection(renewed, "panels", details(all))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", page, err)
	}
	return os.WriteFile(page, []byte(renewed), 0o644)
}

func replaceSection(page, name, content string) (string, error) {
	start, end := "<!-- "+name+" -->\n", "<!-- end of "+name+" -->"
	before, rest, started := strings.Cut(page, start)
	_, after, ended := strings.Cut(rest, end)
	if !started || !ended {
		return "", fmt.Errorf("no section between %s and %s; put those two lines back", strings.TrimSpace(start), end)
	}
	return before + start + content + end + after, nil
}

// outcome is a trial's default analysis, and the other presets run on the same origins.
type outcome struct {
	trial
	defaults *analysis.Result
	others   []analysis.ModelResult
	// refused names the presets that could not be run on the panel.
	refused []string
}

func (t trial) run(ctx context.Context, dir string) (outcome, error) {
	o := outcome{trial: t}
	spec, err := analysis.Parse([]byte("risk.measures = [\"marginal\"]\nrisk.levels = [0.05]\n" + t.settings))
	if err != nil {
		return o, err
	}
	source, err := importer.Load(spec.Data, dir)
	if err != nil {
		return o, err
	}
	data, err := importer.Prepare(source, spec.Data)
	if err != nil {
		return o, err
	}
	if o.defaults, err = analysis.Run(ctx, spec, data, analysis.RunOptions{}); err != nil {
		return o, err
	}
	return o, o.runOthers(ctx, data)
}

const (
	// otherPaths keeps the run to minutes.
	otherPaths = 1000
	// mostDependent is the most series that a dependence is run on, since its cost grows with their cube.
	mostDependent = 30
)

func (o *outcome) runOthers(ctx context.Context, data importer.Dataset) error {
	spec := o.defaults.Spec.Clone()
	spec.Models, spec.Simulation.Paths = nil, otherPaths
	for _, kind := range analysis.Kinds() {
		for _, preset := range kind.Presets {
			if slices.ContainsFunc(o.defaults.Models, func(m analysis.ModelResult) bool { return m.Name == preset.Name }) {
				continue
			}
			alone, dependent := spec, preset.Options["dependence"].IsSet() || kind.Key == "bekk"
			alone.Models = []analysis.ModelSpec{preset}
			if _, err := analysis.Defaults(alone, data); err != nil || (dependent && len(data.Panel.Names) > mostDependent) {
				o.refused = append(o.refused, preset.Name)
			} else {
				spec.Models = append(spec.Models, preset)
			}
		}
	}
	r, err := analysis.Run(ctx, spec, data, analysis.RunOptions{})
	if err == nil {
		o.others = r.Models
	}
	return err
}
