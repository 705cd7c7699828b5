package project

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// Each running program has a folder with its copy and a lock. The system frees a lock however its holder
// ends, so a copy whose lock can be taken was left by a crash.
const (
	recoveryPrefix = "unsaved-"
	recoveryCopy   = "copy" + Extension
	recoveryLock   = "lock"
)

// Recovery keeps a copy of one window's unsaved work. It is safe for concurrent use.
type Recovery struct {
	mutex sync.Mutex
	dir   string
	// lock is nil once closed.
	lock *flock.Flock
}

// NewRecovery claims a place for a copy under dir.
func NewRecovery(dir string) (*Recovery, error) {
	r := &Recovery{}
	err := os.MkdirAll(dir, 0o700)
	if err == nil {
		r.dir, err = os.MkdirTemp(dir, recoveryPrefix)
	}
	if err == nil {
		r.lock = flock.New(filepath.Join(r.dir, recoveryLock))
		err = r.lock.Lock()
	}
	if err != nil {
		return nil, fmt.Errorf("unsaved work cannot be kept in %s: %w", dir, err)
	}
	return r, nil
}

// Keep replaces the copy. original is the file that the work belongs to, or "" if it was never saved.
func (r *Recovery) Keep(p Project, original string) error {
	return r.whileOpen(func() error { return save(filepath.Join(r.dir, recoveryCopy), p, original) })
}

// Discard removes the copy, once the work is saved or given up.
func (r *Recovery) Discard() error {
	return r.whileOpen(func() error { return os.RemoveAll(filepath.Join(r.dir, recoveryCopy)) })
}

// Close removes all trace, at an orderly end. A later Keep does nothing.
func (r *Recovery) Close() error {
	return r.whileOpen(func() error {
		// The copy goes first: without its lock it would look abandoned.
		err := errors.Join(os.RemoveAll(filepath.Join(r.dir, recoveryCopy)), r.lock.Close(), os.RemoveAll(r.dir))
		r.lock = nil
		return err
	})
}

func (r *Recovery) whileOpen(act func() error) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.lock == nil {
		return nil
	}
	return act()
}

// Orphan is a copy that was left by a program that did not end in order.
type Orphan struct {
	Saved time.Time

	dir string
}

// Abandoned lists the orphans under dir, newest first, and clears away the folders of crashes that lost nothing.
func Abandoned(dir string) []Orphan {
	var orphans []Orphan
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		own := filepath.Join(dir, entry.Name())
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), recoveryPrefix) || inUse(own) {
			continue
		}
		kept, err := os.Stat(filepath.Join(own, recoveryCopy))
		if err == nil {
			orphans = append(orphans, Orphan{kept.ModTime(), own})
		} else if errors.Is(err, fs.ErrNotExist) && isOld(entry) {
			_ = os.RemoveAll(own)
		}
	}
	slices.SortFunc(orphans, func(a, b Orphan) int { return b.Saved.Compare(a.Saved) })
	return orphans
}

func inUse(dir string) bool {
	lock := flock.New(filepath.Join(dir, recoveryLock))
	defer func() { _ = lock.Close() }()
	free, _ := lock.TryLock()
	return !free
}

// isOld tells a dead program's folder from one that was made a moment ago and is about to be locked.
func isOld(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err == nil && time.Since(info.ModTime()) > time.Minute
}

// Load returns the work, and the file that it belongs to, or "" if it was never saved.
func (o Orphan) Load() (p Project, original string, err error) {
	return load(filepath.Join(o.dir, recoveryCopy))
}

// Discard removes the copy.
func (o Orphan) Discard() error { return os.RemoveAll(o.dir) }
