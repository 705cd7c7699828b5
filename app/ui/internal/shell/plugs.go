package shell

import (
	"fyne.io/fyne/v2"

	"downside/app/ui/internal/datascreen"
	"downside/app/ui/internal/host"
)

func newDataScreen(h host.Host) fyne.CanvasObject { return datascreen.New(h) }
func startPresenting(h host.Host)                 {}
func exportSlides(h host.Host)                    {}
