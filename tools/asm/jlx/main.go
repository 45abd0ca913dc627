// Jlx generates the kernels of the JLX and LX2 codecs.
//
// The arithmetic of both formats is written once, on vectors of 16-bit lanes
// that hold one pixel of one strip each (model.go). A kernel sweeps along a row
// of such vectors; codec/internal/strip describes the rows and the arguments.
// There are two such arrangements of lanes:
//
//   - eight strips of one frame, whose code words are parsed one by one in
//     general registers (strips.go and stream.go, encoder.go, neonstrips.go);
//   - two strips of 8 or 16 frames, which makes parsing vector code too
//     (frames.go, streams.go).
//
// The camera's own grid of eight strips has a quicker kernel for AVX2, with byte
// lanes and arithmetic of its own (camera*.go).
package main

//go:generate go run . -set jlx -pkg jlx -out ../../../codec/internal/jlx/kernels_amd64.s -stubs ../../../codec/internal/jlx/kernels_amd64.go
//go:generate go run . -set camera -pkg jlx -out ../../../codec/internal/jlx/camera_amd64.s -stubs ../../../codec/internal/jlx/camera_amd64.go
//go:generate go run . -set lx2 -pkg lx2 -out ../../../codec/internal/lx2/kernels_amd64.s -stubs ../../../codec/internal/lx2/kernels_amd64.go
//go:generate go run . -set transpose -pkg strip -out ../../../codec/internal/strip/transpose_amd64.s -stubs ../../../codec/internal/strip/transpose_amd64.go
//go:generate go run . -set neon ../../../codec/internal/jlx/kernels_arm64

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	set := flag.String("set", "", "the kernels to generate: jlx, camera, lx2, transpose or neon")
	flag.Parse()
	switch *set {
	case "jlx":
		jlxStrips("decodeStripsAVX2")
		jlxFrames("decodeFramesAVX2", ymm)
		jlxFrames("decodeFramesAVX512", zmm)
		jlxEncoder("encodeStripsAVX2")
	case "camera":
		jlxCamera("decodeRowAVX2")
		extractRow("extractRowAVX2")
	case "lx2":
		lx2Strips("decodeStripsAVX2")
		lx2Frames("decodeFramesAVX2", ymm)
		lx2Frames("decodeFramesAVX512", zmm)
	case "transpose":
		interleave("interleave8")
		deinterleave("deinterleave8", xmm)
		deinterleave("deinterleave16", ymm)
		deinterleave("deinterleave32", zmm)
	case "neon":
		if err := writeNEON(flag.Arg(0), "decodeStripsNEON"); err != nil {
			log.Fatal(err)
		}
		return
	default:
		log.Fatalf("no set of kernels is called %q", *set)
	}
	build.Generate()
}
