package filter

import (
	"context"

	"example.org/jlx/frame"
)

// A diff is the absolute difference from a fixed picture, or from the frame
// before if there is none.
type diff struct {
	perFrame
	fixed *frame.Frame
}

// difference describes frames from which the sensor's levels have cancelled.
func (in input) difference() perFrame {
	out := in.output(in.Layout)
	out.info.Black, out.info.White = 0, 0
	return out
}

func newDiff(ctx context.Context, in input, values []string) (frame.Stage, error) {
	if values[0] == "" {
		return &diff{perFrame: in.difference()}, nil
	}
	index, exact := in.Index(frame.Number(whole(values[0])))
	if !exact {
		return nil, notAllowed("F", values[0], "the number of a stored frame, from %d to %d", in.Number(0), in.Number(in.Frames-1))
	}
	fixed, err := in.read(ctx, index)
	return &diff{in.difference(), fixed}, err
}

func (d *diff) reaches() reach {
	if d.fixed != nil {
		return reach{}
	}
	return reach{before: 1}
}

func (d *diff) Needs(index int, inputs []int) []int {
	if d.fixed == nil && index > 0 {
		inputs = append(inputs, index-1)
	}
	return append(inputs, index)
}

func (d *diff) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	const piece = 1 << 18
	from, this := inputs[0], inputs[len(inputs)-1]
	if d.fixed != nil {
		from = d.fixed
	}
	return inPieces(ctx, len(out.Pix), piece, func(start, end int) {
		kernelsFor(out).difference(out.Pix[start:end], from.Pix[start:end], this.Pix[start:end])
	})
}
