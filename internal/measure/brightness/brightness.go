// Package brightness follows the mean of a region's samples through time.
package brightness

import (
	"context"
	"errors"
	"image"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// View is the brightness in each frame. Its answer is the mean of them all.
var View = analysis.View{Name: "Brightness", Reads: analysis.AllFrames, Reported: true, Compute: compute}

// A series is the mean sample of a box in each frame of a range.
type series struct {
	info   *frame.Info
	frames frame.Range
	means  []float64
}

func compute(ctx context.Context, in analysis.Input) (analysis.Result, error) {
	box := boxOf(in)
	if box.Empty() {
		return analysis.Result{}, errors.New("the region is outside the picture: draw it again inside")
	}
	s := &series{info: in.Info, frames: in.Range}
	err := in.Stream.Each(ctx, in.Range, func(_ int, f *frame.Frame) error {
		s.means = append(s.means, meanIn(f, box))
		in.Progress.Report(progress.Report{Doing: "Reading", Done: len(s.means), Total: in.Range.Len()})
		return nil
	})
	if err != nil {
		return analysis.Result{}, err
	}
	mean := gauge.Quantity{Value: stat.Mean(s.means, nil), Unit: gauge.Counts}
	return analysis.Result{
		Answer: &mean, Headline: mean.String(),
		Details: "The mean of the region's values, before levels and gamma, from the in point to the out point.",
		Plot:    analysis.Later(s.chart), Table: analysis.Later(s.table), InTime: true,
	}, nil
}

// boxOf returns the pixels from one corner to the other that lie in the picture.
func boxOf(in analysis.Input) image.Rectangle {
	return marks.Box(in.Point(0), in.Point(1)).Intersect(image.Rect(0, 0, in.Info.Width, in.Info.Height))
}

func meanIn(f *frame.Frame, box image.Rectangle) float64 {
	var sum int
	for y := box.Min.Y; y < box.Max.Y; y++ {
		from, to := (y*f.Width+box.Min.X)*f.Channels(), (y*f.Width+box.Max.X)*f.Channels()
		if f.Bits <= 8 {
			sum += total(f.Pix[from:to])
		} else {
			sum += total(f.Pix16()[from:to])
		}
	}
	return float64(sum) / float64(box.Dx()*box.Dy()*f.Channels())
}

func total[S uint8 | uint16](samples []S) (sum int) {
	for _, s := range samples {
		sum += int(s)
	}
	return sum
}

func (s *series) chart() chart.Chart {
	c := chart.OverFrames("Region brightness", "Mean value", s.info, s.frames)
	line := chart.Series{Y: s.means, Colour: chart.Colour(0)}
	for k := range s.means {
		line.X = append(line.X, c.Frames.Value(s.frames.At(k)))
	}
	c.Series = []chart.Series{line}
	return c
}

func (s *series) table() *table.Table {
	out := table.New("frame", "time_s", "mean")
	for k, mean := range s.means {
		out.Add(append(table.FrameCells(s.info, s.frames.At(k)), table.Number(mean))...)
	}
	return out
}
