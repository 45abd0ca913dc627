// Package picture makes a recording out of separately coded pictures: the
// files of a folder or the pages of a stack.
package picture

import (
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// A Picture is a stored image whose header has been read.
type Picture struct {
	frame.Layout
	// Format and Codec are as in [frame.Info].
	Format, Codec string
	// Decode overwrites a frame that has the picture's layout.
	Decode func(ctx context.Context, dst *frame.Frame) error
	// Place says where the picture's own samples lie. It is nil, or gives no
	// pieces, if they are not stored plainly.
	Place func() packing.Place
	// File indexes the Files of the recording.
	File int
}

// A Series is pictures in order. It is safe for concurrent use.
type Series interface {
	// Visit calls use with a picture, which is valid during the call. An error
	// says which picture it is about, if there are several.
	Visit(index int, use func(*Picture) error) error
	Close() error
}

func (p *Picture) fits(l frame.Layout) error {
	if p.Width != l.Width || p.Height != l.Height || p.SampleBytes() != l.SampleBytes() {
		return storage.Unsupported("this picture is %v, but the recording is %v", p.Layout, l)
	}
	return nil
}

// Into decodes p into dst, as grey or as RGB. It never changes a value.
func (p *Picture) Into(ctx context.Context, dst *frame.Frame) error {
	if err := p.fits(dst.Layout); err != nil {
		return err
	}
	if p.Channels() == dst.Channels() {
		return p.Decode(ctx, &frame.Frame{Layout: p.Layout, Pix: dst.Pix})
	}
	stored := spare.Frame(p.Layout)
	defer spare.Return(stored)
	if err := p.Decode(ctx, stored); err != nil {
		return err
	}
	if p.Pixel != frame.RGB {
		spread(dst, stored)
		return nil
	}
	if !isGrey(stored) {
		return storage.Unsupported("this picture is in colour, but the recording was opened as grey because other pictures are; open it with --colour")
	}
	for size, i := dst.SampleBytes(), 0; i < len(dst.Pix); i += size {
		dst.Pix[i], dst.Pix[i+size-1] = stored.Pix[3*i], stored.Pix[3*i+size-1]
	}
	return nil
}

func spread(rgb, grey *frame.Frame) {
	size := grey.SampleBytes()
	for i := 0; i < len(grey.Pix); i += size {
		for channel := range 3 {
			copy(rgb.Pix[3*i+channel*size:], grey.Pix[i:i+size])
		}
	}
}

func isGrey(rgb *frame.Frame) bool {
	if rgb.Bits > 8 {
		return equalChannels(rgb.Pix16())
	}
	return equalChannels(rgb.Pix)
}

func equalChannels[S uint8 | uint16](samples []S) bool {
	for ; len(samples) >= 3; samples = samples[3:] {
		if samples[0] != samples[1] || samples[0] != samples[2] {
			return false
		}
	}
	return true
}
