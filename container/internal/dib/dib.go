// Package dib reads Windows' bitmaps, which are the pictures in
// BMP and AVI files.
package dib

import (
	"cmp"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// MaxHeader is the size of the longest header with its palette.
const MaxHeader = 124 + 4*256

// A Bitmap is the form of a stored picture.
type Bitmap struct {
	frame.Layout
	Packing packing.Packing
	// Palette is nil if the stored samples are the values themselves.
	Palette *picture.Palette
	// RunLength says that DecodeRuns reads the picture, in place of Decode.
	RunLength bool
	// fields is nil unless the colours lie otherwise than Packing can say.
	fields *bitFields
}

// Parse reads a BITMAPINFOHEADER and the palette that follows it.
func Parse(header storage.Record) (*Bitmap, error) {
	const uncompressed, runs8, runs4, masked, maskedWithAlpha = 0, 1, 2, 3, 6
	height, depth, compression := header.I32(8), header.U16(14), header.U32(16)
	b := &Bitmap{
		Layout:  frame.Layout{Width: header.I32(4), Height: max(height, -height), Bits: 8, Pixel: frame.Grey},
		Packing: packing.Packing{Depth: 8, FlipV: height > 0},
	}
	b.Packing.Stride = (b.Width*depth + 31) / 32 * 4
	masks, isMasked := [3]uint32{0x7c00, 0x03e0, 0x001f}, compression == masked || compression == maskedWithAlpha
	if isMasked {
		masks = [3]uint32{uint32(header.U32(40)), uint32(header.U32(44)), uint32(header.U32(48))}
	}
	b.RunLength = compression == runs8 && depth == 8 || compression == runs4 && depth == 4
	switch {
	case len(header) < 40 || isMasked && len(header) < 52:
		return nil, storage.Damaged("the bitmap header is cut short")
	case compression != uncompressed && !b.RunLength && !(isMasked && depth >= 16):
		return nil, storage.Unsupported("this bitmap has compression %d; save it uncompressed", compression)
	case depth == 16 || isMasked && (depth == 24 || depth == 32) && masks != byteMasks:
		if err := b.setFields(masks, depth); err != nil {
			return nil, err
		}
	case depth == 24 || depth == 32:
		b.Pixel, b.Packing.BGR, b.Packing.Filler = frame.RGB, true, depth == 32
	case depth == 1 || depth == 2 || depth == 4 || depth == 8:
		b.Packing.Depth = depth
		b.readPalette(header[min(max(header.U32(0), 40), len(header)):], cmp.Or(header.U32(32), 1<<depth))
	default:
		return nil, storage.Unsupported("this bitmap has %d bits a pixel; save it with 8 or 24", depth)
	}
	return b, b.Validate()
}

func (b *Bitmap) readPalette(entries []byte, count int) {
	var palette picture.Palette
	count = min(count, len(entries)/4, len(palette))
	for i := range count {
		palette[i] = [3]uint8{entries[4*i+2], entries[4*i+1], entries[4*i]}
	}
	if count > 0 && !palette.IsIdentity() {
		b.Palette, b.Pixel = &palette, palette.Pixel()
	}
}

// StoredSize returns the number of bytes in a stored picture.
func (b *Bitmap) StoredSize() int { return b.Packing.Stride * b.Height }

// Place locates a picture that is stored at offset.
func (b *Bitmap) Place(offset int64) packing.Place {
	place := packing.Place{Packing: b.Packing, Pieces: []packing.Extent{{Offset: offset, Size: b.StoredSize()}}}
	if b.RunLength || b.fields != nil {
		return packing.Place{}
	}
	if b.Palette == nil {
		return place
	}
	inverted, isRamp := b.Palette.Ramp()
	if !isRamp || b.Packing.Depth != 8 {
		return packing.Place{}
	}
	place.Inverted = inverted
	return place
}

// Decode overwrites dst with a stored picture.
func (b *Bitmap) Decode(dst *frame.Frame, src []byte) {
	if b.fields != nil {
		b.decodeFields(dst, src)
		return
	}
	if b.Palette == nil {
		b.Packing.Unpack(dst, src)
		return
	}
	b.Packing.Unpack(picture.Indices(dst), src)
	b.Palette.Apply(dst)
}
