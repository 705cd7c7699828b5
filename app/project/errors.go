package project

import (
	"errors"
	"fmt"
	"io/fs"

	"downside/app/analysis"
	"downside/app/project/internal/codec"
)

var (
	errNotAProject    = errors.New("not a project")
	errCutOff         = errors.New("cut off")
	errTooLargeToSave = errors.New("too large to save")
)

// newerError is a project from a later release.
type newerError struct{ version, reason string }

func (e *newerError) Error() string { return e.reason }

// fileError puts a fault in a user's words, and keeps it for errors.Is.
type fileError struct {
	message string
	cause   error
}

func (e *fileError) Error() string { return e.message }
func (e *fileError) Unwrap() error { return e.cause }

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fileError{path + " " + remedy(err), err}
}

func remedy(err error) string {
	if newer, ok := errors.AsType[*newerError](err); ok {
		return fmt.Sprintf("was saved by a newer Downside (%.40s): %.200s. This is Downside %s; install the newer one to open it",
			newer.version, newer.reason, analysis.Version())
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "does not exist. It may have been moved or renamed, or be on a drive that is not connected"
	case errors.Is(err, fs.ErrPermission):
		return "may not be read by you. Ask its owner for access, or for a copy"
	case errors.Is(err, errNotAProject):
		return "is not a Downside project. If it holds data or an analysis, give it its own ending (.csv, .xlsx or .toml) and open it again"
	case errors.Is(err, errCutOff):
		return "is cut off: its end is missing, as after a copy or download that did not finish. Copy it again from where it came"
	case errors.Is(err, codec.ErrDamaged):
		return "is damaged: its contents are not as they were saved. Use another copy, or open the data and run the analysis again"
	case errors.Is(err, codec.ErrTooLarge):
		return fmt.Sprintf("is larger than any project that Downside saves (%d GB unpacked), so it was not opened. "+
			"It may be damaged; use another copy", standardLimits.values>>30)
	case errors.Is(err, errTooLargeToSave):
		return fmt.Sprintf("was not saved: the results are over the limit of %d GB. Use fewer models, levels or horizons, "+
			"or a longer step in the backtest; or export the analysis file, which holds the settings alone", standardLimits.values>>30)
	default:
		return "could not be used: " + err.Error()
	}
}
