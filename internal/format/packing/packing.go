// Package packing converts between a frame and the bytes in which an
// uncompressed camera file stores it.
package packing

import (
	"fmt"

	"example.org/jlx/frame"
)

// A Packing describes the stored form of a picture. Archives store it, so a
// field never changes its meaning.
//
// Every method takes the layout of the upright picture. The stored picture
// becomes upright by FlipV and FlipH, and then Transpose.
type Packing struct {
	// Depth is the number of bits that a stored sample takes, 1 to 16. Depths
	// other than 8 and 16 share bytes as Scheme says.
	Depth  int
	Scheme Scheme
	// BigEndian is the byte order at a depth of 16.
	BigEndian bool
	// Companded says that the samples are Phantom's non-linear 10-bit codes.
	Companded bool
	// Shift is the number of unused low bits in a sample at a depth of 16.
	Shift int
	// Stride is the number of bytes from one stored row to the next. With 0,
	// a row begins at the bit where the one before it ends.
	Stride int
	// BGR says that blue is stored first, and Filler that an unused byte
	// follows each 24-bit pixel.
	BGR    bool
	Filler bool

	FlipV     bool
	FlipH     bool
	Transpose bool
}

// Plain returns the packing in which a frame holds its own samples.
func Plain(l frame.Layout) Packing { return Packing{Depth: 8 * l.SampleBytes()} }

// maxPadding is the most bytes that may follow a stored row.
const maxPadding = 1 << 16

// Validate reports why p cannot store pictures of layout l, if so. The other
// methods require a pair that is valid.
func (p Packing) Validate(l frame.Layout) error {
	if err := l.Validate(); err != nil {
		return err
	}
	var fault string
	switch {
	case p.Depth < 1 || p.Depth > 16 || (p.Depth > 8) != (l.Bits > 8):
		fault = fmt.Sprintf("in samples of %d bits", p.Depth)
	case p.Scheme < 0 || p.Scheme >= schemeCount || p.Scheme != BitStream && (p.Depth != groups[p.Scheme].depth() || p.Companded):
		fault = fmt.Sprintf("by scheme %d in samples of %d bits", p.Scheme, p.Depth)
	case p.Companded && p.Depth != 10:
		fault = fmt.Sprintf("as non-linear codes of %d bits", p.Depth)
	case p.Shift < 0 || p.Shift > 15 || p.Shift > 0 && p.Depth != 16:
		fault = fmt.Sprintf("shifted by %d of %d bits", p.Shift, p.Depth)
	case (p.BGR || p.Filler) && l.Pixel != frame.RGB, p.Filler && p.Depth != 8:
		fault = "in this order of colours"
	case p.Stride != 0 && (p.Stride < p.RowSize(l) || p.Stride > p.RowSize(l)+maxPadding):
		fault = fmt.Sprintf("in rows of %d bytes", p.Stride)
	default:
		return nil
	}
	return fmt.Errorf("%w: a picture of %v cannot be stored %s", frame.ErrDamaged, l, fault)
}

// Stored returns the shape of the picture before it is transposed.
func (p Packing) Stored(l frame.Layout) frame.Layout {
	if p.Transpose {
		l.Width, l.Height = l.Height, l.Width
	}
	return l
}

func (p Packing) rowBits(l frame.Layout) int {
	if p.Filler {
		return p.Stored(l).Width * 32
	}
	return p.Stored(l).Width * l.Channels() * p.Depth
}

// pitch returns the number of bits from one stored row to the next.
func (p Packing) pitch(l frame.Layout) int {
	if p.Stride != 0 {
		return 8 * p.Stride
	}
	return p.rowBits(l)
}

// RowSize returns the number of bytes in a stored row, without padding.
func (p Packing) RowSize(l frame.Layout) int { return (p.rowBits(l) + 7) / 8 }

// Size returns the number of bytes in a stored picture.
func (p Packing) Size(l frame.Layout) int { return (p.pitch(l)*p.Stored(l).Height + 7) / 8 }

// An Extent is the place of one stored picture.
type Extent struct {
	// File indexes the Files of the source's Info.
	File   int
	Offset int64
	Size   int
}

// A Locator says how and where the frames of a recording are stored, so that its
// files can be rebuilt from the frames and the bytes between them.
type Locator interface {
	Packing() Packing
	// Extent locates a frame, and is empty for one that is stored in some other
	// way. A file may put its frames in any order, and a damaged one may let
	// them overlap.
	Extent(index int) (Extent, error)
}

// A Source is a Locator whose ReadBlock returns the bytes of a frame's extent,
// and whose Read decodes them.
type Source interface {
	frame.BlockSource
	Locator
}

// A Scatterer is a recording of image files or pages, each of which may be
// stored in its own way and in several pieces.
type Scatterer interface {
	// Place locates a frame. It has no pieces if the frame is not stored plainly.
	Place(index int) (Place, error)
}

// A Place says how and where one image is stored. It is a claim from the image's
// header, to be checked against the file by whoever relies on it.
type Place struct {
	Packing Packing
	// GreyAsRGB says that a grey frame is stored with each sample three times, and
	// Packing is that of the RGB picture.
	GreyAsRGB bool
	// Inverted says that all the stored bits of each sample are flipped.
	Inverted bool
	// Pieces, joined in order, are the packed picture. They lie in one file.
	Pieces []Extent
}
