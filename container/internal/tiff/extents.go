package tiff

import (
	"errors"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// A located is an uncompressed stack that says where its frames lie, so that an
// archive can rebuild the file.
type located struct {
	*picture.Source
	packing packing.Packing
}

// locate returns the stack's opened source, as a [packing.Locator] if its
// first page is stored plainly.
func locate(src *picture.Source) frame.Source {
	if place, _ := src.Place(0); isPlain(place) && len(src.Info().Files) == 1 {
		return &located{src, place.Packing}
	}
	return src
}

// place locates a page whose strips are the samples of its pixels, or their codes.
func (p *page) place() packing.Place {
	if p.coder.compresses() || p.tiled || p.planes > 1 || p.samples != p.Channels() || p.sampleType != 0 {
		return packing.Place{}
	}
	place := packing.Place{
		Packing:  packing.Packing{Depth: p.depth, BigEndian: p.depth == 16 && p.bigEndian, Stride: p.rowSize()},
		Inverted: p.inverted,
	}
	if p.palette != nil {
		var isRamp bool
		place.Inverted, isRamp = p.palette.Ramp()
		if !isRamp || p.depth != 8 {
			return packing.Place{}
		}
	}
	for strip, offset := range p.offsets {
		place.Pieces = append(place.Pieces, packing.Extent{Offset: offset, Size: p.rows(strip) * p.rowSize()})
	}
	return place
}

// isPlain reports whether a place needs no more than a [packing.Locator] can say.
func isPlain(place packing.Place) bool {
	return len(place.Pieces) == 1 && !place.Inverted && !place.GreyAsRGB
}

func (l *located) Packing() packing.Packing { return l.packing }

func (l *located) Extent(index int) (packing.Extent, error) {
	place, err := l.Place(index)
	if errors.Is(err, frame.ErrUnsupported) {
		return packing.Extent{}, nil
	}
	if err != nil || !isPlain(place) || place.Packing != l.packing {
		return packing.Extent{}, err
	}
	return place.Pieces[0], nil
}
