//go:build !windows && !darwin

package filepick

import (
	"fyne.io/fyne/v2"

	"downside/app/ui/internal/widgets"
)

// Ask shows the window's own dialog.
func Ask(env widgets.Env, w fyne.Window, r Request, chosen func(path string)) {
	Browse(env, w, r, chosen)
}
