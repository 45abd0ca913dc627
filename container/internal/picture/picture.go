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

// A Picture is a stored image whose header has been read. It is valid while its
// file is open.
type Picture struct {
	// Layout is that of the picture as it is stored, before it is turned upright.
	frame.Layout
	Orientation Orientation
	// Format and Codec are as in [frame.Info].
	Format, Codec string
	// Decode overwrites a frame that has the picture's layout.
	Decode func(ctx context.Context, dst *frame.Frame) error
	// TryGrey is nil, or a quicker way to the one channel of an RGB picture whose three are
	// equal. It reports whether it has filled a grey frame; if not, they may still be equal.
	TryGrey func(ctx context.Context, dst *frame.Frame) bool
	// Values stands in for Decode if what is stored needs a scale to become samples.
	Values Values
	// MayExceedDepth says that the samples are stored in more bits than their depth.
	MayExceedDepth bool
	// More says that the file holds other pictures too, apart from thumbnails.
	More bool

	// Place says where the picture's own samples lie. It is nil, or gives no
	// pieces, if they are not stored plainly.
	Place func() packing.Place
	// Transparent reports whether an alpha channel or other extra samples say
	// anything. It is nil if there are none.
	Transparent func(ctx context.Context) (bool, error)
	// Stamp is nil unless the picture carries its own time.
	Stamp func() (Stamp, error)

	codes Codes
}

// Upright returns the layout of the picture as it is shown.
func (p *Picture) Upright() frame.Layout {
	if !p.Orientation.Turns() {
		return p.Layout
	}
	return p.Orientation.turn(packing.Packing{}).Upright(p.Layout)
}

func (p *Picture) fits(l frame.Layout) error {
	own := p.Upright()
	if own.Width != l.Width || own.Height != l.Height || own.SampleBytes() != l.SampleBytes() || own.Pixel.IsBayer() && own.Pixel != l.Pixel {
		return storage.Unsupported("this picture is %v, but the recording is %v", own, l)
	}
	return nil
}

// Into decodes p into dst, upright, as grey or as RGB. It never changes a value.
func (p *Picture) Into(ctx context.Context, dst *frame.Frame) error {
	if err := p.fits(dst.Layout); err != nil {
		return err
	}
	if p.Channels() == dst.Channels() {
		return p.decodeUpright(ctx, &frame.Frame{Layout: p.Upright(), Pix: dst.Pix})
	}
	if p.TryGrey != nil && p.Pixel == frame.RGB && !p.Orientation.Turns() && p.TryGrey(ctx, dst) {
		return nil
	}
	stored := spare.Frame(p.Upright())
	defer spare.Return(stored)
	if err := p.decodeUpright(ctx, stored); err != nil {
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

func (p *Picture) decodeUpright(ctx context.Context, dst *frame.Frame) error {
	if !p.Orientation.Turns() {
		return p.Decode(ctx, dst)
	}
	stored := spare.Frame(p.Layout)
	defer spare.Return(stored)
	if err := p.Decode(ctx, stored); err != nil {
		return err
	}
	p.Orientation.turn(packing.Plain(p.Layout)).Unpack(dst, stored.Pix)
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
