package importer

import "slices"

// Choices lists the values of a [data] key that has a fixed set of them, or else returns nil.
func Choices(key string) []Choice { return slices.Clone(choices[key]) }

var choices = map[string][]Choice{
	"transform": {
		{"auto", "Automatic"},
		{"none", "None"},
		{"growth", "Growth"},
		{"annualised", "Annualised growth"},
		{"year-on-year", "Year on year"},
		{"log-return", "Log return"},
		{"difference", "Difference"},
	},
	"gaps": {
		{"start-after", "Start after the last gap"},
		{"drop-series", "Leave out the series with gaps"},
		{"drop-dates", "Leave out the dates with gaps"},
		{"carry-forward", "Repeat the last value"},
		{"interpolate", "Fill in along a straight line"},
	},
	"frequency": {{"daily", "Daily"}, {"weekly", "Weekly"}, {"monthly", "Monthly"}, {"quarterly", "Quarterly"}, {"annual", "Annual"}},
	"aggregate": {
		{"mean", "Average"},
		{"last", "Last value"},
		{"sum", "Sum, for flows and log returns"},
		{"compound", "Compound, for growth in percent"},
	},
	"date_order": {{"day-first", "Day first"}, {"month-first", "Month first"}, {"year-first", "Year first"}},
	"decimal":    {{"point", "Point, as in 1,234.5"}, {"comma", "Comma, as in 1.234,5"}},
	"encoding": {
		{"windows-1252", "Western European"},
		{"windows-1250", "Central European"},
		{"windows-1251", "Cyrillic"},
		{"windows-1253", "Greek"},
		{"windows-1254", "Turkish"},
		{"windows-1257", "Baltic"},
		{"macintosh", "Mac Roman"},
		{"shift_jis", "Japanese"},
		{"gbk", "Simplified Chinese"},
		{"euc-kr", "Korean"},
	},
	"duplicates": {{"last", "Take the last"}, {"first", "Take the first"}, {"mean", "Take the average"}},
}
