package fast

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

const (
	// lanes is the number of samples in a span, each with a bit buffer of its own.
	lanes = 64
	// groupSize is the number of samples that are skipped together.
	groupSize     = 8
	maxPlanes     = 6
	groupsPerSpan = lanes / groupSize
)

// A shape tells how the rows of a layout fall into lines: for each channel,
// the even columns and then the odd ones.
type shape struct {
	frame.Layout
	channels, sampleSize, stride int // as in the layout, which is slower to ask

	lines  int // in a row
	length int // of a line, in samples
	spans  int // in a line
	groups int // in a line
	planes int
}

func shapeOf(l frame.Layout) *shape {
	s := &shape{Layout: l, lines: 2 * l.Channels(), length: (l.Width + 1) / 2}
	s.channels, s.sampleSize, s.stride = l.Channels(), l.SampleBytes(), l.Stride()
	s.spans, s.groups = ceilDiv(s.length, lanes), ceilDiv(s.length, groupSize)
	s.planes = s.lines
	if l.Pixel.IsBayer() {
		s.planes = 4
	}
	return s
}

// firstPlane returns the plane of the first line of row y; the others follow.
func (s *shape) firstPlane(y int) int { return y & 1 * (s.planes - s.lines) }

func (s *shape) rows(pix []byte, from, to int) []byte { return pix[from*s.stride : to*s.stride] }

// samplesPerYield is about a millisecond's work for the plain Go kernels.
const samplesPerYield = 1 << 16

// pause yields before row y if enough spans have passed since it last did.
func (s *shape) pause(ctx context.Context, y int) error {
	if row := s.lines * s.spans * lanes; y*row&(samplesPerYield-1) >= row {
		return nil
	}
	return pace.Yield(ctx)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
