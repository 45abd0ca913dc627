package small

import (
	"example.org/jlx/frame"
)

// These bound the height of a band, and roughly the samples in a tile of a half.
const maxBandRows, tileArea = 96, 96 * 112

// A shape tells how a layout falls into planes, bands and tiles.
type shape struct {
	layout              frame.Layout
	sampleSize          int
	step                int // pixels from one sample of a plane to the next
	planeCount          int
	width, height       int // of each half of every plane
	bandRows, tileWidth int
}

func shapeOf(l frame.Layout) shape {
	s := shape{layout: l, sampleSize: l.SampleBytes(), step: 1, planeCount: l.Channels()}
	if l.Pixel.IsBayer() && l.Width > 1 && l.Height > 1 {
		s.step, s.planeCount = 2, 4
	}
	s.width, s.height = ceilDiv(l.Width, 2*s.step), ceilDiv(l.Height, s.step)
	s.bandRows = evenPart(s.height, maxBandRows)
	s.tileWidth = wholeLanes(evenPart(s.width, tileArea/s.bandRows))
	return s
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// evenPart returns the size of the fewest equal parts of up to limit that cover a total.
func evenPart(total, limit int) int { return ceilDiv(total, ceilDiv(total, limit)) }

// A band is the rows of all planes from top on.
type band struct{ top, rows int }

func (s *shape) bandAt(top int) band { return band{top, min(s.bandRows, s.height-top)} }

// bytesOf returns the part of a frame that a band covers.
func (s *shape) bytesOf(pix []byte, b band) []byte {
	stride := s.layout.Stride() * s.step
	return pix[b.top*stride : min((b.top+b.rows)*stride, len(pix))]
}

// columns returns the first column of a tile, and its width.
func (s *shape) columns(tile int) (x, width int) {
	x = tile * s.tileWidth
	return x, min(s.tileWidth, s.width-x)
}
