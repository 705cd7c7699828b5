package panel

import "math"

// Transform turns a series as published into the series that is forecast.
type Transform string

// The transforms, spelled as in the analysis file. All but None and Difference give percent.
const (
	None       Transform = "none"
	Growth     Transform = "growth"
	Annualised Transform = "annualised"
	YearOnYear Transform = "year-on-year"
	LogReturn  Transform = "log-return"
	Difference Transform = "difference"
)

// Lag is the number of rows that the transform uses up at the start of a series.
func (t Transform) Lag(f Frequency) int {
	switch t {
	case None:
		return 0
	case YearOnYear:
		return f.PerYear()
	default:
		return 1
	}
}

// NeedsPositive reports whether the transform takes a ratio, which has no meaning at or below zero.
func (t Transform) NeedsPositive() bool { return t != None && t != Difference }

// NeedsDates reports whether the transform must know the number of periods in a year.
func (t Transform) NeedsDates() bool { return t == Annualised || t == YearOnYear }

// Units gives words for the axis of a transformed series, or "" for None.
func (t Transform) Units() string {
	return map[Transform]string{
		Growth: "growth, %", Annualised: "annualised growth, %", YearOnYear: "growth on a year earlier, %",
		LogReturn: "log return, %", Difference: "change",
	}[t]
}

// Apply returns the transformed series on the same rows. It is NaN where either value that it needs is missing.
func (t Transform) Apply(values []float64, f Frequency) []float64 {
	lag, perYear := t.Lag(f), float64(f.PerYear())
	changed := make([]float64, len(values))
	for row, now := range values {
		if row < lag {
			changed[row] = math.NaN()
			continue
		}
		before := values[row-lag]
		switch t {
		case Growth, YearOnYear:
			changed[row] = 100 * (now/before - 1)
		case Annualised:
			changed[row] = 100 * (math.Pow(now/before, perYear) - 1)
		case LogReturn:
			changed[row] = 100 * math.Log(now/before)
		case Difference:
			changed[row] = now - before
		default:
			changed[row] = now
		}
	}
	return changed
}
