package fmf

import (
	"context"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/container/internal/ycbcr"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// openYUV returns as RGB the frames in which two pixels are U, Y, V, Y.
func openYUV(f *storage.File, info *storage.Facts, frames strided.Frames) (frame.Source, error) {
	format := ycbcr.Format{Width: info.Width, Height: info.Height, Bits: 8, Matrix: ycbcr.BT601}
	info.Bits, info.Pixel, info.Codec = 8, frame.RGB, "yuv422"
	if !format.IsSupported() || info.Validate() != nil {
		return nil, storage.Unsupported("this .fmf has YUV pictures of %d×%d; save it as RGB8", info.Width, info.Height)
	}
	info.Inexact = "YUV was converted to RGB"
	locate := func(index int) (packing.Extent, error) {
		return packing.Extent{Offset: frames.Offset(index), Size: frames.Size()}, nil
	}
	decode := func(_ context.Context, dst *frame.Frame, block []byte) error {
		planes := spare.Frame(format.Planes())
		defer spare.Return(planes)
		pairs := len(block) / 4
		y, u, v := planes.Pix, planes.Pix[2*pairs:], planes.Pix[3*pairs:]
		for i := range pairs {
			u[i], y[2*i], v[i], y[2*i+1] = block[4*i], block[4*i+1], block[4*i+2], block[4*i+3]
		}
		format.Convert(dst, planes)
		return nil
	}
	return &blocks.Source{Base: storage.Base{Facts: info}, File: f, Locate: locate, Decode: decode}, nil
}
