// Package assets holds what is built into the programs: the icon and the examples.
package assets

import _ "embed" // for the icon

// Icon is the program's icon, a PNG of 512 by 512 pixels drawn from icon.svg.
//
//go:embed icon.png
var Icon []byte
