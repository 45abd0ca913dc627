package scene

import (
	"context"
	"errors"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/analyses"
)

// A Task computes what is drawn for one mark. Scenes share it for as long as it holds.
type Task struct {
	// view is nil for a value that needs times.
	view *analysis.View
	mark analyses.Mark
	in   analysis.Input
	// turn lets one goroutine compute, while the others can still be cancelled.
	turn  chan struct{}
	found atomic.Pointer[finding]
}

type finding struct {
	value    string
	reading  func(frame.Number) string
	outlines func(index int) []analysis.Outline
	err      error
}

func valueOf(mark analyses.Mark, in analysis.Input) (string, error) {
	q, err := mark.Kind.Value(in)
	switch {
	case errors.Is(err, gauge.ErrPlaybackRate):
		return "confirm the rate", err
	case errors.Is(err, gauge.ErrUnknownRate):
		return "needs the capture rate", err
	case err != nil:
		return "no value", err
	}
	return in.Scale.Format(q), nil
}

func (t *Task) equal(other *Task) bool {
	if other == nil {
		return false
	}
	return t.view == other.view && t.in.SameMark(other.in) && (t.in.Range == other.in.Range || !t.IsSlow())
}

// Name is that of the task's mark.
func (t *Task) Name() string { return t.mark.Name }

// IsSlow reports whether it reads every frame.
func (t *Task) IsSlow() bool { return t.view != nil && t.view.Reads == analysis.AllFrames }

// Do fails only if it is cancelled. The input's stream must still be open.
func (t *Task) Do(ctx context.Context, report progress.Func) error {
	select {
	case t.turn <- struct{}{}:
		defer func() { <-t.turn }()
	case <-ctx.Done():
	}
	if t.found.Load() != nil || ctx.Err() != nil {
		return ctx.Err()
	}
	var f finding
	if in := t.in; t.view == nil {
		f.value, f.err = valueOf(t.mark, in)
	} else {
		in.Progress = report
		r, err := t.view.Compute(ctx, in)
		f = finding{reading: r.Reading, outlines: r.Outlines, err: err}
	}
	if ctx.Err() == nil {
		t.found.Store(&f)
	}
	return ctx.Err()
}
