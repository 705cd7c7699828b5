package figure

import (
	"math"
	"testing"
)

func TestText(t *testing.T) {
	for want, got := range map[string]string{
		"−0.612":    Text(-0.6123),
		"1,234,568": Text(1234567.8),
		"−1.23e−6":  Text(-1.234e-6),
		"6.10e9":    Text(6.1e9),
		"0.00":      Fixed(2).Text(-0.001),
		"+0.30":     Format{Decimals: 2, Signed: true}.Text(0.3),
		"0.0":       Format{Decimals: 1, Signed: true}.Text(0.01),
		"2.5%":      Format{Decimals: 1, Percent: true}.Text(0.025),
		"<0.001":    Format{Decimals: 3, Floor: true}.Text(0.0004),
		"1.00e124":  Fixed(2).Text(1e124),
		"1.20":      Digits(3, 1.2, 0.001, 2, 3, 9999).Text(1.2),
		"––":        Text(math.NaN()) + Text(math.Inf(-1)),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestExcel(t *testing.T) {
	for want, format := range map[string]Format{
		"#,##0.00":            Fixed(2),
		"0.0%":                {Decimals: 1, Percent: true},
		"0.00E+00":            Digits(3, 1e-6),
		"+#,##0;-#,##0;#,##0": {Signed: true},
	} {
		if got := format.Excel(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
