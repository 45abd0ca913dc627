package filter

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/scheduler"
)

// Options give the filters what they need besides frames.
type Options struct {
	// Open opens a recording that a filter names.
	Open func(ctx context.Context, name string) (frame.Source, error)
	// Progress follows filters that read many frames before they can start.
	Progress progress.Func
	// Lens is nil, or what undistort corrects.
	Lens *lens.Model
	// Previous is nil, or an earlier chain on the same stream, open or closed.
	// What its first filters prepared is used again, as far as they are the same.
	Previous *Chain
}

// A Chain is filters at work on a stream. It keeps frame numbers and times.
type Chain struct {
	// Stream has the filtered frames. With no filters it is the input.
	Stream *scheduler.Stream
	// Map takes recorded coordinates to filtered ones. It leaves out the shifts
	// of stabilize, and so is exact for that filter's first frame.
	Map Map
	// Steps has an entry for each filter.
	Steps []Step

	input, first *scheduler.Stream
}

// A Step is one filter of a chain.
type Step struct {
	Spec Spec
	// Input describes the frames that the filter is given, and Map takes
	// recorded coordinates to theirs.
	Input *frame.Info
	Map   Map

	stage frame.Stage
}

// suits reports whether the step was built with what the options now give.
func (s Step) suits(o Options) bool {
	u, corrects := s.stage.(*undistort)
	return !corrects || u.lens.Equal(o.Lens)
}

// An Error says which filter does not suit the recording, or could not start.
type Error struct {
	// Position counts from 0.
	Position int
	Spec     Spec
	Err      error
}

func (e *Error) Error() string { return fmt.Sprintf("filter %v: %v", e.Spec, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// An input is what a filter is built on.
type input struct {
	*frame.Info
	Options
	stream *scheduler.Stream
	// recorded describes the frames before any filter.
	recorded     *frame.Info
	fromRecorded Map
	// replaces is nil, or the stage that had this input in the previous chain.
	replaces frame.Stage
}

// A mover is a stage whose output has other coordinates than its input.
type mover interface{ moves() affine }

// Apply builds a chain on stream. It may read many frames: for a background,
// all of its range several times.
func Apply(ctx context.Context, stream *scheduler.Stream, specs []Spec, o Options) (*Chain, error) {
	if len(specs) > MaxChain {
		return nil, fmt.Errorf("%d filters are too many: use %d at most", len(specs), MaxChain)
	}
	c := &Chain{Stream: stream, Map: Identity, input: stream}
	var earlier []Step
	if o.Previous != nil && o.Previous.input == stream {
		earlier = o.Previous.Steps
	}
	for i, spec := range specs {
		if i < len(earlier) && earlier[i].Spec == spec && earlier[i].suits(o) {
			c.add(spec, earlier[i].stage)
			continue
		}
		in := input{Info: c.Stream.Info(), Options: o, stream: c.Stream, recorded: stream.Info(), fromRecorded: c.Map}
		if i < len(earlier) {
			in.replaces = earlier[i].stage
		}
		earlier = nil
		stage, err := spec.build(ctx, in)
		if err != nil {
			c.Close()
			return nil, &Error{i, spec, err}
		}
		c.add(spec, stage)
	}
	return c, nil
}

func (s Spec) build(ctx context.Context, in input) (frame.Stage, error) {
	k, err := kindNamed(s.name)
	if err != nil {
		return nil, err
	}
	if in.Frames == 0 {
		return nil, errors.New("the recording has no frames")
	}
	return k.build(ctx, in, s.Values())
}

func (c *Chain) add(spec Spec, stage frame.Stage) {
	c.Steps = append(c.Steps, Step{spec, c.Stream.Info(), c.Map, stage})
	switch s := stage.(type) {
	case mover:
		c.Map.affine = c.Map.affine.Then(s.moves())
	case *undistort:
		c.Map.lens = s.lens
	case *magnify:
		c.Map.magnifies = true
	}
	c.Map.history = c.Map.history.then(stage)
	c.Stream = c.Stream.Then(stage)
	if c.first == nil {
		c.first = c.Stream
	}
}

// Close ends the chain's streams, and leaves its input open.
func (c *Chain) Close() {
	if c.first != nil {
		c.first.Close()
	}
}

// read returns a copy of one frame of the input.
func (in input) read(ctx context.Context, index int) (*frame.Frame, error) {
	kept := frame.New(in.Layout)
	return kept, in.stream.Each(ctx, frame.Range{First: index, Last: index}, func(_ int, f *frame.Frame) error {
		copy(kept.Pix, f.Pix)
		return nil
	})
}

// each visits the frames of r, and reports them as a phase of the preparation.
func (in input) each(ctx context.Context, r frame.Range, doing string, visit func(f *frame.Frame)) error {
	report := progress.Report{Doing: doing, Total: r.Len()}
	return in.stream.Each(ctx, r, func(_ int, f *frame.Frame) error {
		visit(f)
		report.Done++
		in.Progress.Report(report)
		return ctx.Err()
	})
}
