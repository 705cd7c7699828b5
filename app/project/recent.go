package project

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"downside/app/internal/safefile"
)

const recentLength = 10

// Recent is the list of files that were opened last. It is read afresh at each use, so windows can share it.
type Recent struct {
	// File is where the list is kept.
	File string
}

// List returns the paths, newest first. It does not look for them, since a network drive may be slow or away.
func (r Recent) List() []string {
	var paths []string
	content, err := os.ReadFile(r.File)
	if err != nil || json.Unmarshal(content, &paths) != nil {
		return nil
	}
	return paths
}

// Add puts a path at the top.
func (r Recent) Add(path string) error {
	return r.store(slices.Insert(r.without(path), 0, absolute(path)))
}

// Remove takes a path off the list.
func (r Recent) Remove(path string) error { return r.store(r.without(path)) }

func (r Recent) without(path string) []string {
	path = absolute(path)
	return slices.DeleteFunc(r.List(), func(other string) bool {
		return other == path || runtime.GOOS == "windows" && strings.EqualFold(other, path)
	})
}

func (r Recent) store(paths []string) error {
	content, err := json.MarshalIndent(paths[:min(len(paths), recentLength)], "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(r.File), 0o700); err != nil {
		return err
	}
	return safefile.WriteBytes(r.File, content)
}
