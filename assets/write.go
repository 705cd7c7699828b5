package assets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write puts the example's files in a folder, which it makes if need be, and returns the analysis file's path.
// If a file of the same name is there with other contents, it writes nothing and says so.
func (e Example) Write(dir string) (string, error) {
	files, err := e.Files()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", fmt.Errorf("cannot make the folder %s (%w); choose another folder", dir, cause(err))
	}
	var missing []File
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		switch existing, err := os.ReadFile(path); {
		case errors.Is(err, fs.ErrNotExist):
			missing = append(missing, file)
		case err != nil:
			return "", fmt.Errorf("cannot use %s (%w); choose another folder", path, cause(err))
		case !sameText(existing, file.Content):
			return "", fmt.Errorf("%s is already there and differs from the example's, so nothing was written; "+
				"move it away, or choose another folder", path)
		}
	}
	for _, file := range missing {
		if err := create(filepath.Join(dir, file.Name), file.Content); err != nil {
			return "", fmt.Errorf("cannot write %s in %s (%w); choose another folder", file.Name, dir, cause(err))
		}
	}
	return filepath.Join(dir, files[0].Name), nil
}

// create never replaces a file, and leaves no part of one behind.
func create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}

// cause strips the operation and the path, which the message gives in its own words.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
