package exhibit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"downside/app/analysis"
	"downside/models/panel"
	"downside/models/risk"
)

// Level writes a tail level in percent, with no needless digit: 5%, 2.5%.
func Level(level float64) string {
	return strconv.FormatFloat(math.Round(level*1e6)/1e4, 'f', -1, 64) + "%"
}

// Odds writes a chance as people say it: "1 in 20", or in percent where that would not be exact.
func Odds(chance float64) string {
	if n := 1 / chance; n >= 2 && math.Abs(n-math.Round(n)) < 1e-6 {
		return "1 in " + Fixed(0).Text(n)
	}
	return Level(chance)
}

// Ahead writes a horizon: "2 quarters ahead".
func Ahead(frequency panel.Frequency, horizon int) string {
	return plural(horizon, frequency.Period()) + " ahead"
}

// MeasureName tells one of a result's measures from the others: "5% joint GaR, any series".
func MeasureName(r *analysis.Result, m risk.Measure) string {
	level, series, summed := Level(m.Level), len(r.Data.Panel.Names), ""
	if m.Summed {
		summed = ", summed"
	}
	switch {
	case m.Kind == risk.Bonferroni:
		return level + " Bonferroni region"
	case m.Kind == risk.Joint && m.Needed(series) == 1:
		return fmt.Sprintf("%s joint %s, any series", level, atRisk(r))
	case m.Kind == risk.Joint:
		return fmt.Sprintf("%s joint %s, %d of %d series", level, atRisk(r), m.Needed(series), series)
	case m.Kind == risk.Portfolio:
		return level + " VaR, " + m.Columns(nil)[0] + summed
	case m.Kind == risk.MVaR:
		return level + " multidimensional VaR" + summed
	default:
		return level + " " + atRisk(r)
	}
}

// atRisk is what a series' threshold is called: VaR for market data, and otherwise GaR.
func atRisk(r *analysis.Result) string {
	frequency := r.Data.Panel.Frequency
	// So many undated rows are taken to be days.
	days := frequency == panel.Daily || !r.Data.Panel.Dated() && r.Data.Panel.Rows() > 1000
	if days || frequency == panel.Weekly || strings.Contains(Unit(r, 0), "return") {
		return "VaR"
	}
	return "GaR"
}

// Unit is the words for a series' axis, or "" when unknown.
func Unit(r *analysis.Result, series int) string {
	if series >= len(r.Data.Units) {
		return ""
	}
	return r.Data.Units[series]
}

// plural counts things: "1 quarter", "4 quarters", "3 series".
func plural(n int, noun string) string {
	if n != 1 && !strings.HasSuffix(noun, "series") {
		noun += "s"
	}
	return Fixed(0).Text(float64(n)) + " " + noun
}

// listed joins names as in a sentence, and counts those past a limit: "A, B and 3 others".
func listed(names []string, limit int) string {
	if len(names) > limit+1 {
		names = append(names[:limit:limit], plural(len(names)-limit, "other"))
	}
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// capital starts text with a capital letter.
func capital(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// subject joins the parts of an exhibit's Subject.
func subject(parts ...string) string { return strings.Join(parts, " · ") }
