package importer_test

import (
	"archive/zip"
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"downside/app/importer"
)

func TestPathsFromWindowsAndMissingFiles(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "data"), 0o755), os.WriteFile(filepath.Join(dir, "data", "a #1.csv"), []byte("y,A\n2001,1\n2002,2\n"), 0o644))
	source, err := importer.Load(importer.Settings{Files: []string{`.\data\a #1.csv`}}, dir)
	must(t, err)
	same(t, sketch(source.Panel), "annual 2001 2002 | A 1 2")

	_, err = importer.Load(importer.Settings{Files: []string{"gone #2.csv"}}, dir)
	if mentions(t, fmt.Sprint(err), filepath.Join(dir, "gone #2.csv"), "check its name"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v hides its cause", err)
	}
	_, err = importer.Load(importer.Settings{Files: []string{"data"}}, dir)
	mentions(t, fmt.Sprint(err), "folder")
}

func TestFilesAreMergedOnDate(t *testing.T) {
	const a = "y,A\n2001,1\n2002,2\n"
	for other, want := range map[string]string{
		"y;B\n2003;4,5\n2002;3\n": "annual 2001 2002 2003 | A 1 2 NaN | B NaN 3 4.5",
		"y,A\n2002,2\n2003,3\n":   "annual 2001 2002 2003 | A 1 2 3",
		"y,A\n2002,7\n2003,8\n":   "annual 2001 2002 2003 | a A 1 2 NaN | b A NaN 7 8",
	} {
		same(t, sketch(loaded(t, importer.Settings{}, a, other).Panel), want)
	}
	_, err := load(importer.Settings{}, a, "B\n1\n2\n")
	mentions(t, fmt.Sprint(err), "only one of them has dates")
}

func TestEachFileCanSelectAMeasureOfItsOwn(t *testing.T) {
	const a = "LOCATION,MEASURE,TIME,Value\nA,PC,2001,1\nA,PC,2002,2\nA,IDX,2001,8\nA,IDX,2002,9\nB,PC,2001,3\nB,PC,2002,4\n"
	b := strings.NewReplacer("PC", "RATE", "A,", "C,", "B,", "D,").Replace(a)
	settings := importer.Settings{Select: []importer.Pair{{Name: "MEASURE", Value: "PC"}}}
	_, err := load(settings, a, b)
	same(t, question(t, err).Subject, "b.csv:MEASURE")
	settings.Select = append(settings.Select, importer.Pair{Name: "b.csv:MEASURE", Value: "IDX"})
	same(t, sketch(loaded(t, settings, a, b).Panel), "annual 2001 2002 | A 1 2 | B 3 4 | C 8 9")
}

func TestFrequencyIsConverted(t *testing.T) {
	const rates = "m,A\n2019M12,9\n2020M1,10\n2020M2,-20\n2020M3,40\n2020M4,1\n2020M5,1\n"
	_, err := load(importer.Settings{Frequency: "quarterly"}, rates)
	same(t, question(t, err).Key, "aggregate")
	for how, want := range map[string]float64{"mean": 10, "last": 40, "sum": 30, "compound": 23.2} {
		source := loaded(t, importer.Settings{Frequency: "quarterly", Aggregate: how}, rates)
		near(t, source.Panel.Values[0], []float64{nan, want, nan})
		mentions(t, told(source.Notes), "only part of a quarter", "2019Q4 and 2020Q2")
	}
	_, err = load(importer.Settings{Frequency: "daily"}, rates)
	mentions(t, fmt.Sprint(err), "inventing")
}

