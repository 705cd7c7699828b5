package project

import (
	"archive/zip"
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"downside/app/project/internal/codec"
)

var bitForBit = cmp.Options{cmp.Transformer("bits", math.Float64bits), cmp.Transformer("bits32", math.Float32bits)}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// filled returns a project in which every field, of every type that is saved, has a value of its own.
func filled() Project {
	var p Project
	fill(reflect.ValueOf(&p).Elem(), new(0), map[reflect.Type]bool{})
	p.Dir = ""
	return p
}

func fill(v reflect.Value, next *int, within map[reflect.Type]bool) {
	*next++
	switch {
	case within[v.Type()]:
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Date(1900, 1, *next, 0, 0, 0, 0, time.UTC)))
	case v.CanInt():
		v.SetInt(int64(*next))
	case v.CanUint():
		v.SetUint(uint64(*next))
	case v.CanFloat():
		v.SetFloat(math.Sqrt(float64(*next%7 - 1))) // NaN, now and then
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString("Ελλάδα " + strconv.Itoa(*next))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next, within)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next, within)
	case v.Kind() == reflect.Map:
		item := reflect.New(v.Type().Elem()).Elem()
		fill(item, next, within)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.ValueOf("key").Convert(v.Type().Key()), item)
	case v.Kind() == reflect.Struct:
		within[v.Type()] = true
		for i := range v.NumField() {
			fill(v.Field(i), next, within)
		}
		delete(within, v.Type())
	}
}

func reopened(t *testing.T, p Project) Project {
	t.Helper()
	path := filepath.Join(t.TempDir(), "work"+Extension)
	must(t, Save(path, p))
	got, err := Load(path)
	must(t, err)
	return got
}

func saved(t *testing.T, p Project) []byte {
	t.Helper()
	var out bytes.Buffer
	must(t, write(&out, &contents{Spec: p.Spec, Source: p.Source, Result: p.Result}, standardLimits))
	return out.Bytes()
}

// refusal is what a user is told on opening a file.
func refusal(content []byte, limit limits) string {
	if _, err := read(bytes.NewReader(content), int64(len(content)), limit); err != nil {
		return explain("work.downside", err).Error()
	}
	return "(it opened)"
}

func TestEveryFieldComesBackBitForBit(t *testing.T) {
	for _, want := range []Project{filled(), {}} {
		if diff := cmp.Diff(want, reopened(t, want), bitForBit); diff != "" {
			t.Error(diff)
		}
	}
}

func TestAProjectCutAnywhereSaysSo(t *testing.T) {
	content := saved(t, filled())
	for n := range content {
		if got := refusal(content[:n], standardLimits); !strings.Contains(got, "work.downside is cut off") {
			t.Fatalf("%d bytes of %d: %s", n, len(content), got)
		}
	}
}

func TestAFlippedBitNeverChangesAValue(t *testing.T) {
	content, damaged := saved(t, filled()), 0
	for at := 0; at < len(content); at += 3 {
		changed := bytes.Clone(content)
		changed[at] ^= 1 << (at % 8)
		c, err := read(bytes.NewReader(changed), int64(len(changed)), standardLimits)
		if errors.Is(err, codec.ErrDamaged) {
			damaged++
		} else if err == nil && !bytes.Equal(saved(t, Project{Spec: c.Spec, Source: c.Source, Result: c.Result}), content) {
			t.Fatalf("a change at byte %d went unnoticed", at)
		}
	}
	if damaged < len(content)/4 {
		t.Errorf("only %d changes in %d were called damage", damaged, len(content)/3)
	}
}

func zipped(t *testing.T, namesAndContents ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(namesAndContents); i += 2 {
		part, err := archive.Create(namesAndContents[i])
		must(t, err)
		_, err = part.Write([]byte(namesAndContents[i+1]))
		must(t, err)
	}
	must(t, archive.Close())
	return out.Bytes()
}

