// Package importer reads data files into panels, and says what it decided on the way.
package importer

import "downside/models/panel"

// Settings is the [data] section of an analysis. The zero value of a field asks for the default.
type Settings struct {
	// Files are relative to the analysis file. Several are merged on date.
	Files []string
	Sheet string
	// Series to forecast; all when empty.
	Series    []string
	Transform string
	From, To  string
}

// Source is the data as read: merged on date, before any selection or transform.
type Source struct {
	Panel panel.Panel
	Notes []Note
}

// Dataset is the data as analysed: the chosen series, transformed, on their common dates, with no missing value.
type Dataset struct {
	Panel   panel.Panel
	Drivers []panel.Driver
	// Units has, for each series, words for an axis: "growth, %", "log return, %", or "" when unknown.
	Units []string
	// Notes are the source's and then those of the preparation.
	Notes []Note
}

// Note is one thing that was assumed, dropped or filled.
type Note struct {
	Text string
	// Warning marks what a reader of the results must know.
	Warning bool
}
