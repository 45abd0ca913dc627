// Package export writes a recording's frames as files that other programs read:
// exact data for analysis, or pictures and clips as they are displayed. The
// window and the command line describe an export by the same Job.
package export

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/export/internal/giffile"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/scene"
	"example.org/jlx/scheduler"
)

// The ranges of a job's numbers.
const (
	DefaultRate, MinRate, MaxRate = 30, 0.01, 1000
	MinZoom, MaxZoom              = 0.01, 16
)

// An Input is a recording, after its filters, and how it is shown.
type Input struct {
	Stream  *scheduler.Stream
	Display render.Settings
	// MetresPerPixel is the height of the stream's pixels, zero if unknown.
	MetresPerPixel float64
	// Bar also says whether that height is only rough, and so not to be stored with the data.
	Bar render.BarStyle
	// Marks may be nil. They are drawn if the overlays ask for them.
	Marks *scene.Scene
}

// A Job describes one export. At most one of Ramp, ContactSheet, Blend and Strobe is set.
type Job struct {
	Input
	Range  frame.Range
	Target Target
	Policy atomicfile.Policy
	// Renumber names the files of a sequence from 0, and not by the camera's numbers.
	Renumber bool

	// Displayed asks for the picture as shown, where the recorded values could
	// be written instead. Overlays and Zoom apply only to pictures as shown.
	Displayed bool
	Overlays  render.Overlays
	// Plot is nil if there is nothing to plot. It is drawn if the overlays ask for it.
	Plot *Plot
	// Zoom of 0 means 1.
	Zoom float64
	// Rate is that at which a clip plays.
	Rate frame.Rate

	Ramp         *Ramp
	ContactSheet *ContactSheet
	Blend        Blend
	Strobe       *Strobe
	// Comparison has the cameras to show along with the job's own.
	Comparison *Comparison

	// Threads of 0 means as many as the stream's scheduler has.
	Threads int

	// drawback is empty, or says after Run how the output falls short for want of an encoder.
	drawback string
}

// AsDisplayed reports whether the job writes pictures as shown, and not data.
func (j *Job) AsDisplayed() bool {
	return j.Displayed || j.Target.Format.IsForLooking() || j.ContactSheet != nil || j.Strobe != nil || j.Comparison != nil
}

// isComposite reports whether the job makes one picture of many frames.
func (j *Job) isComposite() bool { return j.ContactSheet != nil || j.Blend != "" || j.Strobe != nil }

func (j *Job) checkChoices() error {
	still, clip := j.isComposite(), j.Target.Format.IsClip()
	switch {
	case j.Range.Len() == 0 || j.Range.First < 0 || j.Range.Last >= j.Stream.Info().Frames:
		return errors.New("there are no frames to export")
	case j.ContactSheet != nil && j.Blend != "", j.Strobe != nil && (j.ContactSheet != nil || j.Blend != ""):
		return errors.New("choose either a strip or a multiple exposure, of one kind")
	case still && (clip || j.Target.Sequence):
		return errors.New("a strip or a multiple exposure is one picture: name a .png, .jpg, .tif or .jls file")
	case still && j.Comparison != nil:
		return errors.New("several cameras export as a clip, and not as a strip or a multiple exposure")
	case j.Ramp != nil && !clip:
		return errors.New("a speed ramp is for clips: name a .mp4 or .gif file")
	case !still && j.Range.Len() > 1 && j.Target.holdsOnePicture():
		return fmt.Errorf("%s holds one picture, but %d frames are chosen: choose one frame, or name a folder/ or a pattern such as frame_%%05d.%s", j.Target, j.Range.Len(), j.Target.Format)
	case j.Zoom != 0 && !(j.Zoom >= MinZoom && j.Zoom <= MaxZoom):
		return fmt.Errorf("zoom is %v: use %v to %v", j.Zoom, MinZoom, MaxZoom)
	case j.Target.Format.CheckRate(j.Rate) != nil:
		return j.Target.Format.CheckRate(j.Rate)
	case j.AsDisplayed():
		return j.checkOverlays()
	}
	return nil
}

