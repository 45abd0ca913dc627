package export

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/scheduler"
)

// A selection is the frames of one stream that an export takes, in order.
type selection struct {
	stream *scheduler.Stream
	// span counts the stream's frames, or the entries of picked if it is set.
	span   frame.Range
	picked []int
}

func pickFrames(stream *scheduler.Stream, indices []int) selection {
	return selection{stream: stream, span: frame.Range{Last: len(indices) - 1}, picked: indices}
}

// index returns the stream's index of the k-th frame.
func (s selection) index(k int) int {
	if s.picked != nil {
		return s.picked[k]
	}
	return s.span.At(k)
}

// open returns a stream in which the selection's frames are span. Taking them as one
// range lets the scheduler prefetch exactly those, and cache none.
func (s selection) open() (stream *scheduler.Stream, done func()) {
	if s.picked == nil {
		return s.stream, func() {}
	}
	info := *s.stream.Info()
	info.Frames, info.Timeline = len(s.picked), pickedTimeline{info.Timeline, s.picked}
	stream = s.stream.Then(picker{&info, s.picked})
	return stream, stream.Close
}

// each visits the frames one by one.
func (s selection) each(ctx context.Context, report progress.Func, visit func(k int, f *frame.Frame)) error {
	stream, done := s.open()
	defer done()
	k := 0
	err := stream.Each(ctx, s.span, func(_ int, samples *frame.Frame) error {
		visit(k, samples)
		k++
		report.Report(progress.Report{Doing: "Combining", Done: k, Total: s.span.Len()})
		return ctx.Err()
	})
	if err != nil && ctx.Err() == nil {
		return unreadable(err)
	}
	return err
}

func unreadable(err error) error {
	return fmt.Errorf("cannot export %w; choose a range without it", err)
}

// A picker is the stage that takes listed frames of its input.
type picker struct {
	info    *frame.Info
	indices []int
}

func (p picker) Info() *frame.Info                   { return p.info }
func (p picker) Needs(index int, inputs []int) []int { return append(inputs, p.indices[index]) }

func (p picker) Compute(_ context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	copy(out.Pix, inputs[0].Pix)
	return nil
}

// A pickedTimeline keeps the camera's numbers in the messages about picked frames.
type pickedTimeline struct {
	all     frame.Timeline
	indices []int
}

func (t pickedTimeline) Number(k int) frame.Number     { return t.all.Number(t.indices[k]) }
func (t pickedTimeline) Time(k int) (frame.Time, bool) { return t.all.Time(t.indices[k]) }
func (t pickedTimeline) Exposure(k int) frame.Time     { return t.all.Exposure(t.indices[k]) }
