package importer_test

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"downside/app/importer"
	"downside/internal/testkit"
	"downside/models/panel"
)

func shared(t testing.TB, name string) importer.Settings {
	return importer.Settings{Files: []string{testkit.Shared(t, "data/"+name)}}
}

func TestPublishersFilesGiveTheirRightAnswers(t *testing.T) {
	var cases []struct {
		File, Frequency string
		SeriesCount     int `json:"series_count"`
		Series          []string
		Values          int
		First, Last     [2]any
		MayAskAbout     string `json:"may_ask_about"`
	}
	text, err := os.ReadFile(testkit.Shared(t, "data/downloads/expected.json"))
	if err = errors.Join(err, json.Unmarshal(text, &cases)); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range cases {
		t.Run(c.File, func(t *testing.T) {
			settings := shared(t, "downloads/"+c.File)
			if c.MayAskAbout != "" {
				_, err := importer.Load(settings, "")
				if q := question(t, err); q.Key == "variable" {
					settings.Variable = "g_GDP"
				} else {
					settings.Select = []importer.Pair{{Name: q.Subject, Value: "PC_CHGPP"}}
				}
				mentions(t, err.Error(), c.MayAskAbout)
			}
			source, err := importer.Load(settings, "")
			if err != nil {
				t.Fatal(err)
			}
			p := source.Panel
			if string(p.Frequency) != c.Frequency || (c.SeriesCount > 0 && len(p.Names) != c.SeriesCount) {
				t.Fatalf("got %s", p.Summary())
			}
			values := p.Values[max(0, slices.IndexFunc(p.Names, func(name string) bool { return slices.Contains(c.Series, name) }))]
			var known [][2]any
			for row, x := range values {
				if !math.IsNaN(x) {
					known = append(known, [2]any{p.ISO(row), x})
				}
			}
			if len(known) != c.Values || known[0] != c.First || known[len(known)-1] != c.Last {
				t.Errorf("got %d values from %v to %v; want %d from %v to %v", len(known), known[0], known[len(known)-1], c.Values, c.First, c.Last)
			}
			if data, err := importer.Prepare(source, settings); err != nil || data.Panel.Rows() < 20 {
				t.Errorf("no useful panel without options: %d rows, %v", data.Panel.Rows(), err)
			}
		})
	}
}

func TestAutoLeavesGrowthAndReturnsAlone(t *testing.T) {
	for _, name := range []string{
		"oecd_gdp_quarterly.csv", "oecd_gdp_2023_quarterly.csv", "us_ip_monthly.csv", "dji30_daily.csv", "dem_gbp_daily.csv",
		"oecd_nfci_quarterly.csv", "hard/tiny_units.csv", "hard/huge_units.csv", "downloads/world_bank_growth.csv",
	} {
		data := prepared(t, shared(t, name))
		if i := slices.IndexFunc(data.Transforms, func(t panel.Transform) bool { return t != panel.None }); i >= 0 {
			t.Errorf("%s: %s got %s", name, data.Panel.Names[i], data.Transforms[i])
		}
	}
}

func TestCleanPanelsAreReadExactlyAndWithoutNotes(t *testing.T) {
	for _, name := range []string{"oecd_gdp_quarterly.csv", "dji30_daily.csv"} {
		data := prepared(t, shared(t, name))
		samePanel(t, data.Panel, testkit.Panel(t, name))
		if len(data.Notes) > 0 {
			t.Errorf("%s: %s", name, told(data.Notes))
		}
	}
}

func TestHardInputsAreNamed(t *testing.T) {
	for name, words := range map[string][]string{
		"hard/constant_column.csv":    {"constant", "PEG"},
		"hard/collinear.csv":          {"USA_COPY repeats USA", "MEAN is a linear combination of USA, DEU and FRA"},
		"hard/mostly_zeros.csv":       {"mostly zeros", "RATE"},
		"hard/flat_then_floating.csv": {"constant", "PEG (1961Q2 to "},
		"hard/explosive.csv":          {"BOOM looks like a level"},
		"hard/one_typo.csv":           {"DEU is 9999 in 1998Q4"},
		"oecd_gdp_2023_quarterly.csv": {"2020Q1 to 2020Q3 is extreme"},
	} {
		mentions(t, warnings(prepared(t, shared(t, name)).Notes), words...)
	}
}

func TestFinancialConditionsBecomeOnePanelDriver(t *testing.T) {
	settings := shared(t, "oecd_gdp_quarterly.csv")
	settings.DriverFiles = shared(t, "oecd_nfci_quarterly.csv").Files
	settings.Series = strings.Fields("USA DEU")
	data := prepared(t, settings)
	want := testkit.Panel(t, "oecd_nfci_quarterly.csv", "USA", "DEU")
	if len(data.Drivers) != 1 || data.Drivers[0].Name != "oecd_nfci_quarterly" || data.Panel.Rows() != want.Rows() {
		t.Fatalf("got %d drivers and %s", len(data.Drivers), data.Panel.Summary())
	}
	same(t, data.Drivers[0].Values, want.Values)
}

func BenchmarkLoadAndPrepareOECD(b *testing.B) {
	settings := shared(b, "oecd_gdp_quarterly.csv")
	for b.Loop() {
		prepared(b, settings)
	}
}
