// Package bare describes files that are nothing but frames, back to back.
package bare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Format is their name in [frame.Info].
const Format = "raw"

// A Packing is the name of a way to store samples. Flags, settings and arrangements hold it.
type Packing string

// The packings.
const (
	// Plain has one byte for a sample of up to 8 bits, and else two.
	Plain        Packing = ""
	Mono10p      Packing = "mono10p"
	Mono10Packed Packing = "mono10packed"
	Mono12p      Packing = "mono12p"
	Mono12Packed Packing = "mono12packed"
	Chronos12    Packing = "chronos12"
	Chronos12Old Packing = "chronos12-old"
	// Left16 has each sample at the top of two bytes.
	Left16 Packing = "left16"
)

// Packings lists all but Plain, and Pixels all that a frame can have.
var (
	Packings = []Packing{Mono10p, Mono10Packed, Mono12p, Mono12Packed, Chronos12, Chronos12Old, Left16}
	Pixels   = []frame.Pixel{frame.Grey, frame.RGB, frame.BayerRGGB, frame.BayerGRBG, frame.BayerGBRG, frame.BayerBGGR}
)

// PixelTitle names p for a person.
func PixelTitle(p frame.Pixel) string {
	if p == frame.Grey {
		return "Grey"
	}
	return strings.Replace(strings.ToUpper(string(p)), "BAYER-", "Bayer ", 1)
}

var kinds = map[Packing]struct {
	title  string
	bits   int
	stored packing.Packing
}{
	Plain:        {title: "Not packed", bits: 8},
	Mono10p:      {"Mono10p (GenICam)", 10, packing.Mono10p.Packing()},
	Mono10Packed: {"Mono10Packed (GigE)", 10, packing.Mono10Packed.Packing()},
	Mono12p:      {"Mono12p (GenICam)", 12, packing.Mono12p.Packing()},
	Mono12Packed: {"Mono12Packed (GigE)", 12, packing.Mono12Packed.Packing()},
	Chronos12:    {"Chronos 12-bit", 12, packing.Chronos12.Packing()},
	Chronos12Old: {"Old Chronos or Photron 12-bit", 12, packing.Packing{Depth: 12}},
	Left16:       {title: "Left-aligned in 16 bits", bits: 12},
}

// Title names p for a person.
func (p Packing) Title() string { return kinds[p].title }

// Bits returns the depth of p's samples, or the usual one if it takes several.
func (p Packing) Bits() int { return kinds[p].bits }

// SharesBytes reports whether p has its own depth and order of bytes.
func (p Packing) SharesBytes() bool { return p != Plain && p != Left16 }

// Validate fails for a name that is not known.
func (p Packing) Validate() error {
	if p != Plain && !slices.Contains(Packings, p) {
		return fmt.Errorf("the packing %.40q is unknown: choose one of %v", string(p), Packings)
	}
	return nil
}

// A Spec is what a header would have said. Bits and Pixel may be zero, for the packing's
// usual depth in grey.
type Spec struct {
	frame.Layout
	Packing   Packing
	BigEndian bool
}

// Explicit returns s with its depth and pixel filled in.
func (s Spec) Explicit() Spec {
	s.Bits, s.Pixel = cmp.Or(s.Bits, s.Packing.Bits()), cmp.Or(s.Pixel, frame.Grey)
	return s
}

// WithPacking returns s with another packing, and a depth and order of bytes that go with that.
func (s Spec) WithPacking(p Packing) Spec {
	if p != Plain {
		s.Bits = p.Bits()
	}
	s.Packing, s.BigEndian = p, s.BigEndian && !p.SharesBytes()
	return s
}

// FrameSize returns the number of bytes that a frame takes, or 0 if s is not valid.
func (s Spec) FrameSize() int64 {
	l, p, err := s.Resolve()
	if err != nil {
		return 0
	}
	return int64(p.Size(l))
}

// Describe puts an explicit s into words.
func (s Spec) Describe() string {
	form := s.Packing.Title()
	if s.Packing == Plain {
		form = fmt.Sprint(s.Bits, " bits")
	}
	if s.BigEndian {
		form += ", high byte first"
	}
	return fmt.Sprintf("%d×%d, %s, %s", s.Width, s.Height, form, PixelTitle(s.Pixel))
}

// Resolve returns the layout of the frames, and how they are stored.
func (s Spec) Resolve() (l frame.Layout, p packing.Packing, err error) {
	if err := s.Packing.Validate(); err != nil {
		return l, p, err
	}
	l = s.Explicit().Layout
	if err := l.Validate(); err != nil {
		return l, p, err
	}
	switch {
	case s.Packing.SharesBytes() && l.Bits != s.Packing.Bits():
		return l, p, fmt.Errorf("the packing %s has samples of %d bits, not %d", s.Packing, s.Packing.Bits(), l.Bits)
	case s.Packing.SharesBytes() && s.BigEndian:
		return l, p, fmt.Errorf("the packing %s has an order of its own, so it cannot be big-endian", s.Packing)
	case s.Packing.SharesBytes():
		return l, kinds[s.Packing].stored, nil
	case s.Packing == Left16 && l.Bits <= 8:
		return l, p, fmt.Errorf("the packing %s has samples of 9 to 16 bits, not %d", s.Packing, l.Bits)
	case s.Packing == Left16:
		return l, packing.Packing{Depth: 16, Shift: 16 - l.Bits, BigEndian: s.BigEndian}, nil
	}
	p = packing.Plain(l)
	p.BigEndian = s.BigEndian && l.Bits > 8
	return l, p, nil
}

// An UnknownError is the refusal of a file that may be bare frames.
type UnknownError struct {
	Path string
	Err  error
}

func (e *UnknownError) Error() string { return e.Err.Error() }

func (e *UnknownError) Unwrap() error { return e.Err }
