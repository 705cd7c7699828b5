package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// progress is one line that says how the work is going, and leaves no trace. Off a terminal it is silent.
type progress struct {
	// out is nil off a terminal.
	out     io.Writer
	mutex   sync.Mutex
	bar     *progressbar.ProgressBar
	started time.Time
	// said is the length of the words on the line.
	said int
}

func (c console) progress() *progress {
	if !c.terminal {
		return &progress{}
	}
	return &progress{out: c.messages}
}

// advance may be called from any goroutine.
func (p *progress) advance(done, total int) {
	if p.out == nil || total <= 0 {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil {
		p.started = time.Now()
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(30), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	p.bar.Describe(timeLeft(time.Since(p.started), done, total))
	if p.bar.GetMax() != total {
		p.bar.ChangeMax(total)
	}
	// A bar that cannot be drawn is no reason to stop the work.
	_ = p.bar.Set(min(done, total))
}

// timeLeft waits a second before it guesses, since the first steps are a poor guide.
func timeLeft(spent time.Duration, done, total int) string {
	if spent < time.Second || done <= 0 {
		return "Running"
	}
	left := time.Duration(float64(spent) * float64(total-done) / float64(done))
	return fmt.Sprintf("Running, about %v left", max(time.Second, left.Round(time.Second)))
}

func (p *progress) say(words string) {
	if p.clear(); p.out != nil {
		p.said = len(words)
		fmt.Fprint(p.out, words)
	}
}

func (p *progress) clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
	if p.said > 0 {
		fmt.Fprint(p.out, "\r"+strings.Repeat(" ", p.said)+"\r")
		p.said = 0
	}
}
