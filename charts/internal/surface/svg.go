package surface

import (
	"bytes"
	"fmt"
	"io"

	"gonum.org/v1/plot/vg/vgsvg"
)

// WriteSVG finishes an SVG, giving it round joins and the typefaces to fall back on.
func WriteSVG(w io.Writer, canvas *vgsvg.Canvas) error {
	var plain bytes.Buffer
	if _, err := canvas.WriteTo(&plain); err != nil {
		return fmt.Errorf("writing the SVG: %w", err)
	}
	styled := bytes.Replace(plain.Bytes(), []byte("<g "), []byte(`<g stroke-linejoin="round" stroke-linecap="round" `), 1)
	styled = bytes.ReplaceAll(styled, []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:'Liberation Sans',Helvetica,Arial,sans-serif;`))
	if _, err := w.Write(styled); err != nil {
		return fmt.Errorf("writing the SVG: %w", err)
	}
	return nil
}