func TestOtherFilesAreRefusedInPlainWords(t *testing.T) {
	const newField = `[{"kind":"record","fields":[{"name":"Notebook","type":1}]},{"kind":"text"}]`
	for want, content := range map[string][]byte{
		"newer Downside (3.1.0): it is in format 2":  zipped(t, headerPart, `{"format":2,"version":"3.1.0"}`),
		"newer Downside (1.4.0): it holds something": zipped(t, headerPart, `{"format":1,"version":"1.4.0"}`, layoutPart, newField, valuesPart, "\x01"),
		"is damaged":                 zipped(t, headerPart, `{"format":1}`),
		"is not a Downside project":  zipped(t, "xl/workbook.xml", "<workbook/>"),
		"give it its own ending (.c": []byte("date,GDP\n2020Q1,1.5\n"),
	} {
		if got := refusal(content, standardLimits); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
	dir := t.TempDir()
	for path, want := range map[string]string{dir: "is not a Downside project", filepath.Join(dir, "gone.downside"): "does not exist"} {
		if _, err := Load(path); err == nil || !strings.HasPrefix(err.Error(), path+" "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWhatIsTooLargeToOpenIsNotSaved(t *testing.T) {
	var p Project
	p.Source.Panel.Values = [][]float64{make([]float64, 50_000)}
	for _, limit := range []limits{{1 << 20, 300_000, 1 << 30}, {1 << 20, 1 << 30, 300_000}} {
		if got := refusal(saved(t, p), limit); !strings.Contains(got, "is larger than") {
			t.Errorf("opening under %+v: %s", limit, got)
		}
		if err := write(&bytes.Buffer{}, &contents{Source: p.Source}, limit); !errors.Is(err, errTooLargeToSave) {
			t.Errorf("saving under %+v: %v", limit, err)
		}
	}
}

func TestTheDataFolderIsFoundAfterAMove(t *testing.T) {
	root := t.TempDir()
	at := func(path string) string { return filepath.Join(root, filepath.FromSlash(path)) }
	must(t, os.MkdirAll(at("old/data"), 0o700))
	must(t, os.WriteFile(at("old/data/gdp.csv"), nil, 0o600))
	p := Project{Dir: at("old/data")}
	p.Spec.Data.Files = []string{"gdp.csv"}
	must(t, Save(at("old/p.downside"), p))
	for _, move := range []struct{ from, to, project, want string }{
		{"old", "new", "new/p.downside", "new/data"},                 // both together
		{"new/data/gdp.csv", "new/gdp.csv", "new/p.downside", "new"}, // the data beside the project
		{"new/p.downside", "p.downside", "p.downside", "old/data"},   // the project alone
	} {
		must(t, os.Rename(at(move.from), at(move.to)))
		if got, err := Load(at(move.project)); err != nil || got.Dir != at(move.want) {
			t.Errorf("after moving %s: %q, %v; want %s", move.from, got.Dir, err, move.want)
		}
	}
}

func TestRecentFilesAreFewDistinctAndNewestFirst(t *testing.T) {
	dir := t.TempDir()
	recent := Recent{filepath.Join(dir, "settings", "recent.json")}
	file := func(n int) string { return filepath.Join(dir, strconv.Itoa(n)+Extension) }
	for n := range 12 {
		must(t, recent.Add(file(n)))
	}
	must(t, recent.Add(file(5)))
	must(t, recent.Remove(file(10)))
	want := []string{file(5), file(11), file(9), file(8), file(7), file(6), file(4), file(3), file(2)}
	if diff := cmp.Diff(want, recent.List()); diff != "" {
		t.Error(diff)
	}
	must(t, os.WriteFile(recent.File, []byte("[broken"), 0o600))
	must(t, recent.Add(file(1)))
	if got := recent.List(); len(got) != 1 {
		t.Errorf("after damage the list is %v", got)
	}
}
