package guess

import (
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
)

// A Doubt names a part of a suggestion that the file does not settle.
type Doubt string

// The doubts.
const (
	Width   Doubt = "width"
	Height  Doubt = "height"
	Packing Doubt = "packing"
	Colour  Doubt = "colour"
)

// A Suggestion is for a person to accept. Nothing in a mosaic tells red from blue, so a
// Bayer pattern may be the one that has them exchanged.
type Suggestion struct {
	bare.Spec
	Doubts []Doubt
	// OtherHeights are the next likeliest, if the height is in doubt.
	OtherHeights []int
}

func (s *Suggestion) doubt(d Doubt, isSure bool) {
	if !isSure {
		s.Doubts = append(s.Doubts, d)
	}
}

// Caveat says what may be wrong, or nothing. Name is what the reader calls a kind of pixel.
func (s Suggestion) Caveat(name func(frame.Pixel) string) string {
	var names, caveats []string
	for _, d := range s.Doubts {
		names = append(names, string(d))
	}
	switch last := len(names) - 1; {
	case last == 0:
		caveats = []string{"the " + names[0] + " is uncertain"}
	case last > 0:
		caveats = []string{"the " + strings.Join(names[:last], ", ") + " and " + names[last] + " are uncertain"}
	}
	if s.Pixel.IsBayer() {
		caveats = append(caveats, "if red and blue are exchanged, the pattern is "+name(exchanged(s.Pixel)))
	}
	return strings.Join(caveats, "; ")
}

func exchanged(p frame.Pixel) frame.Pixel {
	x, y := p.Red()
	return frame.Bayer(x+1, y+1)
}

// Reconciled takes from another file's layout what this one's bytes leave open, if the two
// are alike otherwise: the order of red and blue, and a depth that a dark scene does not reach.
func (s Suggestion) Reconciled(other bare.Spec) Suggestion {
	if other.Width != s.Width || other.Packing != s.Packing || other.BigEndian != s.BigEndian || other.SampleBytes() != s.SampleBytes() {
		return s
	}
	if s.Pixel.IsBayer() && other.Pixel == exchanged(s.Pixel) {
		s.Pixel = other.Pixel
	}
	if s.Packing == bare.Plain {
		s.Bits = max(s.Bits, other.Bits)
	}
	if i := slices.Index(s.OtherHeights, other.Height); i >= 0 {
		s.OtherHeights = slices.Clone(s.OtherHeights)
		s.Height, s.OtherHeights[i] = other.Height, s.Height
	}
	return s
}
