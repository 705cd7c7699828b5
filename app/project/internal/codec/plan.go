package codec

import (
	"fmt"
	"reflect"
)

// MismatchError says that a layout holds something for which the reader's types have no place.
type MismatchError struct {
	// Path leads to it, by field names.
	Path string
}

func (e *MismatchError) Error() string { return "there is no place for " + e.Path }

// plan says how to read one type of a layout into one Go type.
type plan struct {
	kind   Kind
	of     *plan
	fields []fieldPlan
}

type fieldPlan struct {
	index int
	*plan
}

type pairing struct {
	index int
	goal  reflect.Type
}

// planner matches the whole layout before any value is read, so a field is missed even if no value has it.
type planner struct {
	layout Layout
	plans  map[pairing]*plan
}

func (m planner) match(index int, goal reflect.Type, path string, depth int) (p *plan, err error) {
	if index < 0 || index >= len(m.layout) || depth > maxDepth {
		return nil, fmt.Errorf("%w: the layout of %s is broken", ErrDamaged, path)
	}
	if p, ok := m.plans[pairing{index, goal}]; ok {
		return p, nil
	}
	stored := m.layout[index]
	if stored.Kind == "" || stored.Kind != kindOf(goal) {
		return nil, &MismatchError{path}
	}
	p = &plan{kind: stored.Kind}
	m.plans[pairing{index, goal}] = p
	switch stored.Kind {
	case list, table, optional:
		p.of, err = m.match(stored.Of, goal.Elem(), path, depth+1)
	case record:
		p.fields, err = m.matchFields(stored.Fields, goal, path, depth+1)
	}
	return p, err
}

func (m planner) matchFields(stored []Field, goal reflect.Type, path string, depth int) ([]fieldPlan, error) {
	var fields []fieldPlan
	taken := map[string]bool{}
	for _, field := range stored {
		own, ok := goal.FieldByName(field.Name)
		if !ok || len(own.Index) != 1 || !own.IsExported() || taken[field.Name] {
			return nil, &MismatchError{path + "." + field.Name}
		}
		taken[field.Name] = true
		p, err := m.match(field.Type, own.Type, path+"."+field.Name, depth)
		if err != nil {
			return nil, err
		}
		fields = append(fields, fieldPlan{own.Index[0], p})
	}
	return fields, nil
}
