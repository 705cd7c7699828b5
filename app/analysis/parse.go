package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"downside/models/forecast"
)

// fileFormat is the version of the analysis file that this program writes, and the newest that it reads.
const fileFormat = 1

// largestFile is far above any analysis that a person or the window writes.
const largestFile = 4 << 20

func sections() []string { return []string{"data", "risk", "backtest", "simulation"} }

// Open reads an analysis file (.toml), or makes the default analysis of any other file.
// dir is the folder that the spec's file names are relative to.
func Open(path string) (spec Spec, dir string, err error) {
	dir = filepath.Dir(path)
	if !IsAnalysis(path) {
		spec.Data.Files = []string{filepath.Base(path)}
		return spec, dir, nil
	}
	if info, err := os.Stat(path); err == nil && info.Size() > largestFile {
		return spec, dir, fmt.Errorf("%s is over 4 MB, too large for an analysis file; if it holds data, name it .csv", path)
	}
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return spec, dir, fmt.Errorf("%s does not exist; check the name and the folder", path)
	}
	if err != nil {
		return spec, dir, fmt.Errorf("%w; check that it is a file that you may read", err)
	}
	if spec, err = Parse(content); err != nil {
		return spec, dir, fmt.Errorf("%s, %w", path, err)
	}
	if len(spec.Data.Files) == 0 {
		err = fmt.Errorf(`%s names no data; add a [data] section with files = ["gdp.csv"]`, path)
	}
	return spec, dir, err
}

// IsAnalysis reports whether a file's name is that of an analysis file. Notepad adds .txt to a name unasked.
func IsAnalysis(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".txt"), ".toml")
}

// Parse reads an analysis file. An error gives the line, and for an unknown word the nearest valid one.
func Parse(content []byte) (Spec, error) {
	root, err := readDocument(content)
	if err != nil {
		return Spec{}, err
	}
	if err := checkFormat(root.fields["format"]); err != nil {
		return Spec{}, err
	}
	var spec Spec
	for _, key := range root.keys {
		switch n := root.fields[key]; {
		case key == "format":
		case key == "model":
			spec.Models, err = parseTables(n, key, parseModel)
		case key == "scenario":
			spec.Scenarios, err = parseTables(n, key, parseScenario)
		case slices.Contains(sections(), key):
			err = parseSection(&spec, key, n)
		default:
			err = parseSetting(&spec, "", key, n)
		}
		if err != nil {
			return Spec{}, err
		}
	}
	if k, key, err := checkNames(spec.Models); err != nil {
		tables := tablesOf(root.fields["model"])
		return Spec{}, tables[k].child(key, tables[k].line).errorf("%w", err)
	}
	return spec, nil
}

func checkFormat(n *node) error {
	switch {
	case n == nil || n.value.number() == fileFormat:
		return nil
	case n.value.number() > fileFormat:
		return n.errorf("format %s is from a newer Downside, and this one reads format %d; update Downside", n.value, fileFormat)
	default:
		return n.errorf("unknown format %q; write format = %d", n.value, fileFormat)
	}
}

func parseSection(spec *Spec, section string, n *node) error {
	if n.value.IsSet() || n.tables != nil {
		return n.errorf("%s is a section; write [%s] on a line of its own, with its keys below", section, section)
	}
	for _, key := range n.keys {
		if err := parseSetting(spec, section, key, n.fields[key]); err != nil {
			return err
		}
	}
	return nil
}

func parseSetting(spec *Spec, section, key string, n *node) error {
	entries := Settings(section)
	keys := each(entries, func(s Setting) string { return s.Key })
	k := slices.Index(keys, key)
	if k < 0 {
		if section == "" {
			keys = slices.Concat(keys, sections(), []string{"format", "model", "scenario"})
		}
		return unknownKey(n, key, keys)
	}
	value, err := checked(entries[k].Option, n)
	if err == nil {
		entries[k].set(spec, value)
	}
	return err
}

// unknownKey also recognises a right key in the wrong place.
func unknownKey(n *node, key string, valid []string) error {
	if k := slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key }); k >= 0 {
		if section := settings[k].Section; section != "" {
			return n.errorf("unknown key %q here; move it to the [%s] section", key, section)
		}
		return n.errorf("unknown key %q here; move it to the top of the file, above every section", key)
	}
	return n.errorf("%w", unknown("key", key, valid))
}

