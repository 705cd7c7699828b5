// Package importer reads data files into panels, and says what it decided on the way.
//
// Load reads the files into a Source, and Prepare makes the Dataset that is analysed. Where the data can be
// read in more than one way and nothing in it says which, either returns a *Question.
package importer

import (
	"downside/app/importer/internal/note"
	"downside/models/panel"
)

type (
	// Note is one thing that was assumed, dropped or filled: its Text, whether it is a Warning that a reader of the
	// results must see, the Control that changes it, and the dates of an Extreme stretch if it is about one.
	Note = note.Note
	// Control is a choice between readings of the data: the [data] Key that settles it, the Subject for a key that
	// holds pairs, the Value in force and the Choices.
	Control = note.Control
	// Choice is one Value of a Control, with a Label for people.
	Choice = note.Choice
	// Question is the error for data that can be read in more than one way: a Text and a Control.
	Question = note.Question //nolint:errname // the window shows it as a question, not as a failure
)

// Choices lists the values of a [data] key that has a fixed set of them, or else returns nil.
func Choices(key string) []Choice { return note.Choices(key) }

// File is a file held in memory: pasted text, or an embedded example.
type File struct {
	Name string
	Data []byte
}

// Source is the data as read: merged on date, before any selection or transform.
type Source struct {
	Panel panel.Panel
	Notes []Note
	// Proposed names the series that are forecast when the settings name none; all when empty.
	Proposed []string
	// Codes has, for each series, another name that its file gives it, such as DEU for Germany, or "".
	Codes []string
	// Rates marks the series that their file describes as growth rates, returns or the like,
	// and Percent those that it says are in percent.
	Rates, Percent []bool
	// Tables holds the driver files, and the other variables of a stacked table.
	Tables []Table
	// Held are the files that came from memory, so that Load can read them again with other settings.
	Held []File
}

// Table is data that may drive the forecasts, on its own dates.
type Table struct {
	Name  string
	Panel panel.Panel
	Codes []string
	// Optional marks a table that is used only if Settings.Drivers names it.
	Optional bool
}

// Dataset is the data as analysed: the chosen series, transformed, on their common dates, with no missing value.
type Dataset struct {
	Panel   panel.Panel
	Drivers []panel.Driver
	// Units has, for each series, words for an axis: "growth, %", "log return, %", "%", or "" when unknown.
	Units []string
	// Transforms has, for each series, the transform that was applied.
	Transforms []panel.Transform
	// Notes are the source's and then those of the preparation.
	Notes []Note
}
