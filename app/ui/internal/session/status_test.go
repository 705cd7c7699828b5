package session

import (
	"testing"
	"time"
)

func TestTimeLeftIgnoresWhatCameFromTheCache(t *testing.T) {
	start := time.Now()
	m := meter{reported: start}
	if _, due := m.note(start.Add(time.Millisecond), 0.5); due {
		t.Error("a report came too soon after the start")
	}
	if status, _ := m.note(start.Add(time.Second), 0.5); status.TimeLeft() != "" {
		t.Errorf("%q with no pace to go by", status.TimeLeft())
	}
	// An eighth in ten seconds, with three eighths to go.
	if status, _ := m.note(start.Add(11*time.Second), 0.625); status.Left != 30*time.Second || status.TimeLeft() != "about 30 s left" {
		t.Errorf("%v, %q", status.Left, status.TimeLeft())
	}
	if got := (Status{Left: 200 * time.Second}).TimeLeft(); got != "about 3 min left" {
		t.Error(got)
	}
}
