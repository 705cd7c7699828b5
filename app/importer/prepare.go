package importer

import (
	"fmt"
	"math"
	"slices"

	"downside/models/panel"
)

// Prepare chooses the series, transforms them and cuts them to their common dates.
func Prepare(source Source, settings Settings) (Dataset, error) {
	p := source.Panel
	data := Dataset{Panel: panel.Panel{Frequency: p.Frequency, Dates: p.Dates}, Notes: slices.Clone(source.Notes)}
	names := settings.Series
	if len(names) == 0 {
		names = p.Names
	}
	from, to := 0, p.Rows()-1
	var err error
	if settings.From != "" {
		if from, err = Locate(p, settings.From, false); err != nil {
			return Dataset{}, err
		}
	}
	if settings.To != "" {
		if to, err = Locate(p, settings.To, true); err != nil {
			return Dataset{}, err
		}
	}
	for _, name := range names {
		i := slices.Index(p.Names, name)
		if i < 0 {
			return Dataset{}, fmt.Errorf("there is no series %q", name)
		}
		transform := panel.Transform(settings.Transform)
		if transform == "" || transform == "auto" {
			if transform = panel.None; levelLikeness(p.Values[i], p.Frequency) >= likelyLevel {
				transform = levelTransform(p.Frequency)
				data.Notes = append(data.Notes, Note{Text: name + " looks like a level, so it was turned into " + string(transform) + "."})
			}
		}
		values := transform.Apply(p.Values[i], p.Frequency)
		from = max(from, slices.IndexFunc(values, func(x float64) bool { return !math.IsNaN(x) }))
		data.Panel.Names, data.Panel.Values = append(data.Panel.Names, name), append(data.Panel.Values, values)
		data.Units, data.Transforms = append(data.Units, transform.Units()), append(data.Transforms, transform)
	}
	data.Panel = data.Panel.Slice(from, max(from, min(to+1, p.Rows())))
	for i, values := range data.Panel.Values {
		if row := slices.IndexFunc(values, math.IsNaN); row >= 0 {
			return Dataset{}, fmt.Errorf("%s has no value for %s", names[i], data.Panel.Label(row))
		}
	}
	return data, nil
}
