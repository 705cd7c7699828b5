package forecast

import "maps"

// Workspace belongs to one core for one run of origins. It lends memory, so that an origin allocates
// little, and lets models share a part that they have in common. A nil Workspace does neither.
type Workspace struct {
	buffers map[string][]float64
	shared  map[string]sharedPart
	kept    map[string]sharedPart
	origin  int
}

type sharedPart struct {
	origin int
	value  any // the boundary between models that know nothing of each other; Shared restores the type
	err    error
}

// NewWorkspace returns an empty workspace.
func NewWorkspace() *Workspace {
	return &Workspace{buffers: map[string][]float64{}, shared: map[string]sharedPart{}, kept: map[string]sharedPart{}}
}

// Restart forgets the shared parts and keeps the memory, for a new run of origins.
func (w *Workspace) Restart() { clear(w.shared) }

// MoveTo says which origin the following calls of Shared and Kept are for.
func (w *Workspace) MoveTo(origin int) {
	maps.DeleteFunc(w.kept, func(_ string, part sharedPart) bool { return part.origin != w.origin })
	w.origin = origin
}

// Vector lends n values with arbitrary contents, until the name is next asked for.
func (w *Workspace) Vector(name string, n int) []float64 {
	if w == nil {
		return make([]float64, n)
	}
	buffer := w.buffers[name]
	if cap(buffer) < n {
		buffer = make([]float64, n, n+n/8) // an expanding window asks for a little more each time
		w.buffers[name] = buffer
	}
	return buffer[:n]
}

// Matrix lends rows of equal length, as Vector does.
func (w *Workspace) Matrix(name string, rows, columns int) [][]float64 {
	flat := w.Vector(name, rows*columns)
	matrix := make([][]float64, rows)
	for i := range matrix {
		matrix[i] = flat[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return matrix
}

// Shared computes a part once for each origin, however many models ask for it under the same key.
// compute gets the part from the origin before, or the zero value, so the chain of warm starts
// is the same whichever model asks first.
func Shared[T any](w *Workspace, key string, compute func(previous T) (T, error)) (T, error) {
	var previous T
	if w == nil {
		return compute(previous)
	}
	part, found := w.shared[key]
	if found {
		previous, _ = part.value.(T)
	}
	if found && part.origin == w.origin {
		return previous, part.err
	}
	value, err := compute(previous)
	if err != nil {
		value = previous
	}
	w.shared[key] = sharedPart{origin: w.origin, value: value, err: err}
	return value, err
}

// Kept computes a value that its key alone determines, and keeps it for as long as every origin asks for it.
func Kept[T any](w *Workspace, key string, compute func() T) T {
	if w == nil {
		return compute()
	}
	value, found := w.kept[key].value.(T)
	if !found {
		value = compute()
	}
	w.kept[key] = sharedPart{origin: w.origin, value: value}
	return value
}
