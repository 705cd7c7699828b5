package forecast

import (
	"math"
	"testing"

	"downside/internal/testkit"
)

// The answers are the formulas worked out for L = −100, k = 4 and n = 50.
func TestInformationCriteria(t *testing.T) {
	l := Likelihood{Log: -100, Params: 4, Rows: 50}
	for name, c := range map[string][2]float64{
		"AIC": {l.AIC(), 208}, "AICc": {l.AICc(), 208.8889}, "BIC": {l.BIC(), 215.6481},
		"Shibata": {l.Shibata(), 207.4210}, "Hannan-Quinn": {l.HannanQuinn(), 210.9124},
	} {
		testkit.Near(t, name, c[0], c[1], 1e-4)
	}
	if !math.IsNaN(Likelihood{Params: 4, Rows: 5}.AICc()) {
		t.Error("AICc exists with no rows to spare")
	}
}

func TestSharedComputesOnceForEachOrigin(t *testing.T) {
	w := NewWorkspace()
	next := func() int {
		value, _ := Shared(w, "count", func(previous int) (int, error) { return previous + 1, nil })
		return value
	}
	first, again := next(), next()
	w.MoveTo(1)
	later := next()
	w.Restart()
	if got := [4]int{first, again, later, next()}; got != [4]int{1, 1, 2, 1} {
		t.Errorf("got %v", got)
	}
}

func TestKeptLastsWhileItIsUsed(t *testing.T) {
	w, computed := NewWorkspace(), 0
	for origin, used := range []bool{true, true, true, false, true} {
		if w.MoveTo(origin); used {
			Kept(w, "value", func() int { computed++; return 0 })
		}
	}
	if computed != 2 {
		t.Errorf("computed %d times, want once and again after the gap", computed)
	}
}
