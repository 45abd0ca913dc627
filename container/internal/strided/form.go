package strided

import (
	"context"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// A Form is how one picture is stored.
type Form struct {
	frame.Layout
	// Type is zero for unsigned samples of up to 16 bits. Of the packing, other
	// types have only the stride.
	Type    picture.SampleType
	Packing packing.Packing
}

// Samples returns the form of grey samples in one byte each, or two if they are deeper than 8 bits.
func Samples(width, height, bits int) Form {
	l := frame.Layout{Width: width, Height: height, Bits: bits, Pixel: frame.Grey}
	return Form{Layout: l, Packing: packing.Plain(l)}
}

// Values returns the form of grey values, which are 16-bit samples if the type is zero.
func Values(width, height int, t picture.SampleType) Form {
	fo := Samples(width, height, 16)
	fo.Type = t
	return fo
}

// Validate reports why no picture can be stored so, if that is the case. The other
// methods require a form that is valid.
func (fo Form) Validate() error {
	const maxPadding = 1 << 16
	if err := fo.Layout.Validate(); err != nil {
		return err
	}
	if fo.Type == 0 {
		return fo.Packing.Validate(fo.Layout)
	}
	if stride := fo.Packing.Stride; stride != 0 && (stride < fo.rowSize() || stride > fo.rowSize()+maxPadding) {
		return storage.Damaged("rows of %d %v cannot be %d bytes apart", fo.Width, fo.Type, stride)
	}
	return nil
}

func (fo Form) rowSize() int { return fo.Width * fo.Channels() * fo.Type.Size() }

// Size returns the number of bytes in a stored picture.
func (fo Form) Size() int {
	if fo.Type == 0 {
		return fo.Packing.Size(fo.Layout)
	}
	return max(fo.Packing.Stride, fo.rowSize()) * fo.Height
}

// At returns the picture at an offset, or fails if the file ends before it does.
func (fo Form) At(f *storage.File, offset int64) (*picture.Picture, error) {
	if !f.Holds(offset, int64(fo.Size())) {
		return nil, storage.Damaged("the file is cut short before the end of this picture; copy or save it again")
	}
	return fo.InPieces(f, packing.Extent{Offset: offset, Size: fo.Size()}), nil
}

// InPieces returns the picture whose stored bytes are those of the pieces, joined in order.
func (fo Form) InPieces(f *storage.File, pieces ...packing.Extent) *picture.Picture {
	p := fo.Coded("raw", func(_ context.Context, stored []byte) error {
		for _, piece := range pieces {
			if err := f.Fill(stored[:piece.Size], piece.Offset); err != nil {
				return err
			}
			stored = stored[piece.Size:]
		}
		return nil
	})
	if fo.Type == 0 {
		p.Place = func() packing.Place { return packing.Place{Packing: fo.Packing, Pieces: pieces} }
	}
	return p
}

// Coded returns the picture whose stored bytes fill gives.
func (fo Form) Coded(codec string, fill func(ctx context.Context, stored []byte) error) *picture.Picture {
	p := &picture.Picture{Layout: fo.Layout, Codec: codec}
	lend := func(ctx context.Context, use func(stored []byte)) error {
		stored := spare.Bytes(fo.Size())
		defer spare.Return(stored)
		err := fill(ctx, stored.Pix)
		if err == nil {
			use(stored.Pix)
		}
		return err
	}
	switch {
	case fo.Type != 0 && fo.Packing.Stride <= fo.rowSize():
		p.Values = picture.Values{Type: fo.Type, Read: fill}
	case fo.Type != 0:
		p.Values = picture.Values{Type: fo.Type, Read: func(ctx context.Context, dst []byte) error {
			return lend(ctx, func(stored []byte) { fo.dropPadding(dst, stored) })
		}}
	case fo.Packing == packing.Plain(fo.Layout):
		p.Decode = func(ctx context.Context, dst *frame.Frame) error { return fill(ctx, dst.Pix) }
	default:
		p.Decode = func(ctx context.Context, dst *frame.Frame) error {
			return lend(ctx, func(stored []byte) { fo.Packing.Decode(dst, stored) })
		}
	}
	return p
}

func (fo Form) dropPadding(dst, stored []byte) {
	size := fo.rowSize()
	for y := range fo.Height {
		copy(dst[y*size:][:size], stored[y*fo.Packing.Stride:])
	}
}
