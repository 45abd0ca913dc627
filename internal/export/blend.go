package export

import (
	"context"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
)

// A Blend makes one multiple exposure of a range, sample by sample.
type Blend string

// Minimum suits dark things on a light ground, and Maximum light on dark. Mean
// rounds half up.
const (
	Minimum Blend = "min"
	Maximum Blend = "max"
	Mean    Blend = "mean"
)

// Blends lists them all.
var Blends = []Blend{Minimum, Maximum, Mean}

func (j *Job) blendPlan() (*plan, error) {
	if !slices.Contains(Blends, j.Blend) {
		return nil, fmt.Errorf("the multiple exposure is %q: use min, max or mean", j.Blend)
	}
	if !j.AsDisplayed() {
		return j.stillPlan(j.Stream.Info().Layout, j.blend), nil
	}
	l := j.shownLayout(j.shownSize(), j.Input)
	return j.stillPlan(l, func(ctx context.Context, report progress.Func) (*frame.Frame, error) {
		f, err := j.blend(ctx, report)
		if err != nil {
			return nil, err
		}
		return j.showExposure(f, l, frame.Range{First: j.Range.First, Last: j.Range.At(j.Range.Len() - 1)}), nil
	}), nil
}

// showExposure draws a picture that was made of some frames. Its marks are where they are in the last.
func (j *Job) showExposure(f *frame.Frame, l frame.Layout, frames frame.Range) *frame.Frame {
	c, info := newCanvas(l), j.Stream.Info()
	drawn := c.draw(j.pane(c.Rect), f, j.Input)
	drawn.before = info.Number(frames.Last) - info.Number(frames.First)
	if j.Overlays.Time || j.Overlays.Frame {
		drawn.title = j.spanLabel(frames)
	}
	drawn.annotate(render.Overlays{ScaleBar: j.Overlays.ScaleBar, Caption: j.Overlays.Caption, Marks: j.Overlays.Marks}, frames.Last, 0)
	return c.frame()
}

// spanLabel stands in for the time of a picture that has many. It states a step, if there is one.
func (j *Job) spanLabel(frames frame.Range) string {
	info := j.Stream.Info()
	from, _ := info.Time(frames.First)
	to, _ := info.Time(frames.Last)
	clock := units.ClockOf(info)
	label, step := clock.Format(from)+" to "+clock.Format(to), clock.Format((to-from)/frame.Time(max(1, frames.Len()-1)))
	if !j.Overlays.Time {
		first, last := info.Number(frames.First), info.Number(frames.Last)
		label, step = fmt.Sprintf("frames %d to %d", first, last), fmt.Sprint((last-first)/frame.Number(max(1, frames.Len()-1)))
	}
	if frames.Step == 0 {
		return label
	}
	return label + ", every " + step
}

func (j *Job) blend(ctx context.Context, report progress.Func) (*frame.Frame, error) {
	out := frame.New(j.Stream.Info().Layout)
	frames := selection{stream: j.Stream, span: j.Range}
	if out.Bits > 8 {
		return out, blendInto(ctx, out, (*frame.Frame).Pix16, frames, j.Blend, report)
	}
	return out, blendInto(ctx, out, func(f *frame.Frame) []uint8 { return f.Pix }, frames, j.Blend, report)
}

func blendInto[T uint8 | uint16](ctx context.Context, out *frame.Frame, pix func(*frame.Frame) []T, frames selection, how Blend, report progress.Func) error {
	result := pix(out)
	var sums []uint64
	if how == Mean {
		sums = make([]uint64, len(result))
	}
	err := frames.each(ctx, report, func(k int, f *frame.Frame) {
		switch samples := pix(f); {
		case how == Mean:
			for i, v := range samples {
				sums[i] += uint64(v)
			}
		case k == 0:
			copy(result, samples)
		case how == Minimum:
			for i, v := range samples {
				result[i] = T(min(uint32(result[i]), uint32(v)))
			}
		default:
			for i, v := range samples {
				result[i] = T(max(uint32(result[i]), uint32(v)))
			}
		}
	})
	n := uint64(frames.span.Len())
	for i, sum := range sums {
		result[i] = T((sum + n/2) / n)
	}
	return err
}
