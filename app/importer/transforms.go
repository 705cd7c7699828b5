package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"downside/app/importer/internal/note"
	"downside/models/panel"
)

const auto = "auto"

// chooseTransforms gives each series the transform that the settings name for it, or the one that auto finds.
func (p *plan) chooseTransforms() error {
	f := p.source.Panel.Frequency
	for _, m := range p.all {
		m.likeness = levelLikeness(m.values[:p.asked.last+1], f)
	}
	// A series that is hard to judge goes with the rest of the data, chosen or not, so that no choice changes it.
	var levels, rates int
	for _, m := range p.all {
		if m.likeness >= likelyLevel {
			levels++
		} else if m.likeness == unlikeLevel && slices.ContainsFunc(m.values, isKnown) {
			rates++
		}
	}
	needed := likelyLevel
	if levels > 2*rates {
		needed = perhapsLevel
	} else if rates > levels {
		needed = surelyLevel
	}
	for _, m := range p.all {
		m.transform = panel.None
		if m.likeness >= needed && !m.rate {
			m.transform = levelTransform(f)
		}
	}
	for _, pair := range p.settings.Transforms {
		if p.find(pair.Name) == nil && !p.inTables(pair.Name) {
			return p.unknownSeries("transforms", pair.Name)
		}
	}
	for _, m := range p.all {
		if word := cmp.Or(p.ownTransform(m.name), p.settings.Transform, auto); word != auto {
			if err := checkTransform(word, m.name, f); err != nil {
				return err
			}
			m.transform, m.chosen = panel.Transform(word), true
		}
	}
	return nil
}

// ownTransform is the one that the settings give to a single series or driver, or "".
func (p *plan) ownTransform(name string) string {
	for _, pair := range slices.Backward(p.settings.Transforms) {
		if m := p.find(pair.Name); (m != nil && m.name == name) || (m == nil && strings.EqualFold(pair.Name, name)) {
			return pair.Value
		}
	}
	return ""
}

func checkTransform(word, name string, f panel.Frequency) error {
	if !slices.ContainsFunc(Choices("transform"), func(c Choice) bool { return c.Value == word }) {
		return note.Ask(note.Fixed("transform", ""), "%q is not a transform.", word)
	}
	if panel.Transform(word).NeedsDates() && f == panel.Undated {
		return fmt.Errorf("%s has no dates, so the transform %s cannot know how long a year is; use growth, or add dates", name, word)
	}
	return nil
}

func transformControl(name string, t panel.Transform) Control {
	control := note.Fixed("transform", string(t))
	control.Key, control.Subject, control.Choices = "transforms", name, control.Choices[1:]
	return control
}

// apply transforms values, of which label names the rows, and refuses those in used that the transform cannot take.
func apply(t panel.Transform, name string, values []float64, f panel.Frequency, used span, label func(int) string) ([]float64, error) {
	changed := t.Apply(values, f)
	for row := max(0, used.first); row <= used.last; row++ {
		if t.NeedsPositive() && values[row] <= 0 {
			control := transformControl(name, "")
			control.Choices = []Choice{{Value: string(panel.None), Label: "None"}, {Value: string(panel.Difference), Label: "Difference"}}
			return nil, note.Ask(control, "%s is %v in %s, and the transform %s needs values above zero. Correct the value, mark it as missing (key: missing), "+
				"or, if the series is already a rate, choose another transform.", name, values[row], label(row), t)
		}
		const largest = 1e100 // beyond it, squares and fourth powers overflow
		if math.Abs(changed[row]) > largest {
			return nil, fmt.Errorf("%s is too large to work with in %s (%v); correct the value, or use larger units", name, label(row), values[row])
		}
	}
	return changed, nil
}

func (p *plan) explainTransforms() {
	var turned, doubtful []string
	amongRates := slices.ContainsFunc(p.members, func(m *member) bool { return m.likeness == unlikeLevel })
	done := map[panel.Transform][]string{}
	for _, m := range p.members {
		switch {
		case !m.chosen && m.transform != panel.None:
			turned = append(turned, m.name)
		case m.transform != panel.None:
			done[m.transform] = append(done[m.transform], m.name)
		case m.likeness >= likelyLevel, m.likeness == perhapsLevel && !m.chosen && !m.rate && !amongRates:
			doubtful = append(doubtful, m.name)
		}
	}
	control := func(names []string, t panel.Transform) Control {
		if len(names) == 1 {
			return transformControl(names[0], t)
		}
		return note.Fixed("transform", cmp.Or(p.settings.Transform, auto))
	}
	level := levelTransform(p.source.Panel.Frequency)
	into := map[panel.Transform]string{panel.Growth: "growth on the " + p.source.Panel.Frequency.Period() + " before", panel.LogReturn: "log returns"}[level]
	if len(turned) == 1 {
		p.log.Warn(control(turned, level), "%s looks like a level or a price, so it was turned into %s, in percent.", turned[0], into)
	} else {
		p.log.Itemise(Note{Text: "Each of these looks like a level or a price, so it was turned into " + into + ", in percent", Warning: true, Control: control(turned, level)}, turned)
	}
	const advice = "give it the transform growth or difference, since the risk of a level says little"
	if len(doubtful) == 1 {
		p.log.Warn(control(doubtful, panel.None), "%s looks like a level, and is forecast as it is. If it is one, %s.", doubtful[0], advice)
	} else {
		p.log.Itemise(Note{Text: "Each of these looks like a level, and is forecast as it is (if it is one, " + advice + ")", Warning: true, Control: control(doubtful, panel.None)}, doubtful)
	}
	if p.source.Panel.Frequency == panel.Daily && slices.ContainsFunc(p.members, func(m *member) bool { return m.transform.NeedsDates() }) {
		p.log.Warn(Control{}, "The transform takes a year to be %d rows, as for trading days.", panel.Daily.PerYear())
	}
	for _, choice := range Choices("transform") {
		if names := done[panel.Transform(choice.Value)]; len(names) == len(p.members) {
			p.log.Say("Every series has the transform %s.", choice.Value)
		} else {
			p.log.Itemise(Note{Text: "These have the transform " + choice.Value}, names)
		}
	}
}
