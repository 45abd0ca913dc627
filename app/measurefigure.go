//go:build !nogui

package app

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/measure/sheet"
	"example.org/jlx/internal/measure/spectrum"
	"example.org/jlx/internal/workspace/marks"
)

// A measureView is one way to plot a track, a line or a region.
type measureView string

const (
	positionView     measureView = "Position"
	velocityView     measureView = "Velocity"
	accelerationView measureView = "Acceleration"
	spectrumView     measureView = "Spectrum"
	profileView      measureView = "Profile"
	kymographView    measureView = "Kymograph"
	brightnessView   measureView = "Brightness"
)

// A measureQuestion is all that a figure depends on.
type measureQuestion struct {
	view   measureView
	track  marks.Track
	shape  marks.Measurement
	scale  gauge.Scale
	info   *frame.Info
	frames frame.Range
	// index is the frame of a profile.
	index int
}

// A measureFigure is a plot, with what is written beside it.
type measureFigure struct {
	chart *chart.Chart
	// headline is the answer, and details qualify it. Doubt warns of one not to be trusted.
	headline, details, doubt string
	sheet                    func() *sheet.Sheet
	// kymograph writes one as data. It is nil for any other figure.
	kymograph func(context.Context, *streams, io.Writer, progress.Func) error
}

// readsFrames says that the answer may take long.
func (q measureQuestion) readsFrames() bool {
	return q.view == kymographView || q.view == brightnessView
}

func (q measureQuestion) answer(ctx context.Context, s *streams, report progress.Func) (f measureFigure, err error) {
	switch q.view {
	case profileView:
		f, err = q.profile(ctx, s)
	case kymographView:
		f, err = q.kymograph(ctx, s, report)
	case brightnessView:
		f, err = q.brightness(ctx, s, report)
	default:
		f, err = q.motion()
	}
	if err == nil {
		f.chart.Title = cmp.Or(q.track.Name, q.shape.Name) + ": " + f.chart.Title
	}
	return f, err
}

func (q measureQuestion) motion() (f measureFigure, err error) {
	m, err := motion.Of(q.info, q.track, q.scale)
	if err != nil {
		return f, err
	}
	if q.view == spectrumView {
		return spectrumFigure(m)
	}
	m = m.Smoothed(q.track.Smoothing)
	f.sheet = func() *sheet.Sheet { return motion.Sheet(m) }
	f.details = "Fit a constant speed or acceleration to the track, with its standard error."
	var fitted *motion.Fit
	if q.track.Fit != (marks.Fit{}) {
		if fit, err := m.Fit(q.track.Fit); err != nil {
			f.details, f.doubt = "", sentence(err)
		} else {
			fitted = &fit
			f.describeFit(fit, q.scale)
		}
	}
	order := map[measureView]motion.Order{velocityView: motion.Velocity, accelerationView: motion.Acceleration}[q.view]
	f.chart = new(m.Chart(order, fitted))
	return f, nil
}

func (f *measureFigure) describeFit(fit motion.Fit, scale gauge.Scale) {
	f.headline = fit.Size.String()
	f.details = fmt.Sprintf("x: %v\ny: %v\n%d frames, scatter %s px", fit.X, fit.Y, fit.Frames, units.Significant(fit.Scatter, 2))
	if scale.Relative > 0 {
		f.details += fmt.Sprintf("\nThe calibration adds ± %s%%.", units.Significant(100*scale.Relative, 2))
	}
	f.details += "\nDrag on the plot to choose the range."
	if fit.Poor {
		f.doubt = "The track does not follow this fit."
	}
}

func spectrumFigure(m *motion.Motion) (f measureFigure, err error) {
	s, err := spectrum.Of(m)
	if err != nil {
		return f, err
	}
	f = measureFigure{chart: new(s.Chart()), sheet: s.Sheet, details: "No vibration stands out from the noise.\n"}
	for i, peak := range s.Peaks[:min(4, len(s.Peaks))] {
		if text := peak.Describe(s.Resolution, s.Unit); i == 0 {
			f.headline, f.details = text, ""
		} else {
			f.details += text + "\n"
		}
	}
	f.details += fmt.Sprintf("%d frames resolve %s Hz.", len(m.Fixes), units.Significant(s.Resolution, 3))
	return f, nil
}

func (q measureQuestion) line(s *streams) profile.Line {
	return profile.Line{From: s.fromRecorded(q.shape.Points[0].Point), To: s.fromRecorded(q.shape.Points[1].Point)}
}

// pixel returns the length of a pixel of the picture as shown.
func (q measureQuestion) pixel(s *streams) float64 { return q.scale.Pixel() / s.chain.Map.Scale() }

func (q measureQuestion) profile(ctx context.Context, s *streams) (f measureFigure, err error) {
	err = s.filtered.Each(ctx, frame.Range{First: q.index, Last: q.index}, func(_ int, picture *frame.Frame) error {
		p, err := q.line(s).Profile(picture, q.pixel(s), q.scale.Unit())
		if err == nil {
			f = measureFigure{chart: new(p.Chart()), sheet: p.Sheet,
				details: fmt.Sprintf("The values along the line in frame %d, before levels and gamma.", q.info.Number(q.index))}
		}
		return err
	})
	return f, err
}

func (q measureQuestion) kymograph(ctx context.Context, s *streams, report progress.Func) (measureFigure, error) {
	of := func(s *streams, report progress.Func) profile.Kymograph {
		return profile.Kymograph{Line: q.line(s), Stream: s.filtered, Range: q.frames, Progress: report}
	}
	c, err := of(s, report).Chart(ctx, q.pixel(s), q.scale.Unit())
	return measureFigure{chart: &c, details: "The line through time, from the in point to the out point. The slope of a streak is its speed.",
		kymograph: func(ctx context.Context, s *streams, w io.Writer, report progress.Func) error {
			return of(s, report).WritePNG(ctx, w)
		}}, err
}

func (q measureQuestion) brightness(ctx context.Context, s *streams, report progress.Func) (measureFigure, error) {
	corners := q.line(s)
	b, err := profile.Region(ctx, s.filtered, q.frames, profile.Box(corners.From, corners.To), report)
	if err != nil {
		return measureFigure{}, err
	}
	return measureFigure{chart: new(b.Chart()), sheet: b.Sheet,
		details: "The mean of the region's values, before levels and gamma, from the in point to the out point."}, nil
}
