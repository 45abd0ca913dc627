package profile

import (
	"context"
	"fmt"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/table"
)

// View is the values along a line in the frame on screen.
var View = analysis.View{Name: "Profile", Reads: analysis.OneFrame, Timeless: true, Compute: computeProfile}

// KymographView is the values along a line through time.
var KymographView = analysis.View{Name: "Kymograph", Reads: analysis.AllFrames, Reported: true, Compute: computeKymograph}

func lineOf(in analysis.Input) Line { return Line{From: in.Point(0), To: in.Point(1)} }

func computeProfile(ctx context.Context, in analysis.Input) (analysis.Result, error) {
	var p *Profile
	err := in.Stream.Each(ctx, frame.Range{First: in.Index, Last: in.Index}, func(_ int, f *frame.Frame) (err error) {
		p, err = lineOf(in).Profile(f, RulerOf(in, lineOf(in)))
		return err
	})
	if err != nil {
		return analysis.Result{}, err
	}
	return analysis.Result{Plot: analysis.Later(p.Chart), Table: analysis.Later(p.Table),
		Details: fmt.Sprintf("The values along the line in frame %d, before levels and gamma.", in.Info.Number(in.Index))}, nil
}

func computeKymograph(_ context.Context, in analysis.Input) (analysis.Result, error) {
	of := func(in analysis.Input) Kymograph {
		return Kymograph{Line: lineOf(in), Stream: in.Stream, Range: in.Range, Progress: in.Progress}
	}
	return analysis.Result{
		Details: "The line through time, from the in point to the out point. The slope of a streak is its speed.",
		InTime:  true,
		Plot: func(ctx context.Context, in analysis.Input) (chart.Chart, error) {
			return of(in).Chart(ctx, RulerOf(in, lineOf(in)))
		},
		Table: func(ctx context.Context, in analysis.Input) (*table.Table, error) {
			return of(in).Table(ctx, RulerOf(in, lineOf(in)))
		},
		Image: func(ctx context.Context, in analysis.Input, w io.Writer) error { return of(in).WritePNG(ctx, w) },
	}, lineOf(in).Check(in.Info.Layout)
}
