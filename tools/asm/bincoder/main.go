// Command bincoder generates the kernels of the bin coder. They are described in
// codec/internal/bincoder/kernels.go.
package main

//go:generate go run . -out ../../../codec/internal/bincoder/kernels_amd64.s

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Sets[0]

// These repeat the coder's constants.
const (
	places, group, skip = 512, 64, 31
	takeQueueFill       = 16 << 10
	takeQueueSize       = takeQueueFill/8 + 192
	putQueueSize        = (128<<10+16*places)/8 + 64
)

func main() {
	take()
	put()
	readStrings()
	Generate()
}
