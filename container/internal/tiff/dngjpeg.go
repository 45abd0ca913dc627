package tiff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/container/internal/losslessjpeg"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// readDNGCoding refuses what only DNG can store, and chooses the coder that its
// compression 7 means.
func (p *page) readDNGCoding(d *directory, compression int) error {
	const goProCoder = 9
	switch {
	case compression == goProCoder:
		return unreadDNG("VC-5 compression")
	case p.coder.name == "":
		return unreadDNG(cmp.Or(foreignCoders[compression], fmt.Sprint("type ", compression)) + " compression")
	case p.predictor > floatPredictor:
		return unreadDNG(fmt.Sprint("predictor ", p.predictor))
	case d.value(tagRowInterleave, 1) > 1 || d.value(tagColumnInterleave, 1) > 1 || slices.Max(append(d.list(tagSubTile, 2), 1)) > 1:
		return unreadDNG("its rows or columns out of order")
	case compression == jpegCoder && p.sampleType != 0:
		return unreadDNG(fmt.Sprint(p.sampleType, " in JPEG"))
	case compression == jpegCoder:
		// A sample takes at least a bit.
		p.coder, p.isLossless = coder{name: "ljpeg", ratio: 32}, true
	}
	return nil
}

func unreadDNG(what string) error {
	return storage.Unsupported("this DNG has %s; record or save it as lossless or uncompressed DNG, or export 16-bit TIFF images from a raw converter", what)
}

// checkLossless refuses a lossy JPEG, which has the tags of a lossless one.
func (p *page) checkLossless(*directory) error {
	const headSize = 2048
	if !p.isLossless {
		return nil
	}
	head := spare.Bytes(int(min(p.sizes[0], headSize)))
	defer spare.Return(head)
	if err := p.Fill(head.Pix, p.offsets[0]); err != nil {
		return err
	}
	return explainLossless(losslessjpeg.Check(head.Pix))
}

func explainLossless(err error) error {
	if kind, ok := errors.AsType[losslessjpeg.UnsupportedError](err); ok {
		return unreadDNG("its pixels in " + string(kind))
	}
	if err != nil {
		return storage.Damaged("the lossless JPEG data cannot be decoded: %v", err)
	}
	return nil
}

// readLossless overwrites the rows of part that lie in the picture. The JPEG need not
// have the chunk's shape, since its samples are poured in.
func (p *page) readLossless(ctx context.Context, part *frame.Frame, chunk int) error {
	if p.depth > 8 {
		_, err := p.decodeLossless(ctx, part.Pix16(), chunk)
		return err
	}
	wide := spare.Frame(frame.Layout{Width: part.Width, Height: part.Height, Bits: 16, Pixel: frame.Grey})
	defer spare.Return(wide)
	samples, err := p.decodeLossless(ctx, wide.Pix16(), chunk)
	var bits uint16
	for i, sample := range samples {
		part.Pix[i], bits = uint8(sample), bits|sample
	}
	if bits > 0xff {
		return storage.Damaged("the lossless JPEG data has samples of more than the %d bits that the tags state", p.depth)
	}
	return err
}

// decodeLossless returns the start of dst, which holds the rows that lie in the picture.
func (p *page) decodeLossless(ctx context.Context, dst []uint16, chunk int) ([]uint16, error) {
	// A sample takes at most 31 bits, and stuffing may double them.
	const worstBytes, mostHeader = 8, 1 << 20
	block := spare.Bytes(int(min(p.sizes[chunk], int64(worstBytes*len(dst)+mostHeader))))
	defer spare.Return(block)
	if err := p.Fill(block.Pix, p.offsets[chunk]); err != nil {
		return nil, err
	}
	count, err := losslessjpeg.Decode(ctx, dst, block.Pix)
	top := chunk % p.perPlane() / p.across() * p.chunkHeight
	needed := min(p.chunkHeight, p.Height-top) * p.rowSamples()
	// Any other count would shear the picture, or leave a part of it out.
	if err == nil && (count < needed || count%p.rowSamples() != 0) {
		err = errors.New("its size is not that of its strip or tile")
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), explainLossless(err))
	}
	return dst[:needed], nil
}
