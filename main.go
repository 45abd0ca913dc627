// JLX Player views, measures, exports and archives the recordings of
// high-speed cameras.
package main

import (
	"os"

	"example.org/jlx/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
