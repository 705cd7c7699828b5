// Package importer reads data files into panels, and says what it decided on the way.
//
// Load reads the files into a Source, and Prepare makes the Dataset that is analysed. Where the data can be
// read in more than one way and nothing in it says which, either returns a *Question.
package importer

import "downside/models/panel"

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
	// Rates marks the series that their file describes as growth rates, returns or percentages.
	Rates []bool
	// Tables holds the driver files, and the other variables of a stacked table.
	Tables []Table
	// Held are the files that came from memory, so that Load can read them again with other settings.
	Held []File
}

// Table is data that may drive the forecasts, on its own dates.
type Table struct {
	Name  string
	Panel panel.Panel
	// Optional marks a table that is used only if Settings.Drivers names it.
	Optional bool
}

// Dataset is the data as analysed: the chosen series, transformed, on their common dates, with no missing value.
type Dataset struct {
	Panel   panel.Panel
	Drivers []panel.Driver
	// Units has, for each series, words for an axis: "growth, %", "log return, %", or "" when unknown.
	Units []string
	// Transforms has, for each series, the transform that was applied.
	Transforms []panel.Transform
	// Notes are the source's and then those of the preparation.
	Notes []Note
}
