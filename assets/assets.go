// Package assets holds the program's icon.
package assets

import _ "embed" // for the icon

// Icon is a PNG file of 256×256 pixels, drawn from icon.svg.
//
//go:embed icon.png
var Icon []byte
