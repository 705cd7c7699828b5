// Package ui is Downside's window.
package ui

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"

	"downside/app/analysis"
	"downside/app/internal/crash"
	"downside/app/ui/internal/shell"
	"downside/assets"
)

const usage = `Usage: downside [FILE]

Opens the window. FILE is data (CSV or Excel), an analysis (.toml) or a project (.downside).

  -h, --help     show this help
      --version  show the version
`

// Main runs the program and returns its exit status. newApp is Fyne's app.NewWithID, which is passed in
// so that this package builds and tests without a graphics driver.
func Main(args []string, stdout, stderr io.Writer, newApp func(id string) fyne.App) int {
	file := strings.Join(args, "")
	switch {
	case file == "--version" || file == "-version":
		fmt.Fprintln(stdout, "downside", analysis.Version())
		return 0
	case file == "--help" || file == "-h":
		fmt.Fprint(stdout, usage)
		return 0
	case len(args) > 1 || strings.HasPrefix(file, "-"):
		fmt.Fprintf(stderr, "downside: give one file at most, not %q\n\n%s", strings.Join(args, " "), usage)
		return 2
	case runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") == "":
		fmt.Fprintln(stderr, "downside: there is no display to open a window on; use downside-cli run FILE -o OUT.xlsx")
		return 1
	}
	app := newApp("org.downside.Downside")
	app.SetIcon(fyne.NewStaticResource("icon.png", assets.Icon))
	window := shell.New(app, fyne.Do, folder())
	app.Lifecycle().SetOnStarted(func() { window.Start(file) })
	// A fault that nothing caught sooner ends the window, but leaves a log, and the copy of the work for the next start.
	if err := crash.Guard(analysis.Version(), func() error { window.Window().ShowAndRun(); return nil }); err != nil {
		fmt.Fprintln(stderr, "downside:", err)
		return 1
	}
	return 0
}

// folder holds the list of recent files, and the copies that are kept against a crash.
func folder() string {
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	return filepath.Join(config, "downside")
}
