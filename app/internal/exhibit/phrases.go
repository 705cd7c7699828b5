package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"downside/internal/list"
	"downside/models/panel"
	"downside/models/risk"
)

// sentence ends text with one full stop.
func sentence(text string) string { return strings.TrimRight(text, ". ") + "." }

func possessive(name string) string {
	if strings.HasSuffix(name, "s") {
		return name + "’"
	}
	return name + "’s"
}

// likelihood writes a chance in whole percent, and never rounds it to impossible or certain.
func likelihood(chance float64) string {
	switch {
	case chance < 0.01:
		return "under 1%"
	case chance > 0.99:
		return "over 99%"
	default:
		return Percent(0).Text(chance)
	}
}

func (f focus) seriesName() string { return ShortNames(f.data.Names)[f.Series] }
func (f focus) modelName() string  { return abridged(f.model().Name) }

// name is that of what the measure judges.
func (f focus) name() string {
	switch m := f.measure(); m.Kind {
	case risk.Portfolio:
		return fmt.Sprint("portfolio ", m.Portfolio)
	case risk.MVaR:
		return "the panel"
	default:
		return f.seriesName()
	}
}

// title is name at the start of a sentence. A series' own spelling is left alone.
func (f focus) title() string {
	if f.bySeries() {
		return f.name()
	}
	return capital(f.name())
}

// unit is that of the measure's thresholds.
func (f focus) unit() string {
	switch {
	case f.bySeries():
		return Unit(f.r, f.Series)
	case f.measure().Kind == risk.Portfolio && f.oneUnit():
		return Unit(f.r, 0)
	default:
		return ""
	}
}

func (f focus) oneUnit() bool { return len(slices.Compact(slices.Clone(f.r.Data.Units))) <= 1 }

// quantity joins a name and its unit: "Germany’s growth", or the name alone.
func quantity(name, unit string) string {
	if what, _, _ := strings.Cut(unit, ","); what != "" && what != "%" {
		return possessive(name) + " " + what
	}
	return name
}

// when places a row in a sentence: "in 2017Q1", "on 2009-02-04".
func (f focus) when(row int) string {
	switch {
	case !f.data.Dated():
		return "in period " + f.data.Label(row)
	case f.data.Frequency == panel.Daily:
		return "on " + f.data.Label(row)
	case f.data.Frequency == panel.Weekly:
		return "in the week of " + f.data.Label(row)
	default:
		return "in " + f.data.Label(row)
	}
}

// date names a row in a sentence.
func (f focus) date(row int) string {
	if !f.data.Dated() {
		return "period " + f.data.Label(row)
	}
	return f.data.Label(row)
}

// target is the date of the outlook.
func (f focus) target() string { return f.date(f.last() + f.Horizon) }

func (f focus) summed() bool { return f.measure().Summed && !f.bySeries() && f.Horizon > 1 }

// during is the time that the outlook is for, in a sentence.
func (f focus) during() string {
	if f.summed() {
		return fmt.Sprintf("over the %s to %s", plural(f.Horizon, f.data.Frequency.Period()), f.target())
	}
	return f.when(f.last() + f.Horizon)
}

func (f focus) span() string { return f.date(0) + " to " + f.date(f.last()) }

// short is the measure's name without its particulars, for a legend or a sentence: "5% joint GaR".
func (f focus) short() string {
	switch m := f.measure(); {
	case m.Kind == risk.Bonferroni:
		return Level(m.Level) + " Bonferroni threshold"
	case m.Short:
		return Level(m.Level) + " short VaR"
	default:
		name, _, _ := strings.Cut(f.measureName(), ",")
		return name
	}
}

// about is the Subject of an exhibit on one forecast, and aboutPanel that of one on all the measure's thresholds.
func (f focus) about() string {
	if f.bySeries() {
		return subject(f.fullName(), f.aboutPanel())
	}
	return f.aboutPanel()
}

func (f focus) aboutPanel() string { return subject(f.measureName(), f.ahead(), f.modelName()) }

// fallWords names the event that a series is below zero.
func (f focus) fallWords() string {
	if unit := Unit(f.r, f.Series); strings.Contains(unit, "return") {
		return "a loss"
	} else if unit == "" || unit == "%" {
		return "a value below zero"
	}
	return "a fall"
}

// spread is a series' standard deviation, or some other positive size if it does not vary.
func spread(values []float64) float64 {
	if deviation := stat.StdDev(values, nil); deviation > 0 && finite(deviation) {
		return deviation
	}
	if size := math.Abs(numberAt(values, 0)); size > 0 {
		return size
	}
	return 1
}

// usualSpread is a spread that no typing error can swell. It looks at a few hundred rows, so it is quick.
func usualSpread(values []float64) float64 {
	stride := 1 + len(values)/300
	sorted := ascending(list.Map(upTo(len(values)/stride), func(i int) float64 { return values[i*stride] }))
	// The middle 80% of a normal law spans 2.563 deviations.
	if middle := (percentile(sorted, 0.9) - percentile(sorted, 0.1)) / 2.563; middle > 0 {
		return middle
	}
	return spread(values)
}

// alike reports whether the series have one unit and one order of size, so that their values can share an axis.
func (f focus) alike() bool {
	spreads := list.Map(f.data.Values, usualSpread)
	return f.oneUnit() && slices.Max(spreads) < 30*slices.Min(spreads)
}

// formats has one for each series, with decimals that show a hundredth or so of its spread.
// Series that are alike share one, so that a column's points line up.
func (f focus) formats() []Format {
	spreads := list.Map(f.data.Values, usualSpread)
	if f.alike() {
		spreads = slices.Repeat([]float64{percentile(ascending(spreads), 0.5)}, len(spreads))
	}
	return list.Map(spreads, func(size float64) Format { return Digits(3, 2.5*size) })
}

// numeral writes amounts in a unit.
type numeral struct {
	Format
	percent bool
}

// numeral suits the measure's thresholds, and seriesNumeral the selected series.
func (f focus) numeral() numeral {
	if f.bySeries() {
		return f.seriesNumeral()
	}
	return numeral{Digits(3, 2.5*usualSpread(f.history())), strings.HasSuffix(f.unit(), "%")}
}

func (f focus) seriesNumeral() numeral {
	return numeral{f.formats()[f.Series], strings.HasSuffix(Unit(f.r, f.Series), "%")}
}

// amount is "−0.61%".
func (n numeral) amount(value float64) string {
	if n.percent && finite(value) {
		return n.Text(value) + "%"
	}
	return n.Text(value)
}

// distance is the size of a difference: "0.25 points".
func (n numeral) distance(difference float64) string {
	if n.percent {
		return n.Text(math.Abs(difference)) + " points"
	}
	return n.Text(math.Abs(difference))
}

// moved words a threshold's change: "worsens from −0.20% to −0.61%". To say that it falls would be read
// as more risk by an economist and as less by a banker.
func (f focus) moved(from, to float64) string {
	verb, n := "eases", f.numeral()
	if to < from != f.measure().Short {
		verb = "worsens"
	}
	return movement(verb, n.amount(from), n.amount(to))
}

// chanceMoved is "rises from 14% to 22%".
func chanceMoved(from, to float64) string {
	if to > from {
		return movement("rises", likelihood(from), likelihood(to))
	}
	return movement("drops", likelihood(from), likelihood(to))
}

func movement(verb, from, to string) string {
	if from == to {
		return "stays at " + to
	}
	return verb + " from " + from + " to " + to
}

func signed(format Format) Format {
	format.Signed = true
	return format
}
