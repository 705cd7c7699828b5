package importer_test

import (
	"strings"
	"testing"

	"downside/app/importer"
)

var fuzzSeeds = []string{
	"date,A,B\n2020Q1,1.5,4\n2020Q2,-2.25,5.5\n2020Q3,3,-6\n",
	"sep=;\nTitle\n\n;A;B\n;%;%\n31.01.2020;1.234,5;(2)\n29.02.2020;:;3 p\nTotal;1;2\n",
	"year   Real GDP   CPI\n2001       1.5   2.5\n2002             3.5\n2003       2.5   4.5\n",
	"freq,unit,geo\\TIME\t2020-Q3 \t2020-Q2 \t2020-Q1 \nQ,PC,A\t3 p\t: \t1.5 \nQ,PC,B\t-6 \t5.5\t4 \n",
	"LOCATION,MEASURE,TIME,Value\nA,PC,2001,1\nA,PC,2002,2\nB,PC,2001,3\nB,PC,2002,4\n",
	"date,country,gdp,fci\n2001,A,1,5\n2002,A,2,6\n2001,B,3,7\n2002,B,4,8\n",
	",2020,,2021,\n,Q3,Q4,Q1,Q2\nA,1,2,3,4\n",
	"year,month,day,A\n2020,1,30,1.5\n2020,1,31,2\n2020,2,3,4\n",
	"Year,Q1,Q2,Q3,Q4\n2001,1,2,3,4\n2002,5,6,7,8\n",
	"date,A,date,B\n43831,1,2020-01-02,2\n43832,3,2020-01-03,4\n43833,3,2020-01-06,4\n",
	"ret\n0,5\n\n-1,25\n2,5\n",
	"\xff\xfeA\x00\n\x001\x00\n\x002\x00",
}

// FuzzTable checks that any bytes end in an error or in a sound panel.
func FuzzTable(f *testing.F) {
	for i, seed := range fuzzSeeds {
		f.Add(seed, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, variant uint8) {
		settings := []importer.Settings{
			{},
			{Gaps: "drop-dates", Duplicates: "mean", Transform: "difference"},
			{Gaps: "interpolate", Decimal: "comma", DateOrder: "day-first"},
			{Gaps: "start-after", Frequency: "annual", Aggregate: "sum"},
			{Gaps: "drop-series", Variable: "*"},
			{DriverFiles: []string{"a.csv"}, Files: []string{"a.csv", "a.csv"}},
		}[variant%6]
		checkReading(t, settings, text)
	})
}

// FuzzSheet does the same for the XML of a sheet, which mutating a zipped file would never reach.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="inlineStr"><is><t>year</t></is></c><c r="B1" t="str"><f>x</f><v>A</v></c></row>` +
		`<row><c><v>2001</v></c><c s="1"><v>1.5</v></c></row><row><c><v>2002</v></c><c t="b"><v>1</v></c></row><mergeCell ref="B1:C1"/>`)
	f.Fuzz(func(t *testing.T, sheetData string) { checkReading(t, importer.Settings{}, bareBook(t, sheetData)) })
}

func checkReading(t *testing.T, settings importer.Settings, text string) {
	source, err := load(settings, text)
	if err != nil {
		if strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%") {
			t.Errorf("a garbled message: %v", err)
		}
		return
	}
	must(t, source.WriteJSON(&strings.Builder{}))
	importer.Survey(source, settings)
	if data, err := importer.Prepare(source, settings); err == nil && unfit(data) != "" {
		t.Error(unfit(data))
	}
}
