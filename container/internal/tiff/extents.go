package tiff

import (
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// A located is an uncompressed stack that says where its frames lie, so that an
// archive can rebuild the file.
type located struct {
	*picture.Source
	stack   *stack
	packing packing.Packing
}

// locate returns the stack's opened source, as a [packing.Locator] if its
// first page is stored plainly.
func (s *stack) locate(src *picture.Source) frame.Source {
	if p, ok := s.first.plainly(src.Info().Layout); ok {
		return &located{src, s, p}
	}
	return src
}

// plainly returns the packing of a page whose strips are the samples of a
// frame, one after another.
func (p *page) plainly(l frame.Layout) (packing.Packing, bool) {
	form := packing.Packing{Depth: p.depth, BigEndian: p.depth == 16 && p.bigEndian, Stride: p.rowSize()}
	for strip, offset := range p.offsets {
		if offset != p.offsets[0]+int64(strip*p.chunkHeight*p.rowSize()) {
			return form, false
		}
	}
	return form, p.coder.expand == nil && !p.tiled && !p.predicted && !p.inverted && p.palette == nil &&
		p.planes == 1 && p.samples == l.Channels() && form.Validate(l) == nil
}

func (l *located) Packing() packing.Packing { return l.packing }

func (l *located) Extent(index int) (packing.Extent, error) {
	p, err := l.stack.page(storage.NewWindow(l.stack.File), index)
	if err != nil {
		return packing.Extent{}, err
	}
	if form, ok := p.plainly(l.Info().Layout); !ok || form != l.packing {
		return packing.Extent{}, nil
	}
	return packing.Extent{Offset: p.offsets[0], Size: l.packing.Size(l.Info().Layout)}, nil
}
