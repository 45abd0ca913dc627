package tiff

import (
	"bytes"
	"context"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

func (p *page) decode(ctx context.Context, dst *frame.Frame) error {
	if err := p.readColourSamples(ctx, p.endOf(dst)); err != nil {
		return err
	}
	switch {
	case p.palette != nil:
		p.palette.Apply(dst)
	case p.inverted && p.depth > 8:
		invert(dst.Pix16(), p.Max())
	case p.inverted:
		invert(dst.Pix, uint8(p.Max()))
	}
	return nil
}

// endOf returns room for the stored samples. Indices and narrow codes are read to the
// end of a frame, and widened from there.
func (p *page) endOf(dst *frame.Frame) []byte {
	return dst.Pix[len(dst.Pix)-p.Width*p.Height*p.storedChannels()*p.sampleSize():]
}

// decodeCodes gives each code two bytes, whatever its depth.
func (p *page) decodeCodes(ctx context.Context, dst *frame.Frame) error {
	stored := p.endOf(dst)
	if err := p.readColourSamples(ctx, stored); err != nil || p.depth > 8 {
		return err
	}
	wide := dst.Pix16()
	for i, code := range stored {
		wide[i] = uint16(code)
	}
	return nil
}

// A raster is some of the samples of each pixel of a page, unpacked and little-endian.
type raster struct {
	pix []byte
	// first and count say which samples of a pixel these are.
	first, count int
}

func (p *page) readColourSamples(ctx context.Context, dst []byte) error {
	return p.fill(ctx, raster{dst, 0, p.storedChannels()})
}

// isTransparent reports whether the extra samples are other than opaque or unused.
func (p *page) isTransparent(ctx context.Context) (bool, error) {
	size, count := p.sampleSize(), p.samples-p.storedChannels()
	extra := spare.Bytes(p.Width * p.Height * count * size)
	defer spare.Return(extra)
	if err := p.fill(ctx, raster{extra.Pix, p.storedChannels(), count}); err != nil {
		return false, err
	}
	isUniform := bytes.Equal(extra.Pix[size:], extra.Pix[:len(extra.Pix)-size])
	level := (&file{}).bits(extra.Pix[:size])
	opaque := map[picture.SampleType]uint64{picture.Float16: 0x3c00, picture.Float32: 0x3f800000, picture.Float64: 0x3ff << 52}[p.sampleType]
	return !isUniform || level != 0 && level != opaque && level != 1<<p.depth-1, nil
}

func (p *page) fill(ctx context.Context, dst raster) error {
	for chunk := range p.offsets {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		if err := p.placeChunk(ctx, dst, chunk); err != nil {
			return err
		}
	}
	return nil
}

func (p *page) placeChunk(ctx context.Context, dst raster, chunk int) error {
	plane, place := chunk/p.perPlane(), chunk%p.perPlane()
	left, top := place%p.across()*p.chunkWidth, place/p.across()*p.chunkHeight
	size, held := p.sampleSize(), p.samples/p.planes
	first, end := max(plane, dst.first), min(plane+held, dst.first+dst.count)
	l, stride := p.chunkLayout(p.rows(chunk)), p.Width*dst.count*size
	switch {
	case first >= end:
		return nil
	case !p.tiled && held == dst.count:
		return p.readChunk(ctx, &frame.Frame{Layout: l, Pix: dst.pix[top*stride:][:l.Size()]}, chunk)
	}
	part := spare.Frame(l)
	defer spare.Return(part)
	if err := p.readChunk(ctx, part, chunk); err != nil {
		return err
	}
	for y := range min(l.Height, p.Height-top) {
		to := dst.pix[(top+y)*stride+(left*dst.count+first-dst.first)*size:]
		copyPixels(to, dst.count*size, part.Row(y)[(first-plane)*size:], held*size, min(p.chunkWidth, p.Width-left))
	}
	return nil
}

// copyPixels copies what count pixels of two sizes have in common.
func copyPixels(dst []byte, dstSize int, src []byte, srcSize, count int) {
	if dstSize == srcSize {
		copy(dst, src[:count*srcSize])
		return
	}
	for x := range count {
		copy(dst[x*dstSize:], src[x*srcSize:][:min(srcSize, dstSize)])
	}
}

// readChunk overwrites part with the samples of a chunk.
func (p *page) readChunk(ctx context.Context, part *frame.Frame, chunk int) error {
	if p.isLossless {
		return p.readLossless(ctx, part, chunk)
	}
	// Whole bytes can be put in order where they lie.
	stored := part.Pix
	if p.depth%8 != 0 {
		block := spare.Bytes(p.rowSize() * part.Height)
		defer spare.Return(block)
		stored = block.Pix
	}
	if err := p.readStored(ctx, stored, chunk); err != nil {
		return err
	}
	switch {
	case p.predictor == floatPredictor:
		gatherBytes(part, p.sampleSize(), p.samples/p.planes)
	case p.depth%8 != 0 || p.depth == 16 && p.bigEndian:
		packing.Packing{Depth: p.depth, BigEndian: true, Stride: p.rowSize()}.Unpack(part, stored)
	case p.depth > 16 && p.bigEndian:
		for sample := range slices.Chunk(stored, p.sampleSize()) {
			slices.Reverse(sample)
		}
	}
	if p.predictor == horizontal {
		addDifferences(part, p.sampleSize(), p.samples/p.planes)
	}
	return nil
}

func (p *page) readStored(ctx context.Context, dst []byte, chunk int) error {
	if p.coder.expand == nil {
		return p.Fill(dst, p.offsets[chunk])
	}
	// No coder quadruples its input, so what a header claims beyond that is unused.
	block := spare.Bytes(int(min(p.sizes[chunk], int64(4*len(dst)+maxJPEGTables))))
	defer spare.Return(block)
	if err := p.Fill(block.Pix, p.offsets[chunk]); err != nil {
		return err
	}
	return p.coder.run(ctx, dst, block.Pix)
}

func invert[S uint8 | uint16](samples []S, white S) {
	for i, v := range samples {
		samples[i] = white - v
	}
}
