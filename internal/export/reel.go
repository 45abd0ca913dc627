package export

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/frametag"
)

// The largest clip is that of the highest level of H.264.
const maxClipSide, maxClipPixels = 16384, 8192 * 4352

// A reel is the pictures of an export, in order, before any file format.
type reel struct {
	layout frame.Layout
	length int
	// metresPerPixel is zero if unknown.
	metresPerPixel float64
	tag            func(k int) frametag.Tag

	// feeds supply one frame each for every picture.
	feeds []feed
	// newPainter is called once for each goroutine.
	newPainter func() painter
	// prepare is the work that has to come before the first picture, if any.
	prepare func(context.Context, progress.Func) error
}

// A painter returns picture k, which is valid until its next call and while
// frames are.
type painter func(k int, frames []*frame.Frame) *frame.Frame

// reel checks the job and lays out its pictures, without reading a frame.
func (j *Job) reel() (r *reel, err error) {
	if err := j.checkChoices(); err != nil {
		return nil, err
	}
	switch {
	case j.Sheet != nil:
		r, err = j.sheetReel()
	case j.Blend != "":
		r, err = j.blendReel()
	case j.AsDisplayed():
		r, err = j.displayedReel()
	default:
		r = j.dataReel()
	}
	if err != nil {
		return nil, err
	}
	if err := r.layout.Validate(); err != nil {
		return nil, fmt.Errorf("%w; choose a lower zoom or fewer frames", err)
	}
	if l := r.layout; j.Target.Format.IsClip() && (max(l.Width, l.Height) > maxClipSide || l.Width*l.Height > maxClipPixels) {
		return nil, fmt.Errorf("a clip of %d×%d is too large to play: crop it or lower the zoom, to at most %d pixels a side and %.1f million in all", l.Width, l.Height, maxClipSide, maxClipPixels/1e6)
	}
	return r, nil
}

func (j *Job) dataReel() *reel {
	info := j.Stream.Info()
	return &reel{
		layout: info.Layout, length: j.Range.Len(), metresPerPixel: j.MetresPerPixel,
		tag:   func(k int) frametag.Tag { return frametag.Of(info, j.Range.At(k), j.Range.Step) },
		feeds: []feed{{stream: j.Stream, span: j.Range}},
		newPainter: func() painter {
			return func(_ int, frames []*frame.Frame) *frame.Frame { return frames[0] }
		},
	}
}

func (j *Job) displayedReel() (*reel, error) {
	first := feed{stream: j.Stream, span: j.Range}
	if j.Ramp != nil {
		indices, err := j.Ramp.indices(j.Range)
		if err != nil {
			return nil, err
		}
		first = pickedFeed(j.Stream, indices)
	}
	if j.Second != nil {
		return j.comparisonReel(first), nil
	}
	r := j.shownReel(first, shownLayout(j.shownSize(), j.Input))
	r.newPainter = func() painter {
		c := newCanvas(r.layout)
		return func(k int, frames []*frame.Frame) *frame.Frame {
			c.draw(j.pane(c.Rect), frames[0], j.Input).annotate(j.Overlays, first.index(k), j.shownRate(first, k))
			return c.frame()
		}
	}
	return r, nil
}

// shownReel begins a reel with one picture as shown for each frame of lead.
func (j *Job) shownReel(lead feed, l frame.Layout) *reel {
	return &reel{
		layout: l, length: lead.span.Len(), metresPerPixel: j.MetresPerPixel / j.zoom(), feeds: []feed{lead},
		tag: func(k int) frametag.Tag {
			return shownTag(frametag.Of(j.Stream.Info(), lead.index(k), j.Range.Step), l)
		},
	}
}

func shownTag(t frametag.Tag, l frame.Layout) frametag.Tag {
	t.Displayed, t.Bits, t.Pixel, t.RedGain, t.BlueGain = true, l.Bits, l.Pixel, 0, 0
	return t
}

// shownRate returns the recorded frames that pass in a second at picture k.
func (j *Job) shownRate(f feed, k int) float64 {
	step := max(j.Range.Step, 1)
	k = min(k, f.span.Len()-2)
	if k >= 0 {
		step = f.index(k+1) - f.index(k)
	}
	return float64(j.Rate) * float64(step)
}

// stillReel begins a reel of one picture, which compose makes from many frames.
// Such a picture has no one time.
func (j *Job) stillReel(l frame.Layout, compose func(context.Context, progress.Func) (*frame.Frame, error)) *reel {
	var picture *frame.Frame
	tag, scale := frametag.Of(j.Stream.Info(), j.Range.First, 1), j.MetresPerPixel
	tag.Timed, tag.Stamped, tag.Triggered, tag.Rate, tag.Exposure = false, false, false, 0, 0
	if j.AsDisplayed() {
		tag, scale = shownTag(tag, l), scale/j.zoom()
	}
	return &reel{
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
