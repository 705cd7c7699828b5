// Downside shows how bad growth could get, and why the answer can be trusted.
package main

import (
	"os"

	"fyne.io/fyne/v2/app"

	"downside/app/ui"
)

func main() {
	os.Exit(ui.Main(os.Args[1:], os.Stdout, os.Stderr, app.NewWithID))
}
