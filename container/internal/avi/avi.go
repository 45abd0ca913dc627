// Package avi reads uncompressed AVI files, of any length.
package avi

import (
	"context"
	"errors"
	"strings"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/dib"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// ErrCompressed is the failure of an AVI that needs a video decoder.
var ErrCompressed = errors.New("the AVI is compressed")

// Recognise reports whether head is the start of an AVI file.
func Recognise(head []byte) bool {
	return storage.Record(head).ID(0) == "RIFF" && storage.Record(head).ID(8) == "AVI "
}

// Open finds the frames of one of an AVI file's video streams.
func Open(ctx context.Context, f *storage.File, series int) (frame.Source, error) {
	info := f.Facts("avi")
	s, err := findStream(f, info, series)
	if err != nil {
		return nil, err
	}
	bitmap, err := s.bitmap()
	if err != nil {
		return nil, err
	}
	info.Layout = bitmap.Layout
	stored := bitmap.Layout
	if bitmap.Palette != nil {
		stored.Pixel = frame.Grey
	}
	frames := &index{stream: s, minSize: int64(bitmap.Packing.RowSize(stored) * info.Height)}
	if err := frames.build(ctx); err != nil {
		return nil, err
	}
	if err := frames.describe(info); err != nil {
		return nil, err
	}
	if bitmap.Packing.Stride == 0 || frames.size < int64(bitmap.StoredSize()) {
		bitmap.Packing.Stride = max(blocks.Stride(bitmap.Packing, stored, int(frames.size)), bitmap.Packing.RowSize(stored))
	}
	s.describeProperties(info)
	if bitmap.Packing.Filler && s.hasAlpha(frames.offsets.At(0), bitmap.StoredSize()) {
		tracks.OmitAlpha(info)
	}
	if bitmap.Palette == nil {
		return blocks.Packed(f, info, bitmap.Packing, func(i int) (int64, error) { return frames.offsets.At(i), nil }), nil
	}
	return &blocks.Source{
		File: f, Base: storage.Base{Facts: info},
		Locate: func(i int) (packing.Extent, error) {
			return packing.Extent{Offset: frames.offsets.At(i), Size: bitmap.StoredSize()}, nil
		},
		Decode: func(_ context.Context, dst *frame.Frame, block []byte) error {
			bitmap.Decode(dst, block)
			return nil
		},
	}, nil
}

// hasAlpha reports whether the fourth bytes of a 32-bit picture differ. Most
// writers fill them with one value.
func (s *stream) hasAlpha(offset int64, size int) bool {
	pixels, _ := s.Bytes(nil, offset, size)
	for i := 7; i < len(pixels); i += 4 {
		if pixels[i] != pixels[3] {
			return true
		}
	}
	return false
}

func (s *stream) bitmap() (*dib.Bitmap, error) {
	width, height := s.size()
	b := &dib.Bitmap{
		Layout:  frame.Layout{Width: width, Height: height, Bits: 8, Pixel: frame.Grey},
		Packing: packing.Packing{Depth: 8},
	}
	switch coding := s.format.ID(16); {
	case s.header.ID(0) != "vids":
		return nil, ErrCompressed
	case coding == "Y800" || coding == "GREY" || coding == "Y8  ":
	case coding == "Y16 ":
		b.Bits, b.Packing = 16, packing.Packing{Depth: 16, FlipV: s.format.I32(8) > 0}
	case strings.Trim(coding, "\x00") == "" && s.format.U16(14) != 16:
		return dib.Parse(s.format)
	default:
		return nil, ErrCompressed
	}
	return b, b.Validate()
}
