package shell

import (
	"fyne.io/fyne/v2"

	"downside/app/ui/internal/gallery"
	"downside/app/ui/internal/host"
)

func newDataScreen(h host.Host) fyne.CanvasObject { return gallery.Waiting(h) }
func startPresenting(h host.Host)                 {}
func exportSlides(h host.Host)                    {}
