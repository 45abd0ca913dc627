package tiff

import (
	"context"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

func (p *page) decode(ctx context.Context, dst *frame.Frame) error {
	samples := dst
	if p.palette != nil {
		samples = picture.Indices(dst)
	}
	for chunk := range p.offsets {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		if err := p.placeChunk(samples, chunk); err != nil {
			return err
		}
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

func (p *page) placeChunk(dst *frame.Frame, chunk int) error {
	plane, place := chunk/p.perPlane(), chunk%p.perPlane()
	left, top := place%p.across()*p.chunkWidth, place/p.across()*p.chunkHeight
	l := p.chunkLayout(p.rows(chunk))
	switch {
	case plane >= dst.Channels():
		return nil
	case !p.tiled && l.Stride() == dst.Stride():
		return p.readChunk(&frame.Frame{Layout: l, Pix: dst.Pix[top*l.Stride():][:l.Size()]}, chunk)
	}
	part := spare.Frame(l)
	defer spare.Return(part)
	if err := p.readChunk(part, chunk); err != nil {
		return err
	}
	size := dst.SampleBytes()
	from, to, width := p.samples/p.planes*size, dst.Channels()*size, min(p.chunkWidth, dst.Width-left)
	for y := range min(l.Height, dst.Height-top) {
		copyPixels(dst.Row(top + y)[left*to+plane*size:], to, part.Row(y), from, width)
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
func (p *page) readChunk(part *frame.Frame, chunk int) error {
	// Whole bytes can be put in order where they lie.
	stored := part.Pix
	if p.depth%8 != 0 {
		block := spare.Bytes(p.rowSize() * part.Height)
		defer spare.Return(block)
		stored = block.Pix
	}
	if err := p.readStored(stored, chunk); err != nil {
		return err
	}
	if p.depth%8 != 0 || p.depth == 16 && p.bigEndian {
		packing.Packing{Depth: p.depth, BigEndian: true, Stride: p.rowSize()}.Unpack(part, stored)
	}
	if p.predicted && p.depth == 16 {
		accumulate(part.Pix16(), part.Width, p.samples/p.planes)
	} else if p.predicted {
		accumulate(part.Pix, part.Width, p.samples/p.planes)
	}
	return nil
}

func (p *page) readStored(dst []byte, chunk int) error {
	if p.coder.expand == nil {
		return p.Fill(dst, p.offsets[chunk])
	}
	// No coder doubles its input, so what a header claims beyond that is unused.
	block := spare.Bytes(int(min(p.sizes[chunk], int64(2*len(dst)+1024))))
	defer spare.Return(block)
	if err := p.Fill(block.Pix, p.offsets[chunk]); err != nil {
		return err
	}
	return p.coder.run(dst, block.Pix)
}

// accumulate undoes the predictor: each sample was stored as its difference
// from the same channel of the pixel before.
func accumulate[S uint8 | uint16](samples []S, width, channels int) {
	for ; len(samples) > 0; samples = samples[width:] {
		row := samples[:width]
		for i := channels; i < len(row); i++ {
			row[i] += row[i-channels]
		}
	}
}

func invert[S uint8 | uint16](samples []S, white S) {
	for i, v := range samples {
		samples[i] = white - v
	}
}
