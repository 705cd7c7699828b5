package exhibit

import "downside/internal/figure"

// dash stands for a number that does not exist.
const dash = figure.Dash

// Format says how a number is written. Tables and charts write numbers alike.
type Format = figure.Format

// Fixed has a given number of decimals.
func Fixed(decimals int) Format { return figure.Fixed(decimals) }

// Percent writes a fraction in percent.
func Percent(decimals int) Format { return Format{Decimals: decimals, Percent: true} }

// PValue is the format of a test's p-value.
func PValue() Format { return Format{Decimals: 3, Floor: true} }

// Digits is one format for like values, which shows a typical one of them to so many significant digits.
func Digits(significant int, values ...float64) Format { return figure.Digits(significant, values...) }

// Figure writes one number to three significant digits.
func Figure(value float64) string { return figure.Text(value) }

func finite(value float64) bool { return figure.Finite(value) }
