package typeface

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestShortenedNamesKeepWhatTellsThemApart(t *testing.T) {
	long := func(country string) string {
		return "Gross domestic product at market prices, " + country + ", chained volume, seasonally adjusted"
	}
	got := Get(false).FitAll([]string{long("Austria"), long("Australia")}, 12, 80)
	if want := []string{"…Austria…", "…Australia…"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWrappedLinesFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, width := strings.Join(rapid.SliceOf(rapid.String()).Draw(t, "words"), " "), rapid.Float64Range(15, 300).Draw(t, "width")
		if widest := Get(true).Widest(Get(true).Wrap(text, 12, width), 12); widest > width+1e-6 {
			t.Fatalf("a line is %g wide", widest)
		}
	})
}
