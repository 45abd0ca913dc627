package export

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/frametag"
	"example.org/jlx/internal/measure/chart"
)

// A Plot is the curves that go in a band under each picture.
type Plot struct {
	// Lanes and Lines are the most that it has. They set the band's height before it is computed.
	Lanes, Lines int
	// OfOneFrame says that it differs from frame to frame, as a line's profile does.
	OfOneFrame bool
	// Names is all that users wrote in its legends, which a font may lack letters for.
	Names string
	// Compute may read the recording. It is told the first frame of the export.
	Compute func(ctx context.Context, index int, report progress.Func) (chart.Plot, error)
}

// A band is the plot under the pictures of a plan. Its curves are drawn once, and each
// picture adds only the cursor and the values.
type band struct {
	bounds image.Rectangle
	scale  float64
	curves *image.RGBA
	area   chart.Area
	// axis is nil if the pictures get no cursor of their own.
	axis *chart.FrameAxis
}

// newBand suits a picture. Its text grows with that, and is never smaller than on screen.
func newBand(picture frame.Layout, plot *Plot, look chart.Look) *band {
	const leastWidth, usualWidth, usualHeight, largestScale = 320, 900, 300, 12
	// Many lanes share the height of a few.
	const oneLane, allLanes, leastLane = 130, 220, 48
	width := max(picture.Width, leastWidth)
	scale := max(1, min(float64(width)/usualWidth, float64(picture.Height)/usualHeight, largestScale))
	lanes := max(1, plot.Lanes)
	height := chart.Height(lanes, plot.Lines, float64(width)/scale, max(leastLane, min(oneLane, allLanes/float64(lanes))), look)
	rows := int(math.Ceil(height * scale))
	// A clip has even sides.
	return &band{bounds: image.Rect(0, 0, width, rows+(picture.Height+rows)%2), scale: scale}
}

// withPlot returns a plan of displayed pictures with a plot under each, if that is asked for.
func (j *Job) withPlot(inner *plan) (*plan, error) {
	if !j.Overlays.Plot || !j.AsDisplayed() {
		return inner, nil
	}
	curves := j.Plot
	moments, err := j.moments()
	switch {
	case err != nil:
		return nil, err
	case curves == nil:
		return nil, fmt.Errorf("%s has nothing to plot: that takes a sensor file and a known capture rate, or a recipe with a track or a plotted result", j.Stream.Info().Name)
	case curves.OfOneFrame && (inner.length > 1 || len(inner.selections) == 0):
		return nil, errors.New("the plot is of one frame, and the export has several: export one frame, or plot something that runs over time")
	}
	look := chart.Look{Theme: chart.Screen, Cursor: len(inner.selections) > 0, Moments: make([]float64, len(moments))}
	b, p := newBand(inner.layout, curves, look), *inner
	p.layout = frame.Layout{Width: b.bounds.Dx(), Height: inner.layout.Height + b.bounds.Dy(), Bits: 8, Pixel: frame.RGB}
	p.tag = func(k int) frametag.Tag { return shownTag(inner.tag(k), p.layout) }
	p.prepare = func(ctx context.Context, report progress.Func) error {
		plot, err := curves.Compute(ctx, j.Range.First, report)
		if err != nil {
			return err
		}
		b.draw(plot, look, moments)
		if inner.prepare != nil {
			err = inner.prepare(ctx, report)
		}
		p.selections = inner.selections
		return err
	}
	p.newPainter = func() painter {
		paint, out := inner.newPainter(), frame.New(p.layout)
		// The canvas's frame is the lower part of the whole.
		pen, drawn := chart.NewPen(b.scale), newCanvas(frame.Layout{Width: b.bounds.Dx(), Height: b.bounds.Dy(), Bits: 8, Pixel: frame.RGB})
		drawn.out.Pix = out.Pix[3*p.layout.Width*inner.layout.Height:]
		fillRGB(out.Pix, b.curves.Pix[:3])
		return func(k int, frames []*frame.Frame) *frame.Frame {
			placePicture(out, paint(k, frames))
			copy(drawn.Pix, b.curves.Pix)
			if b.axis != nil {
				b.area.DrawCursor(drawn.RGBA, pen, b.axis.Value(inner.selections[0].index(k)))
			}
			drawn.frame()
			return out
		}
	}
	return &p, nil
}

// moments returns the frames that one picture shows together, each of which gets a cursor.
func (j *Job) moments() ([]int, error) {
	if j.ContactSheet != nil {
		return j.ContactSheet.indices(j.Range)
	}
	return nil, nil
}

func (b *band) draw(plot chart.Plot, look chart.Look, moments []int) {
	look.Moments = nil
	if plot.Frames != nil {
		for _, index := range moments {
			look.Moments = append(look.Moments, plot.Frames.Value(index))
		}
	}
	if look.Cursor {
		b.axis = plot.Frames
	}
	b.curves = image.NewRGBA(b.bounds)
	b.area = plot.Draw(b.curves, chart.NewPen(b.scale), look)
}

// placePicture copies 8-bit grey or RGB to the top of a frame, midway between its sides.
func placePicture(out, picture *frame.Frame) {
	left, stride := (out.Width-picture.Width)/2, len(picture.Pix)/picture.Height
	for y := range picture.Height {
		from, to := picture.Pix[y*stride:][:stride], out.Pix[3*(y*out.Width+left):][:3*picture.Width]
		if picture.Pixel == frame.RGB {
			copy(to, from)
			continue
		}
		for _, grey := range from {
			to[2], to[1], to[0] = grey, grey, grey
			to = to[3:]
		}
	}
}

func fillRGB(pix, colour []byte) {
	for done := copy(pix, colour); done < len(pix); {
		done += copy(pix[done:], pix[:done])
	}
}