// checked is a node's value as an option takes it. A table, such as { USA = "growth" }, is a list of pairs.
func checked(option Option, n *node) (Value, error) {
	value := n.value
	for _, key := range n.keys {
		value.Items = append(value.Items, Value{Items: []Value{text(key), n.fields[key].value}})
	}
	if n.tables != nil {
		return Value{}, n.errorf("%s takes a value, not a list of tables; write %s = …", option.Key, option.Key)
	}
	value, err := option.Check(value)
	if err != nil {
		return Value{}, n.errorf("%w", err)
	}
	return value, nil
}

// tablesOf takes [model] for a list of one [[model]].
func tablesOf(n *node) []*node {
	if n.keys != nil {
		return []*node{n}
	}
	return n.tables
}

func parseTables[T any](n *node, key string, parse func(*node) (T, error)) ([]T, error) {
	if n.value.IsSet() {
		return nil, n.errorf("start each %s with [[%s]] on a line of its own, with its keys below", key, key)
	}
	var all []T
	for _, table := range tablesOf(n) {
		parsed, err := parse(table)
		if err != nil {
			return nil, err
		}
		all = append(all, parsed)
	}
	return all, nil
}

// commonOptions are the keys that every model has.
func commonOptions() []Option {
	return []Option{
		{Key: "name", Label: "Name", Type: Text, Help: "The model's name in reports.", Automatic: "made from its settings"},
		{
			Key: "kind", Label: "Kind", Default: garchKind, Help: "The family of models.",
			Choices: each(Kinds(), func(k Kind) Choice { return Choice{k.Key, k.Label} }),
		},
		{
			Key: "recommended", Label: "Recommended", Type: Flag, Help: "The model that the reports lead with.",
			Automatic: "the model that does best in the backtest",
		},
	}
}

func parseModel(table *node) (ModelSpec, error) {
	common, m := commonOptions(), ModelSpec{Kind: garchKind}
	if n := table.fields["kind"]; n != nil && n.value.IsSet() {
		value, err := checked(common[1], n)
		if err != nil {
			return m, err
		}
		m.Kind = value.Text
	}
	kind, _ := FindKind(m.Kind)
	perSeries := kind.perSeries()
	own := *table
	if overrides := table.fields["series"]; overrides != nil && overrides.keys != nil && len(perSeries) > 0 {
		own.keys, m.Overrides = slices.DeleteFunc(slices.Clone(own.keys), func(key string) bool { return key == "series" }), map[string]Options{}
		for _, series := range overrides.keys {
			options, err := parseOptions(overrides.fields[series], perSeries)
			if err != nil {
				return m, err
			}
			m.Overrides[series] = options
		}
	}
	options, err := parseOptions(&own, slices.Concat(common, kind.Options))
	m.Name, m.Recommended, m.Options = options["name"].Text, options["recommended"].flag(), options
	for _, option := range common {
		delete(options, option.Key)
	}
	return m, err
}

func parseOptions(table *node, valid []Option) (Options, error) {
	if table.value.IsSet() {
		return nil, table.errorf(`give options with their keys, such as { mean = "ar(1)" }`)
	}
	keys, options := each(valid, func(o Option) string { return o.Key }), Options{}
	for _, key := range table.keys {
		k := slices.Index(keys, key)
		if k < 0 {
			return nil, unknownKey(table.fields[key], key, keys)
		}
		value, err := checked(valid[k], table.fields[key])
		if err != nil {
			return nil, err
		}
		if value.IsSet() {
			options[key] = value
		}
	}
	return options, nil
}

func parseScenario(table *node) (scenario ScenarioSpec, err error) {
	for _, key := range table.keys {
		switch n := table.fields[key]; key {
		case "name":
			scenario.Name = n.value.String()
		case "shocks":
			scenario.Shocks, err = parseMoves(n, key)
		case "drivers":
			scenario.Drivers, err = parseMoves(n, key)
		default:
			err = unknownKey(n, key, []string{"name", "shocks", "drivers"})
		}
		if err != nil {
			break
		}
	}
	return scenario, err
}

func parseMoves(table *node, key string) ([]forecast.Move, error) {
	const example = `{ USA = -1.5, DEU = "-2 sd" }`
	if table.value.IsSet() || table.tables != nil {
		return nil, table.errorf("%s: give names with sizes, such as %s", key, example)
	}
	var moves []forecast.Move
	for _, name := range table.keys {
		n := table.fields[name]
		digits, deviations := strings.CutSuffix(strings.ToLower(strings.TrimSpace(n.value.Text)), "sd")
		size, err := parseNumber(digits)
		if err != nil {
			return nil, n.errorf("%s: the size of %s is %q; give it in the data's units or in standard deviations, such as %s", key, name, n.value, example)
		}
		moves = append(moves, forecast.Move{Name: name, Size: size, Deviations: deviations})
	}
	return moves, nil
}
