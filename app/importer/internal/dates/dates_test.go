package dates

import (
	"strings"
	"testing"
	"time"
)

func TestWhatIsNotADate(t *testing.T) {
	for _, text := range []string{"", "12", "0.25", "-2020", "2020Q5", "2020-13", "2021-02-29", "31/31/2020", "2020H1", "Feb-Apr 2020", "Jan-Jun 2020", "May", "USA 2020", "9999", "2021-W53", "2020-01-01 00:00|5", "2020 (p);5"} {
		if Looks(text) {
			t.Errorf("%q passes for a date", text)
		}
	}
}

func TestCenturiesDoNotDependOnToday(t *testing.T) {
	for column, want := range map[string][2]int{"Jan-47 Jan-60 Jan-80 Jan-99 Jan-10 Jan-24": {1947, 2024}, "Jan-60 Jan-75": {1960, 1975}, "Jan-20 Jan-30": {2020, 2030}} {
		got, err := Read(strings.Fields(column), "")
		if n := len(got.Dates); err != nil || got.Dates[0].Time.Year() != want[0] || got.Dates[n-1].Time.Year() != want[1] {
			t.Errorf("%s: got %v, %v", column, got.Dates, err)
		}
	}
}

func TestSerials(t *testing.T) {
	for want, got := range map[string]time.Time{
		"1900-01-01": FromSerial(1, false), "1900-03-01": FromSerial(61, false), "2011-07-05": FromSerial(40729, false),
		"1904-01-01": FromSerial(0, true), "2011-07-06": FromSerial(39267.9999999, true),
	} {
		if got.Format(time.DateOnly) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

// FuzzRead checks that whatever is read is the first day of its period, and reads back from its label.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"2020Q1|Q2 2020", "2020:1|2020:4", "Jan-20|févr. 20", "01/02/2020|13/02/2020", "1/2/03|4/5/06", "2020-01-31T10:00:00+01:00", "2020-W53", "202001|20200131", "2020 [YR2020]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, column string) {
		texts := strings.Split(column, "|")
		for _, text := range texts {
			Looks(text)
			Part(text)
		}
		read, err := Read(texts, DayFirst)
		if err != nil {
			return
		}
		for i, date := range read.Dates {
			again, err := One(date.Unit.Label(date.Time), date.Unit, "")
			if err != nil || !again.Time.Equal(date.Time) || !Start(date.Time, date.Unit).Equal(date.Time) {
				t.Fatalf("%q gives %v, whose label gives %v, %v", texts[i], date, again, err)
			}
		}
	})
}
