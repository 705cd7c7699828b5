// Package parallel spreads independent tasks over cores.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls task(worker, i) for each i below n on at most workers goroutines; worker numbers the goroutine,
// for scratch memory. It returns the context's error, or else that of the lowest failed task, so the
// outcome does not depend on timing. A panic in a task is raised again in the caller.
func For(ctx context.Context, workers, n int, task func(worker, i int) error) error {
	workers = min(workers, n)
	if workers <= 1 {
		for i := 0; i < n && ctx.Err() == nil; i++ {
			if err := task(0, i); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	var (
		next     atomic.Int64
		stop     atomic.Bool
		panicked atomic.Pointer[string]
		group    sync.WaitGroup
	)
	errs := make([]error, n)
	for worker := range workers {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					report := fmt.Sprintf("%v\n%s", cause, debug.Stack())
					panicked.Store(&report)
					stop.Store(true)
				}
			}()
			for !stop.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if errs[i] = task(worker, i); errs[i] != nil {
					stop.Store(true)
				}
			}
		})
	}
	group.Wait()
	if report := panicked.Load(); report != nil {
		panic(*report)
	}
	for _, err := range errs {
		if err != nil && ctx.Err() == nil {
			return err
		}
	}
	return ctx.Err()
}
