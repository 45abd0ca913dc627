// Package cpu chooses, once at start-up, the instruction set that kernels use.
package cpu

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// Level names a set of kernels.
type Level string

// AVX2 includes BMI1, BMI2, LZCNT, MOVBE, POPCNT and FMA. AVX512 includes
// those and F, CD, BW, DQ and VL: Skylake's Xeons, Zen 4 and later.
const (
	Generic Level = "generic"
	AVX2    Level = "avx2"
	AVX512  Level = "avx512"
	NEON    Level = "neon"
)

// Levels lists every level, whatever the processor.
var Levels = []Level{Generic, AVX2, AVX512, NEON}

var active, errChoice = choose(os.Getenv("JLX_CPU"), Supported())

// Active returns the level that JLX_CPU names, or else the best one.
func Active() Level { return active }

// Err reports a JLX_CPU that cannot be obeyed. Active is then the best level.
func Err() error { return errChoice }

// Supported lists the levels that this processor has, the best one last.
func Supported() []Level {
	levels := []Level{Generic}
	if runtime.GOARCH == "arm64" {
		return append(levels, NEON)
	}
	x := &cpu.X86
	if runtime.GOARCH != "amd64" || !(x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT && x.HasFMA) {
		return levels
	}
	levels = append(levels, AVX2)
	if x.HasAVX512F && x.HasAVX512CD && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL {
		levels = append(levels, AVX512)
	}
	return levels
}

func choose(wish string, supported []Level) (Level, error) {
	best, level := supported[len(supported)-1], Level(strings.ToLower(wish))
	switch {
	case wish == "":
		return best, nil
	case slices.Contains(supported, level):
		return level, nil
	case slices.Contains(Levels, level):
		return best, fmt.Errorf("JLX_CPU=%s: this processor lacks that instruction set; unset it or choose from %v", wish, supported)
	}
	return best, fmt.Errorf("JLX_CPU=%q names no kernels; unset it or choose from %v", wish, supported)
}
