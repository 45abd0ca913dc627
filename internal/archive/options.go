// Package archive does the jobs that make and check JLX files: converting,
// recording, verifying, recovering and restoring.
package archive

import (
	"cmp"
	"slices"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/jlx2"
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
	// Parity is the repair data in percent, from 0 to [MaxParity]; nil means [DefaultParity].
	Parity   *float64
	Policy   atomicfile.Policy
	Progress progress.Func
	// Warn may be nil. It is for a job that has no [Result].
	Warn func(warning string)
}

// The amounts of repair data, in percent.
const (
	DefaultParity = 1
	MaxParity     = jlx2.MaxParity
)

// describe fills in what the options say of a file.
func (o Options) describe(d *jlx2.Description) {
	d.Codec, d.Segments, d.Redundancy = o.codec(), o.segments(), jlx2.RedundancyOf(DefaultParity)
	if o.Parity != nil {
		d.Redundancy = jlx2.RedundancyOf(*o.Parity)
	}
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
