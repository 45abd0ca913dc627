// Package archive does the jobs that make and check JLX files: converting,
// recording, verifying, recovering and restoring.
package archive

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
)

// Extension ends the name of a JLX file.
const Extension = ".jlx"

// Codecs lists the codecs, the default first.
var Codecs = []codec.Name{codec.Fast, codec.Small, codec.LX2, codec.JLX}

// CodecsFor returns those of the codecs that hold a layout.
func CodecsFor(l frame.Layout) []codec.Name {
	return slices.DeleteFunc(slices.Clone(Codecs), func(name codec.Name) bool {
		_, err := codec.New(name, l, 1)
		return err != nil
	})
}

// Options say how a file is written.
type Options struct {
	// Codec is fast unless named. The codec jlx makes a JLX1 file, and the
	// others a JLX2 file.
	Codec codec.Name
	// Segments is the number of strips for jlx and lx2; 0 means 8 and 1.
	Segments int
	Policy   atomicfile.Policy
	Progress progress.Func
}

func (o Options) codec() codec.Name { return cmp.Or(o.Codec, codec.Fast) }

func (o Options) segments() int {
	switch o.codec() {
	case codec.JLX:
		return cmp.Or(o.Segments, 8)
	case codec.LX2:
		return cmp.Or(o.Segments, 1)
	}
	return 0
}

// A Result describes a file that was written.
type Result struct {
	Frames int
	// Bytes is the size of the file. Before is that of the originals if they
	// can be restored, and otherwise that of the raw samples.
	Bytes, Before int64
	// Originals names the files that can be restored. If there are none,
	// Unrestorable may say why.
	Originals    []string
	Unrestorable string
	// Warnings say what the file lacks.
	Warnings []string
}

// Ratio returns how many times smaller the file is.
func (r Result) Ratio() float64 { return float64(r.Before) / float64(max(r.Bytes, 1)) }

// Sizes says how much was stored, in how little.
func (r Result) Sizes() string {
	before := "of samples"
	if len(r.Originals) > 0 {
		before = "of original"
	}
	return fmt.Sprintf("%s, %s %s in %s, ratio %.2f", units.Count(r.Frames, "frame"), units.Bytes(r.Before), before, units.Bytes(r.Bytes), r.Ratio())
}

// Promise says whether the originals can be had back.
func (r Result) Promise() string {
	if len(r.Originals) > 0 {
		return "restores " + strings.Join(r.Originals, " and ") + " byte for byte"
	}
	return "cannot restore the original: " + r.Unrestorable
}
