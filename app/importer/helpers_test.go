package importer_test

import (
	"errors"
	"flag"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"downside/app/importer"
	"downside/models/panel"
)

// TestMain seeds the property tests; -rapid.seed=0 draws new cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

var nan = math.NaN()

// load reads texts as the files a.csv, b.csv, ….
func load(settings importer.Settings, texts ...string) (importer.Source, error) {
	var held []importer.File
	for i, text := range texts {
		held = append(held, importer.File{Name: string(rune('a'+i)) + ".csv", Data: []byte(text)})
	}
	if settings.Files == nil {
		for _, file := range held[:len(held)-len(settings.DriverFiles)] {
			settings.Files = append(settings.Files, file.Name)
		}
	}
	return importer.Load(settings, "", held...)
}

func loaded(t testing.TB, settings importer.Settings, texts ...string) importer.Source {
	t.Helper()
	source, err := load(settings, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func prepare(settings importer.Settings, texts ...string) (importer.Dataset, error) {
	source, err := load(settings, texts...)
	if err != nil {
		return importer.Dataset{}, err
	}
	return importer.Prepare(source, settings)
}

func prepared(t testing.TB, settings importer.Settings, texts ...string) importer.Dataset {
	t.Helper()
	data, err := prepare(settings, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func question(t testing.TB, err error) *importer.Question {
	t.Helper()
	q, ok := errors.AsType[*importer.Question](err)
	if !ok {
		t.Fatalf("got %v, want a question", err)
	}
	return q
}

func told(notes []importer.Note) string {
	var all strings.Builder
	for _, n := range notes {
		all.WriteString(n.Text + "\n")
	}
	return all.String()
}

func warnings(notes []importer.Note) string {
	var all strings.Builder
	for _, n := range notes {
		if n.Warning {
			all.WriteString(n.Text + "\n")
		}
	}
	return all.String()
}

func mentions(t testing.TB, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q is not in:\n%s", word, text)
		}
	}
}

func same[T any](t testing.TB, got, want T, options ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, append(options, cmpopts.EquateNaNs(), cmpopts.EquateEmpty())...); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func near(t testing.TB, got, want []float64) {
	t.Helper()
	same(t, got, want, cmpopts.EquateApprox(1e-12, 1e-12))
}

func samePanel(t testing.TB, got, want panel.Panel) {
	t.Helper()
	if sketch(got) != sketch(want) {
		same(t, got, want)
	}
}

// sketch writes a panel on one line: "quarterly 2020Q1 2020Q2 | A 1 2 | B 3 NaN".
func sketch(p panel.Panel) string {
	words := []string{string(p.Frequency)}
	for row := range p.Rows() {
		words = append(words, p.Label(row))
	}
	for i, name := range p.Names {
		words = append(words, "|", name)
		for _, x := range p.Values[i] {
			words = append(words, strconv.FormatFloat(x, 'g', -1, 64))
		}
	}
	return strings.Join(words, " ")
}