// CheckRate says why a clip of format f cannot play at a rate.
func (f Format) CheckRate(rate frame.Rate) error {
	switch {
	case f.IsClip() && !(rate >= MinRate && rate <= MaxRate):
		return fmt.Errorf("rate is %v: use %v to %v frames a second", rate, MinRate, MaxRate)
	case f == GIF && rate > giffile.MaxRate:
		return fmt.Errorf("rate is %v, but a GIF plays at up to %d frames a second: lower the rate, and take every second frame or fewer", rate, giffile.MaxRate)
	}
	return nil
}

func (j *Job) checkOverlays() error {
	switch possible := j.Possible(j.Overlays); {
	case possible.ScaleBar != j.Overlays.ScaleBar:
		return errors.New("a scale bar needs a scale: calibrate in the viewer or pass --scale, or leave the scale bar out")
	case possible != j.Overlays:
		return fmt.Errorf("%s has no known rate: supply one in the viewer or with --fps, or leave out the time and the slow-motion factor", j.Stream.Info().Name)
	}
	return errors.Join(j.Display.Validate(), j.Overlays.Validate())
}

// Possible returns the overlays without those whose facts are unknown.
func (in Input) Possible(o render.Overlays) render.Overlays {
	o.Time = o.Time && timed(in.Stream.Info())
	o.Speed = o.Speed && in.Stream.Info().Rate > 0
	o.ScaleBar = o.ScaleBar && in.MetresPerPixel > 0
	return o
}

func timed(info *frame.Info) bool {
	_, known := info.Time(0)
	return known
}

// A Summary says what a job writes.
type Summary struct {
	Pictures int
	Layout   frame.Layout
	// Displayed says that they are pictures as shown, and not data.
	Displayed bool
}

func (s Summary) String() string {
	count, kind := fmt.Sprintf("%d frames", s.Pictures), "recorded values"
	if s.Pictures == 1 {
		count = "1 picture"
	}
	if s.Displayed {
		kind = "as displayed"
	}
	return fmt.Sprintf("%s of %v, %s", count, s.Layout, kind)
}

// Summary returns what the job would write, or how it contradicts itself or its
// recording. It reads no frame and touches no file.
func (j *Job) Summary() (Summary, error) {
	p, err := j.plan()
	if err != nil {
		return Summary{}, err
	}
	if j.Target.Format == MP4 {
		p.layout = evenSides(p.layout)
	}
	return Summary{Pictures: p.length, Layout: p.layout, Displayed: j.AsDisplayed()}, nil
}

// CheckTarget reports what Run would refuse to replace, so that the user can be
// asked first.
func (j *Job) CheckTarget() error {
	p, err := j.plan()
	switch {
	case err != nil:
		return err
	case j.Target.Sequence:
		return j.newSequence(p).checkNames()
	}
	return j.Policy.Check(j.Target.Path)
}

// Run does the export. If it fails or is cancelled, it leaves no output.
func (j *Job) Run(ctx context.Context, report progress.Func) error {
	p, err := j.plan()
	if err != nil {
		return err
	}
	out, err := j.openSink(ctx, p)
	if err != nil {
		return err
	}
	defer out.abort()
	if err := j.prepareMarks(ctx, report); err != nil {
		return err
	}
	if p.prepare != nil {
		if err := p.prepare(ctx, report); err != nil {
			return err
		}
	}
	if err := runPipeline(pace.With(ctx, j.Stream.Scheduler()), p, out, j.threads(), report); err != nil {
		return err
	}
	return out.finish()
}

// LeaveOneThread keeps one of several threads free, for a viewer.
func (j *Job) LeaveOneThread() { j.Threads = max(1, j.Stream.Scheduler().Threads()-1) }

func (j *Job) threads() int {
	if j.Threads > 0 {
		return j.Threads
	}
	return j.Stream.Scheduler().Threads()
}
