package filter

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/selection"
)

// backgroundAllowance bounds the frames or counters that finding a median keeps.
const backgroundAllowance = 128 << 20

const findingBackground = "Finding the background"

func newBackground(ctx context.Context, in input, values []string) (frame.Stage, error) {
	chosen, err := selection.Parse(values[0])
	if err != nil {
		return nil, err
	}
	r, err := chosen.Resolve(in.Info)
	if err != nil {
		return nil, fmt.Errorf("A:B: %w", err)
	}
	background, err := medianOf(ctx, in, r, backgroundAllowance)
	return &diff{in.difference(), background}, err
}

// medianOf returns the exact lower median of any number of frames.
func medianOf(ctx context.Context, in input, r frame.Range, allowance int) (*frame.Frame, error) {
	out := frame.New(in.Layout)
	switch {
	case r.Len() <= min(MaxWindow, allowance/in.Size()):
		var frames []*frame.Frame
		err := in.each(ctx, r, findingBackground, func(f *frame.Frame) {
			kept := frame.New(f.Layout)
			copy(kept.Pix, f.Pix)
			frames = append(frames, kept)
		})
		if err != nil {
			return nil, err
		}
		return out, median(ctx, out, frames)
	case in.Bits > 8:
		return out, medianByDigits(ctx, in, r, as[uint16](out.Pix), allowance)
	}
	return out, medianByDigits(ctx, in, r, out.Pix, allowance)
}
