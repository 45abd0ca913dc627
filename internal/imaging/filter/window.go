package filter

import (
	"context"

	"example.org/jlx/frame"
)

// windowAllowance is the memory that a window of frames may take even if the
// scheduler's budget is smaller: all its frames are needed at once.
const windowAllowance = 192 << 20

// A window combines the frames around one, as many as the recording has.
type window struct {
	perFrame
	reach   int
	combine func(ctx context.Context, out *frame.Frame, frames []*frame.Frame) error
}

func newMean(_ context.Context, in input, values []string) (frame.Stage, error) {
	return newWindow(in, whole(values[0]), mean)
}

func newMedian(_ context.Context, in input, values []string) (frame.Stage, error) {
	return newWindow(in, whole(values[0]), median)
}

func newWindow(in input, n int, combine func(context.Context, *frame.Frame, []*frame.Frame) error) (frame.Stage, error) {
	room := max(windowAllowance, in.stream.Scheduler().Usage().Budget)
	if most := max(5, int(room/int64(in.Size()))); min(n, in.Frames) > most {
		return nil, notAllowed("N", n, "1 to %d, since more frames of this size do not fit in memory; or crop first, or raise --memory", (most-1)|1)
	}
	return &window{in.output(in.Layout), n / 2, combine}, nil
}

func (w *window) reaches() reach { return reach{w.reach, w.reach} }

func (w *window) Needs(index int, inputs []int) []int {
	for i := max(0, index-w.reach); i <= min(index+w.reach, w.info.Frames-1); i++ {
		inputs = append(inputs, i)
	}
	return inputs
}

func (w *window) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	return w.combine(ctx, out, inputs)
}

// piece is the number of samples that are combined at a time: few enough for
// their sums to stay in the nearest cache.
const piece = 2048

func mean(ctx context.Context, out *frame.Frame, frames []*frame.Frame) error {
	k, size, s := kernelsFor(out), out.SampleBytes(), borrowRows(frames)
	defer s.release()
	s.sums = sized(s.sums, piece)
	return inPieces(ctx, len(out.Pix), piece*size, func(from, to int) {
		sums := s.sums[:(to-from)/size]
		k.sum(sums, s.rows, from)
		k.divide(out.Pix[from:to], sums, len(frames))
	})
}

func median(ctx context.Context, out *frame.Frame, frames []*frame.Frame) error {
	k, s := kernelsFor(out), borrowRows(frames)
	defer s.release()
	return inPieces(ctx, len(out.Pix), piece*out.SampleBytes(), func(from, to int) {
		k.median(out.Pix[from:to], s.rows, from)
	})
}

// borrowRows returns scratch with each frame as one long row.
func borrowRows(frames []*frame.Frame) *scratch {
	s := borrow()
	for _, f := range frames {
		s.rows = append(s.rows, f.Pix)
	}
	return s
}
