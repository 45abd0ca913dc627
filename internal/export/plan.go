package export

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/export/internal/jpegfile"
	"example.org/jlx/internal/format/frametag"
)

// The largest clip is that of the highest level of H.264.
const maxClipSide, maxClipPixels = 16384, 8192 * 4352

// A plan is the pictures of an export, in order, before any file format.
type plan struct {
	layout frame.Layout
	length int
	// metresPerPixel is zero if unknown.
	metresPerPixel float64
	tag            func(k int) frametag.Tag

	// selections supply one frame each for every picture.
	selections []selection
	// newPainter is called once for each goroutine.
	newPainter func() painter
	// prepare is the work that has to come before the first picture, if any.
	prepare func(context.Context, progress.Func) error
}

// A painter returns picture k, which is valid until its next call and while
// frames are.
type painter func(k int, frames []*frame.Frame) *frame.Frame

// plan checks the job and lays out its pictures, without reading a frame.
func (j *Job) plan() (p *plan, err error) {
	if err := j.checkChoices(); err != nil {
		return nil, err
	}
	switch {
	case j.ContactSheet != nil:
		p, err = j.contactSheetPlan()
	case j.Blend != "":
		p, err = j.blendPlan()
	case j.Strobe != nil:
		p, err = j.strobePlan()
	case j.AsDisplayed():
		p, err = j.displayedPlan()
	default:
		p = j.dataPlan()
	}
	if err == nil {
		p, err = j.withPlot(p)
	}
	if err != nil {
		return nil, err
	}
	if err := p.layout.Validate(); err != nil {
		return nil, fmt.Errorf("%w; choose a lower zoom or fewer frames", err)
	}
	if l := p.layout; j.Target.Format.IsClip() && (max(l.Width, l.Height) > maxClipSide || l.Width*l.Height > maxClipPixels) {
		return nil, fmt.Errorf("a clip of %d×%d is too large to play: crop it or lower the zoom, to at most %d pixels a side and %.1f million in all", l.Width, l.Height, maxClipSide, maxClipPixels/1e6)
	}
	if l := p.layout; j.Target.Format == JPEG && max(l.Width, l.Height) > jpegfile.MaxSide {
		return nil, fmt.Errorf("a JPEG file has at most %d pixels a side, and this picture is %d×%d: lower the zoom, or export a PNG file", jpegfile.MaxSide, l.Width, l.Height)
	}
	return p, nil
}

func (j *Job) dataPlan() *plan {
	info := j.Stream.Info()
	return &plan{
		layout: info.Layout, length: j.Range.Len(), metresPerPixel: j.storedScale(),
		tag:        func(k int) frametag.Tag { return frametag.Of(info, j.Range.At(k), j.Range.Step) },
		selections: []selection{{stream: j.Stream, span: j.Range}},
		newPainter: func() painter {
			return func(_ int, frames []*frame.Frame) *frame.Frame { return frames[0] }
		},
	}
}

func (j *Job) displayedPlan() (*plan, error) {
	first := selection{stream: j.Stream, span: j.Range}
	if j.Ramp != nil {
		indices, err := j.Ramp.indices(j.Range)
		if err != nil {
			return nil, err
		}
		first = pickFrames(j.Stream, indices)
	}
	if j.Comparison != nil {
		return j.comparisonPlan(first), nil
	}
	p := j.shownPlan(first, j.shownLayout(j.shownSize(), j.Input))
	p.newPainter = func() painter {
		c := newCanvas(p.layout)
		return func(k int, frames []*frame.Frame) *frame.Frame {
			c.draw(j.pane(c.Rect), frames[0], j.Input).annotate(j.Overlays, first.index(k), j.shownRate(first, k))
			return c.frame()
		}
	}
	return p, nil
}

// shownPlan begins a plan with one picture as shown for each frame of lead.
func (j *Job) shownPlan(lead selection, l frame.Layout) *plan {
	return &plan{
		layout: l, length: lead.span.Len(), metresPerPixel: j.storedScale() / j.zoom(), selections: []selection{lead},
		tag: func(k int) frametag.Tag {
			return shownTag(frametag.Of(j.Stream.Info(), lead.index(k), j.Range.Step), l)
		},
	}
}

func shownTag(t frametag.Tag, l frame.Layout) frametag.Tag {
	t.Displayed, t.Bits, t.Pixel, t.RedGain, t.BlueGain = true, l.Bits, l.Pixel, 0, 0
	t.PixelAspect, t.Black, t.White, t.Inexact = 0, 0, 0, false
	return t
}

// shownRate returns the recorded frames that pass in a second at picture k.
func (j *Job) shownRate(s selection, k int) float64 {
	step := max(j.Range.Step, 1)
	k = min(k, s.span.Len()-2)
	if k >= 0 {
		step = s.index(k+1) - s.index(k)
	}
	return float64(j.Rate) * float64(step)
}

// stillPlan begins a plan of one picture, which compose makes from many frames.
// Such a picture has no one time.
func (j *Job) stillPlan(l frame.Layout, compose func(context.Context, progress.Func) (*frame.Frame, error)) *plan {
	var picture *frame.Frame
	tag, scale := frametag.Of(j.Stream.Info(), j.Range.First, 1), j.storedScale()
	tag.Timed, tag.Stamped, tag.Triggered, tag.Rate, tag.Exposure = false, false, false, 0, 0
	tag.PlaybackRate, tag.Bursts = false, frame.Bursts{}
	if j.AsDisplayed() {
		tag, scale = shownTag(tag, l), scale/j.zoom()
	}
	return &plan{
		layout: l, length: 1, metresPerPixel: scale,
		tag: func(int) frametag.Tag { return tag },
		prepare: func(ctx context.Context, report progress.Func) (err error) {
			picture, err = compose(ctx, report)
			return err
		},
		newPainter: func() painter {
			return func(int, []*frame.Frame) *frame.Frame { return picture }
		},
	}
}

// storedScale is zero unless one height holds for every pixel.
func (in Input) storedScale() float64 {
	if in.Bar.Rough {
		return 0
	}
	return in.MetresPerPixel
}
