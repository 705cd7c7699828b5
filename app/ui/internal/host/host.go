// Package host says what a screen may ask of the window around it.
package host

import (
	"fyne.io/fyne/v2"

	"downside/app/ui/internal/session"
	"downside/app/ui/internal/widgets"
)

// Host is the window, as a screen sees it.
type Host interface {
	widgets.Env
	Session() *session.Session
	Window() fyne.Window
	// ChooseFile asks for a file to open or, with add, for more data to merge.
	ChooseFile(add bool)
	// ChooseData asks for a data file, and leaves what to do with it to the caller.
	ChooseData(title string, chosen func(path string))
	// Paste opens the table on the clipboard.
	Paste()
	OpenExample(name string)
	// Fail shows an error.
	Fail(err error)
	// Explain opens the glossary at a term.
	Explain(term string)
}
