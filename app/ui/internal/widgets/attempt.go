package widgets

import (
	"downside/app/analysis"
	"downside/app/internal/crash"
)

// Attempt does work in the background and always calls done on the window's thread, also after a panic,
// so that whoever waits for the work is not left waiting.
func Attempt(env Env, work func() error, done func(error)) {
	env.Go(func() (func(), error) {
		err := crash.Guard(analysis.Version(), work)
		return func() { done(err) }, nil
	})
}
