// Package blocks is the source for every format that stores each frame as one
// run of bytes in one file.
package blocks

import (
	"context"
	"fmt"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// A Source is a [frame.BlockSource] made of a format's two functions.
type Source struct {
	storage.Base
	File *storage.File
	// Locate finds the block of a frame.
	Locate func(index int) (packing.Extent, error)
	// Decode overwrites dst. It is nil if a block is the frame's own bytes.
	Decode func(ctx context.Context, dst *frame.Frame, block []byte) error
}

// Close implements [frame.Source].
func (s *Source) Close() error { return s.File.Close() }

// ReadBlock implements [frame.BlockSource].
func (s *Source) ReadBlock(index int, buf []byte) ([]byte, error) {
	extent, err := s.Locate(index)
	if err != nil {
		return nil, err
	}
	return s.File.Bytes(buf, extent.Offset, extent.Size)
}

// Read implements [frame.Source].
func (s *Source) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		r := &batch[i]
		if r.Err = pace.Yield(ctx); r.Err == nil {
			r.Err = s.read(ctx, r)
		}
	}
}

func (s *Source) read(ctx context.Context, r *frame.Request) error {
	switch {
	case r.Block != nil && s.Decode == nil:
		copy(r.Frame.Pix, r.Block)
		return nil
	case r.Block != nil:
		return s.Decode(ctx, r.Frame, r.Block)
	}
	extent, err := s.Locate(r.Index)
	if err != nil {
		return err
	}
	if s.Decode == nil {
		return s.File.Fill(r.Frame.Pix, extent.Offset)
	}
	block := spare.Bytes(extent.Size)
	defer spare.Return(block)
	if err := s.File.Fill(block.Pix, extent.Offset); err != nil {
		return err
	}
	return s.Decode(ctx, r.Frame, block.Pix)
}

type packed struct {
	Source
	packing packing.Packing
}

// Packed returns the source of uncompressed frames that begin where locate
// says. The packing must be valid for the layout.
func Packed(f *storage.File, info *storage.Facts, p packing.Packing, locate func(index int) (int64, error)) packing.Source {
	if p.Stride*8 == p.Stored(info.Layout).Width*info.Channels()*p.Depth {
		p.Stride = 0
	}
	checkDepth(f, info, p, locate)
	size := p.Size(info.Layout)
	s := &packed{packing: p, Source: Source{File: f, Base: storage.Base{Facts: info}, Locate: func(index int) (packing.Extent, error) {
		offset, err := locate(index)
		return packing.Extent{Offset: offset, Size: size}, err
	}}}
	if p.Depth%8 != 0 {
		info.Codec = fmt.Sprint("packed", p.Depth)
	}
	if p != packing.Plain(info.Layout) {
		s.Decode = func(_ context.Context, dst *frame.Frame, block []byte) error {
			p.Decode(dst, block)
			return nil
		}
	}
	return s
}

// Every locates frames that lie a fixed number of bytes apart.
func Every(start, distance int64) func(index int) (int64, error) {
	return func(index int) (int64, error) { return start + int64(index)*distance, nil }
}

// Stride returns the length of the rows in a picture of size bytes, or 0 if
// they are not padded.
func Stride(p packing.Packing, l frame.Layout, size int) int {
	const maxPadding = 256
	rows := p.Stored(l).Height
	if stride := size / rows; size%rows == 0 && stride >= p.RowSize(l) && stride < p.RowSize(l)+maxPadding {
		return stride
	}
	return 0
}

func (s *packed) Packing() packing.Packing { return s.packing }

func (s *packed) Extent(index int) (packing.Extent, error) { return s.Locate(index) }
