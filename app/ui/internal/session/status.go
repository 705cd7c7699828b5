package session

import (
	"fmt"
	"sync"
	"time"
)

// Phase is what the session is doing.
type Phase int

// The phases.
const (
	Ready Phase = iota
	Reading
	Running
	Cancelled
	Failed
)

// Status is the state of the run.
type Status struct {
	Phase Phase
	// Share of the run that is done, from 0 to 1.
	Share float64
	// Left is the time that the rest should take, or 0 when that is not known yet.
	Left time.Duration
	// Err says why the run failed.
	Err error
}

// Status is the state of the run.
func (s *Session) Status() Status { return s.status }

// Busy reports whether a run is going.
func (s Status) Busy() bool { return s.Phase == Reading || s.Phase == Running }

// TimeLeft puts Left in words, no more exactly than it is known.
func (s Status) TimeLeft() string {
	seconds := int(s.Left.Seconds()) + 1
	switch {
	case s.Left <= 0:
		return ""
	case seconds <= 10:
		return fmt.Sprintf("about %d s left", seconds)
	case seconds <= 90:
		return fmt.Sprintf("about %d s left", (seconds+2)/5*5)
	default:
		return fmt.Sprintf("about %d min left", (seconds+30)/60)
	}
}

// progress makes the callback of a run, which any of its workers may call.
func (s *Session) progress(own *job) func(done, total int) {
	var lock sync.Mutex
	m := meter{reported: time.Now()}
	return func(done, total int) {
		lock.Lock()
		defer lock.Unlock()
		status, due := m.note(time.Now(), float64(done)/float64(max(total, 1)))
		if !due {
			return
		}
		s.hand(func() {
			if s.job == own {
				s.status = status
				s.announce(StatusChanged)
			}
		})
	}
}

// meter thins out reports of progress, and estimates the time left.
type meter struct {
	reported time.Time
	// The pace is taken from the first report on, because what came from the cache before it took no time.
	first      time.Time
	firstShare float64
}

func (m *meter) note(now time.Time, share float64) (status Status, due bool) {
	const interval, warmUp = 250 * time.Millisecond, 500 * time.Millisecond
	if now.Sub(m.reported) < interval {
		return Status{}, false
	}
	m.reported = now
	if m.first.IsZero() {
		m.first, m.firstShare = now, share
	}
	status = Status{Phase: Running, Share: share}
	if spent := now.Sub(m.first); spent >= warmUp && share > m.firstShare {
		status.Left = time.Duration(float64(spent) * (1 - share) / (share - m.firstShare))
	}
	return status, true
}
