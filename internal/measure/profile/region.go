package profile

import (
	"context"
	"errors"
	"image"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/sheet"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// Box returns the pixels from the one at a to the one at b.
func Box(a, b marks.Point) image.Rectangle {
	r := image.Rect(int(math.Round(a.X)), int(math.Round(a.Y)), int(math.Round(b.X)), int(math.Round(b.Y)))
	r.Max = r.Max.Add(image.Pt(1, 1))
	return r
}

// Brightness is the mean sample of a box in each frame of a range.
type Brightness struct {
	Info  *frame.Info
	Range frame.Range
	Means []float64
}

// Region returns the brightness of the part of a box that lies in the picture.
func Region(ctx context.Context, stream *scheduler.Stream, r frame.Range, box image.Rectangle, report progress.Func) (*Brightness, error) {
	b := &Brightness{Info: stream.Info(), Range: r}
	box = box.Intersect(image.Rect(0, 0, b.Info.Width, b.Info.Height))
	if box.Empty() {
		return nil, errors.New("the region is outside the picture: draw it again inside")
	}
	err := stream.Each(ctx, r, func(_ int, f *frame.Frame) error {
		var sum int
		for y := box.Min.Y; y < box.Max.Y; y++ {
			from, to := (y*f.Width+box.Min.X)*f.Channels(), (y*f.Width+box.Max.X)*f.Channels()
			if f.Bits <= 8 {
				sum += total(f.Pix[from:to])
			} else {
				sum += total(f.Pix16()[from:to])
			}
		}
		b.Means = append(b.Means, float64(sum)/float64(box.Dx()*box.Dy()*f.Channels()))
		report.Report(progress.Report{Doing: "Reading", Done: len(b.Means), Total: r.Len()})
		return nil
	})
	return b, err
}

func total[S uint8 | uint16](samples []S) (sum int) {
	for _, s := range samples {
		sum += int(s)
	}
	return sum
}

// Chart plots the brightness.
func (b *Brightness) Chart() chart.Chart {
	c := chart.OverFrames("Region brightness", "Mean value", b.Info, b.Range)
	s := chart.Series{Y: b.Means, Colour: chart.Colour(0)}
	for k := range b.Means {
		s.X = append(s.X, c.Frames.Value(b.Range.At(k)))
	}
	c.Series = []chart.Series{s}
	return c
}

// Sheet lists the brightness.
func (b *Brightness) Sheet() *sheet.Sheet {
	out := sheet.New("frame", "time_s", "mean")
	for k, mean := range b.Means {
		var seconds sheet.Cell
		if t, known := b.Info.Time(b.Range.At(k)); known {
			seconds = sheet.Number(t.Seconds())
		}
		out.Add(sheet.Whole(b.Info.Number(b.Range.At(k))), seconds, sheet.Number(mean))
	}
	return out
}