func TestLevelsMeetACoarserFileWithoutAQuestion(t *testing.T) {
	monthly := "m,A\n"
	for month := range 12 {
		monthly += fmt.Sprintf("2020M%d,%d\n", month+1, 100+month)
	}
	source := loaded(t, importer.Settings{}, monthly, "q,B\n2020Q1,1\n2020Q2,2\n")
	same(t, sketch(source.Panel), "quarterly 2020Q1 2020Q2 2020Q3 2020Q4 | A 101 104 107 110 | B 1 2 NaN NaN")
	mentions(t, told(source.Notes), "from monthly to quarterly", "the average")

	daily := "d,P\n"
	for i := range 75 {
		daily += fmt.Sprintf("%s,%d\n", day(2021, 1, 1+i).Format("2006-01-02"), 100+i)
	}
	same(t, sketch(loaded(t, importer.Settings{Frequency: "monthly"}, daily).Panel), "monthly 2021-01 2021-02 2021-03 | P 130 158 NaN")
}

func TestExportKeepsNamesAsTextAndReadsBack(t *testing.T) {
	long := strings.Repeat("x", 300)
	source := loaded(t, importer.Settings{}, "y,=1+1,@x,a/b:c*,-y,"+long+"\n2001,1e-9,,3,4,5\n2002,1,2,3,4,1e21\n")
	same(t, source.Panel.Names, []string{"=1+1", "@x", "a/b:c*", "-y", long})
	var text, data bytes.Buffer
	must(t, source.WriteCSV(&text), source.WriteJSON(&data))
	mentions(t, text.String(), "date,'=1+1,'@x,a/b:c*,'-y,x")
	samePanel(t, loaded(t, importer.Settings{}, text.String()).Panel, source.Panel)
	mentions(t, data.String(), `{"frequency":"annual","dates":["2001-01-01","2002-01-01"],`, `{"name":"@x","values":[null,2]}`, `"notes":[]`)
}

func TestASourceIsPlainDataAndCanBeReadAgain(t *testing.T) {
	source := loaded(t, importer.Settings{}, "y\tA\n2001\t1.234\n2002\t2.345\n")
	var stored bytes.Buffer
	var restored importer.Source
	must(t, gob.NewEncoder(&stored).Encode(source), gob.NewDecoder(&stored).Decode(&restored))
	same(t, restored, source)
	before, after := importer.Settings{Files: []string{"a.csv"}}, importer.Settings{Files: []string{"a.csv"}, Decimal: "comma"}
	again, err := importer.Load(after, "", restored.Held...)
	must(t, err)
	same(t, sketch(again.Panel), "annual 2001 2002 | A 1234 2345")
	if before.ReadsLike(after) || !before.ReadsLike(importer.Settings{Files: before.Files, From: "2002", Missing: []string{}}) {
		t.Error("ReadsLike confuses reading with preparing")
	}
}

func TestLimitsRefuseBeforeTheMemoryIsTaken(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: the race detector, which runs with -short, empties memory pools and so changes what is allocated")
	}
	huge := filepath.Join(t.TempDir(), "huge.csv")
	must(t, os.WriteFile(huge, nil, 0o644), os.Truncate(huge, 300<<20))
	var declared bytes.Buffer
	archive := zip.NewWriter(&declared)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 5 << 30})
	must(t, err, archive.Close())
	manySeries := "y" + strings.Repeat(",A", 5001) + "\n2001" + strings.Repeat(",1", 5001) + "\n2002" + strings.Repeat(",2", 5001)
	for words, file := range map[string]importer.File{
		"256 MB":           {},
		"unpacks to more":  {Name: huge, Data: declared.Bytes()},
		"12 million cells": {Name: huge, Data: bytes.Repeat([]byte("1,2,3,4\n"), 3_100_000)},
		"million cells":    {Name: huge, Data: []byte(bareBook(t, `<row r="1"><c r="XFD1"><v>1</v></c></row><row r="99999"><c><v>1</v></c></row>`))},
		"5001 series":      {Name: huge, Data: []byte(manySeries)},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := importer.Load(importer.Settings{Files: []string{huge}}, "", file)
		runtime.ReadMemStats(&after)
		mentions(t, fmt.Sprint(err), words, "limit")
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 48<<20 {
			t.Errorf("%s: refused after taking %d MB", words, taken>>20)
		}
	}
}
