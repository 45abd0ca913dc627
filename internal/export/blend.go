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
		return j.showExposure(f, l, j.Range.First, j.Range.At(j.Range.Len()-1)), nil
	}), nil
}

// showExposure draws a picture that was made of the frames from first to last, with the marks of the last.
func (j *Job) showExposure(f *frame.Frame, l frame.Layout, first, last int) *frame.Frame {
	c := newCanvas(l)
	drawn := c.draw(j.pane(c.Rect), f, j.Input)
	if j.Overlays.Time || j.Overlays.Frame {
		drawn.title = j.spanLabel(first, last)
	}
	drawn.annotate(render.Overlays{ScaleBar: j.Overlays.ScaleBar, Caption: j.Overlays.Caption, Marks: j.Overlays.Marks}, last, 0)
	return c.frame()
}

// spanLabel stands in for the time of a picture that has many.
func (j *Job) spanLabel(first, last int) string {
	info := j.Stream.Info()
	if !j.Overlays.Time {
		return fmt.Sprintf("frames %d to %d", info.Number(first), info.Number(last))
	}
	from, _ := info.Time(first)
	to, _ := info.Time(last)
	clock := units.ClockOf(info)
	return clock.Format(from) + " to " + clock.Format(to)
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
