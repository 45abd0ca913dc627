// JLX Player views, measures, exports and archives the recordings of
// high-speed cameras.
package main

import (
	_ "embed"
	"os"

	"example.org/jlx/internal/cli"
	"example.org/jlx/internal/cli/viewer"
)

// icon has 256×256 pixels, and is drawn from icon.svg.
//
//go:embed assets/icon.png
var icon []byte

func main() {
	viewer.Icon = icon
	os.Exit(cli.Main(os.Args[1:]))
}
