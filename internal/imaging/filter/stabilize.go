package filter

import (
	"context"
	"errors"
	"math"

	"example.org/jlx/frame"
)

// minPatch is the least side of a rectangle that can be found again.
const minPatch = 8

// A stabilize shifts each frame so that a patch stays where the first frame has
// it. Each frame is compared with the first, so errors never add up, and frames
// can be computed in any order.
type stabilize struct {
	perFrame
	patch *patch
}

func newStabilize(ctx context.Context, in input, values []string) (frame.Stage, error) {
	area, err := in.rectangle(values)
	if err != nil {
		return nil, err
	}
	if side := min(area.Dx(), area.Dy()); side < minPatch {
		return nil, notAllowed("W or H", side, "%d or more", minPatch)
	}
	first, err := in.read(ctx, 0)
	if err != nil {
		return nil, err
	}
	p := newPatch(first, area)
	if p.isFlat() {
		return nil, errors.New("the rectangle is all one shade in the first frame: put X, Y, W and H around something that should stand still")
	}
	return &stabilize{in.output(in.Layout), p}, nil
}

// Shifts are in so many parts of a sample's distance from the next of its colour.
const (
	shiftBits  = 6
	shiftParts = 1 << shiftBits
)

func (st *stabilize) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	in, p, s := inputs[0], period(out.Layout), borrow()
	defer s.release()
	dx, dy, err := st.patch.find(ctx, in)
	if err != nil {
		return err
	}
	across, down := int(math.Round(dx*shiftParts/float64(p))), int(math.Round(dy*shiftParts/float64(p)))
	next := p * out.Channels()
	wide := out.Stride() + next*out.SampleBytes()
	s.bytes = sized(s.bytes, 2*wide)
	upper, lower := s.bytes[:wide], s.bytes[wide:]
	return eachRow(ctx, out, func(y int) {
		extendRow(upper, in, across>>shiftBits*p, y+down>>shiftBits*p)
		extendRow(lower, in, across>>shiftBits*p, y+down>>shiftBits*p+p)
		if out.Bits > 8 {
			blend(as[uint16](out.Row(y)), as[uint16](upper), as[uint16](lower), next, uint32(across), uint32(down))
		} else {
			blend(out.Row(y), upper, lower, next, uint32(across), uint32(down))
		}
	})
}

// blend interpolates between two rows, and between each sample and the next of
// its colour, by the fractions of two shifts.
func blend[T sample](out, upper, lower []T, next int, across, down uint32) {
	right, below := across%shiftParts, down%shiftParts
	left, above := shiftParts-right, shiftParts-below
	a, b, c, d := upper[:len(out)], upper[next:][:len(out)], lower[:len(out)], lower[next:][:len(out)]
	for i := range out {
		sum := above*(left*uint32(a[i])+right*uint32(b[i])) + below*(left*uint32(c[i])+right*uint32(d[i]))
		out[i] = T((sum + shiftParts*shiftParts/2) >> (2 * shiftBits))
	}
}
