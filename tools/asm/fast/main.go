// Command fast generates the AVX2 and AVX-512 kernels of the fast codec. Their
// plain Go twins, and the types that they work on, are in codec/internal/fast.
package main

//go:generate go run . -out ../../../codec/internal/fast/kernels_amd64.s
//go:generate go run . -encoder -out ../../../codec/internal/fast/encode_amd64.s

import (
	"flag"
	"os"

	"github.com/mmcloughlin/avo/build"
)

// These repeat the format's constants, which never change.
const (
	lanes       = 64
	groupSize   = 8
	tapCount    = 8
	lengthCount = 8 // of code words in one code, at most
	classCount  = 16
	weightBits  = 8
	levelBits   = 4
)

// asm collects the instructions.
var asm = build.NewContext()

func main() {
	arguments := flag.NewFlagSet("fast", flag.ExitOnError)
	flags := build.NewFlags(arguments)
	encoder := arguments.Bool("encoder", false, "generate the encoder's kernels instead of the decoder's")
	_ = arguments.Parse(os.Args[1:]) // exits on an error
	file, _ := asm.Result()
	file.Includes = append(file.Includes, "go_asm.h")
	if *encoder {
		encoderKernels()
	} else {
		decoderKernels()
	}
	os.Exit(build.Main(flags.Config(), asm))
}

func decoderKernels() {
	for _, set := range []instructionSet{avx512, vbmi} {
		decode(set)
	}
	stagedKernels()
	readEscapes()
	markRuns()
	for _, form := range rowForms {
		form.merge()
	}
}
