package project

import (
	"os"
	"path/filepath"
	"slices"
)

// folder remembers where the data files were, both outright and as seen from the project.
// Paths have forward slashes, so that they can be read on any system.
type folder struct{ Absolute, Relative string }

func locate(dir, project string) folder {
	if dir == "" {
		return folder{}
	}
	dir = absolute(dir)
	// There is no relative path between two drives, and then it stays empty.
	relative, _ := filepath.Rel(filepath.Dir(absolute(project)), dir)
	return folder{filepath.ToSlash(dir), filepath.ToSlash(relative)}
}

// find returns the first folder that holds all the files: the one that moved with the project, the one of
// old, or the project's own. If none does it is the one of old, which an error can then name.
func (f folder) find(project string, files []string) string {
	if f == (folder{}) {
		return ""
	}
	beside, old := filepath.Dir(absolute(project)), filepath.FromSlash(f.Absolute)
	candidates := []string{old, beside}
	if f.Relative != "" {
		candidates = slices.Insert(candidates, 0, filepath.Join(beside, filepath.FromSlash(f.Relative)))
	}
	for _, dir := range candidates {
		if !slices.ContainsFunc(files, func(file string) bool { return !exists(dir, file) }) {
			return dir
		}
	}
	return old
}

func exists(dir, file string) bool {
	if !filepath.IsAbs(file) {
		file = filepath.Join(dir, file)
	}
	_, err := os.Stat(file)
	return err == nil
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
