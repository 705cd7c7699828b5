package analysis

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"downside/app/importer"
)

func TestDataKeysFromTheCommandLineSurviveTheFile(t *testing.T) {
	var spec Spec
	for _, assignment := range []string{
		`files=data\gdp.csv`, "series=Korea, Rep.", "series=USA", "Date-Order=DAY FIRST", "select.MEASURE=IDX", "select.MEASURE=PC",
		"transforms.a.b=YoY", "missing=-999", "date_system=1904", "gaps=interpolate", "gaps=",
	} {
		if err := spec.SetData(assignment); err != nil {
			t.Fatal(err)
		}
	}
	want := importer.Settings{
		Files: []string{`data\gdp.csv`}, Series: []string{"Korea, Rep.", "USA"}, DateOrder: "day-first", Missing: []string{"-999"}, DateSystem: "1904",
		Select: []importer.Pair{{Name: "MEASURE", Value: "PC"}}, Transforms: []importer.Pair{{Name: "a.b", Value: "year-on-year"}},
	}
	again, err := Parse([]byte(spec.TOML()))
	if diff := cmp.Diff(want, spec.Data) + cmp.Diff(want, again.Data); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestBadDataKeysSayWhatIsMeant(t *testing.T) {
	for assignment, want := range map[string]string{
		"decimal": "KEY=VALUE", "decimals=comma": `"decimal"`, "decimal=coma": `"comma"`, "select=PC": "select.NAME=VALUE", "transforms.A=grwoth": `"growth"`,
	} {
		if err := new(Spec).SetData(assignment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s in it", assignment, err, want)
		}
	}
}
