package importer_test

import (
	"fmt"
	"testing"

	"downside/app/importer"
)

const growth = "q,A,B\n2020Q1,1,-5\n2020Q2,-2,6\n2020Q3,3,-7\n2020Q4,-4,9\n2021Q1,5,1\n"

func TestDriversAreAlignedByDateWithoutLookingAhead(t *testing.T) {
	for _, c := range []struct {
		name, file string
		want       []float64
		note       string
	}{
		{"starts late", "q,X\n2020Q3,1\n2020Q4,2\n2021Q1,3\n2021Q2,4\n", []float64{nan, nan, 1, 2, 3}, "2020Q3 to 2021Q1"},
		{"ends early", "q,X\n2019-12-31,9\n2020-03-31,1\n2020-06-30,2\n", []float64{1, 2, nan, nan, nan}, "no value for 2021Q1"},
		{"has a hole", "q,X\n2020Q1,1\n2020Q2,2\n2020Q4,4\n2021Q1,5\n", []float64{1, 2, nan, 4, 5}, "1 quarter missing"},
		{"monthly", "m,X\n2020M3,9\n2020M4,1\n2020M5,2\n2020M6,6\n2020M7,9\n", []float64{nan, 3, nan, nan, nan}, "average of its months"},
		{"annual", "y,X\n2019,1\n2020,2\n2021,3\n", []float64{1, 1, 1, 2, 2}, "latest year that had ended"},
		{"annual and stale", "y,X\n2018,1\n2019,2\n", []float64{2, 2, 2, nan, nan}, "no value for 2021Q1"},
		{"elsewhere in time", "q,X\n1990Q1,1\n1990Q2,2\n", []float64{nan, nan, nan, nan, nan}, "no values"},
	} {
		t.Run(c.name, func(t *testing.T) {
			data := prepared(t, importer.Settings{DriverFiles: []string{"b.csv"}}, growth, c.file)
			same(t, data.Panel.Rows(), 5)
			near(t, data.Drivers[0].For(1), c.want)
			mentions(t, warnings(data.Notes), "driver X", c.note)
		})
	}
}

func TestAWeeklyDriverOfDailyData(t *testing.T) {
	const daily = "d,A\n2021-01-07,1\n2021-01-08,-2\n2021-01-11,3\n2021-01-15,-1\n2021-01-18,2\n2021-01-19,1\n"
	for weeks, want := range map[string][]float64{
		"d,X\n2021-01-08,1\n2021-01-15,2\n": {nan, 1, 1, 2, 2, 2},
		"d,X\n2021-W01,1\n2021-W02,2\n":     {nan, nan, 1, 1, 2, 2},
	} {
		near(t, prepared(t, importer.Settings{DriverFiles: []string{"b.csv"}}, daily, weeks).Drivers[0].For(0), want)
	}
}

func TestAColumnAsADriverNeverCutsTheSample(t *testing.T) {
	settings := importer.Settings{Drivers: []string{"X"}, Transforms: []importer.Pair{{"X", "difference"}}, From: "2002"}
	data := prepared(t, settings, "y,A,X\n2001,1,\n2002,-2,5\n2003,3,7\n2004,-1,4\n")
	same(t, sketch(data.Panel), "annual 2002 2003 2004 | A -2 3 -1")
	near(t, data.Drivers[0].For(0), []float64{nan, 2, -3})
}

func TestAFileNamedLikeTheSeriesIsOneDriver(t *testing.T) {
	settings := importer.Settings{DriverFiles: []string{"b.csv"}, To: "2020Q2"}
	data := prepared(t, settings, growth, "q,C,b,a\n2020Q1,9,1,3\n2020Q2,9,2,4\n")
	same(t, data.Drivers[0].Name, "b")
	same(t, data.Drivers[0].Values, [][]float64{{3, 4}, {1, 2}})

	data = prepared(t, settings, growth, "q,B\n2020Q1,1\n2020Q2,2\n")
	same(t, data.Drivers[0].Values, [][]float64{{nan, nan}, {1, 2}})
	mentions(t, warnings(data.Notes), "no values for: A")

	data = prepared(t, settings, growth, "q,X,Y\n2020Q1,1,3\n2020Q2,2,4\n")
	same(t, []string{data.Drivers[0].Name, data.Drivers[1].Name}, []string{"X", "Y"})
}

func TestTheOtherVariablesOfAStackedTableCanDrive(t *testing.T) {
	const stacked = "year,iso,country,gdp,fci\n2001,PER,Peru,1,5\n2002,PER,Peru,-2,6\n2001,CHL,Chile,3,7\n2002,CHL,Chile,-4,8\n"
	same(t, len(prepared(t, importer.Settings{Variable: "gdp"}, stacked).Drivers), 0)
	data := prepared(t, importer.Settings{Variable: "gdp", Series: []string{"CHL", "Peru"}, Drivers: []string{"FCI"}}, stacked)
	same(t, data.Panel.Names, []string{"Chile", "Peru"})
	same(t, data.Drivers[0].Values, [][]float64{{7, 8}, {5, 6}})
}

func TestAnUndatedDriverOfDatedSeriesIsRefused(t *testing.T) {
	_, err := prepare(importer.Settings{DriverFiles: []string{"b.csv"}}, growth, "X\n1.5\n2\n3\n4\n5\n")
	mentions(t, fmt.Sprint(err), "driver X", "dates")
}
