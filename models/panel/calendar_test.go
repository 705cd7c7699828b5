package panel

import (
	"testing"
	"time"
)

func TestTheCalendarGoesOnPastTheData(t *testing.T) {
	friday := time.Date(2021, 10, 1, 0, 0, 0, 0, time.UTC)
	for frequency, want := range map[Frequency]string{
		Annual: "2023", Quarterly: "2022Q2", Monthly: "2021-12", Weekly: "2021-10-15", Daily: "2021-10-05",
	} {
		if got := (Panel{Frequency: frequency, Dates: []time.Time{friday}}).Label(2); got != want {
			t.Errorf("%s: got %s, want %s", frequency, got, want)
		}
	}
	if got := (Panel{Frequency: Daily, Dates: []time.Time{friday, friday.AddDate(0, 0, 1)}}).ISO(2); got != "2021-10-03" {
		t.Errorf("a market that trades at weekends goes on to %s", got)
	}
}

func TestASliceKeepsRowNumbersAndHidesLaterRows(t *testing.T) {
	view := Panel{Frequency: Undated, Values: [][]float64{{1, 2, 3, 4}}}.Slice(1, 3)
	if view.Label(0) != "2" || cap(view.Values[0]) != 2 {
		t.Errorf("got %+v", view)
	}
}
