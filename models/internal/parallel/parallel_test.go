package parallel

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEachTaskRunsOnce(t *testing.T) {
	counts := make([]int, 100)
	err := For(t.Context(), 4, len(counts), func(_, i int) error { counts[i]++; return nil })
	if err != nil || slices.Min(counts) != 1 || slices.Max(counts) != 1 {
		t.Errorf("%v, %v", counts, err)
	}
}

func TestTheLowestErrorWins(t *testing.T) {
	for range 50 {
		err := For(t.Context(), 4, 100, func(_, i int) error {
			if i >= 7 {
				return fmt.Errorf("task %d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "task 7" {
			t.Fatalf("got %v", err)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "broken") {
			t.Errorf("recovered %q", cause)
		}
	}()
	_ = For(t.Context(), 2, 4, func(_, _ int) error { panic("broken") })
}
