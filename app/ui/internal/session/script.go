package session

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"downside/app/importer"
	"downside/app/internal/safefile"
)

// Script returns work for the background that writes the analysis file. Its data files are named relative to it,
// and data that has no file, because it was pasted or bundled, is written beside it.
func (s *Session) Script() func(path string) error {
	spec, from, held := s.Spec(), s.dir, s.held
	return func(path string) error {
		to := filepath.Dir(path)
		for _, names := range [][]string{spec.Data.Files, spec.Data.DriverFiles} {
			for i, name := range names {
				at := slices.IndexFunc(held, func(f importer.File) bool { return f.Name == name })
				if at < 0 {
					names[i] = relocated(name, from, to)
					continue
				}
				var err error
				if names[i], err = writeBeside(to, held[at]); err != nil {
					return err
				}
			}
		}
		return safefile.WriteBytes(path, []byte(spec.TOML()))
	}
}

func relocated(name, from, to string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(from, name)
	}
	if relative, err := filepath.Rel(to, name); err == nil {
		name = relative
	}
	return filepath.ToSlash(name)
}

// writeBeside writes a file under its own name, or a numbered one if another file has that, and returns the name.
func writeBeside(dir string, f importer.File) (string, error) {
	name, extension := f.Name, filepath.Ext(f.Name)
	for n := 2; ; n++ {
		there, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return name, safefile.WriteBytes(filepath.Join(dir, name), f.Data)
		}
		if bytes.Equal(there, f.Data) {
			return name, nil
		}
		name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(f.Name, extension), n, extension)
	}
}
