package shell

import (
	"fyne.io/fyne/v2"

	"downside/app/ui/internal/datascreen"
	"downside/app/ui/internal/host"
	"downside/app/ui/internal/present"
)

func newDataScreen(h host.Host) fyne.CanvasObject { return datascreen.New(h) }
func startPresenting(h host.Host)                 { present.Start(h) }
func exportSlides(h host.Host)                    { present.ExportPDF(h) }
