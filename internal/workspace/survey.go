package workspace

import (
	"context"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/survey"
	"example.org/jlx/scheduler"
)

// surveyDelay is how long the playhead must rest before the survey goes on.
const surveyDelay = 400 * time.Millisecond

// A Surveyor searches each leader for events and faults, whenever its picture rests.
// The same reading fills the disk cache.
type Surveyor struct {
	Result survey.Result
	Report progress.Report
	// Failure is why the survey stopped, if it did.
	Failure error

	w        *Workspace
	changed  func()
	surveyed *scheduler.Stream
	stop     func()
	filling  bool
	// The gate holds the survey back while someone plays, steps or scrubs.
	gate    pace.Gate
	resting *time.Timer
}

// NewSurveyor returns one that calls changed whenever its fields have.
func (w *Workspace) NewSurveyor(changed func()) *Surveyor {
	s := &Surveyor{w: w, changed: changed, stop: func() {}}
	w.Opened.Add(s.begin)
	w.Restreamed.Add(s.begin)
	w.Shown.Add(s.standAside)
	w.Closing.Add(func(*Recording) { s.surveyed = nil })
	return s
}

// IsRunning reports whether there may be more to find.
func (s *Surveyor) IsRunning() bool { return !s.Result.Final && s.Failure == nil }

// begin surveys the frames as recorded, unless that is already in hand.
func (s *Surveyor) begin(r *Recording) {
	stream := r.streams.Recorded
	if s.surveyed == stream {
		return
	}
	s.stop()
	s.filling = false
	s.surveyed, s.Result, s.Report, s.Failure = stream, survey.Result{}, progress.Report{}, nil
	s.standAside(r)
	s.stop = s.w.Background(func(ctx context.Context, streams *Streams) func() {
		err := s.run(ctx, streams)
		return func() {
			s.Failure = err
			r.WarnOfConcealment()
			s.changed()
			s.fill(r)
		}
	})
	s.changed()
}

// fill puts in the disk cache what the survey did not read: the frames that were in
// memory, or all if its result was known.
func (s *Surveyor) fill(r *Recording) {
	if r.streams.onDisk == nil {
		return
	}
	s.filling = true
	s.standAside(r)
	s.stop = s.w.Background(func(ctx context.Context, streams *Streams) func() {
		streams.FillDiskCache(pace.With(ctx, &s.gate))
		return func() {
			s.filling = false
			r.WarnOfConcealment()
		}
	})
}

func (s *Surveyor) run(ctx context.Context, streams *Streams) error {
	update := func(change func()) {
		s.w.Post(func() {
			if ctx.Err() == nil {
				change()
				s.changed()
			}
		})
	}
	serial := streams.isSerial()
	var reported time.Time
	return survey.Survey{Stream: streams.Recorded, Serial: serial, Cache: survey.UserCache(),
		Show: func(r survey.Result) { update(func() { s.Result = r }) },
		Progress: func(r progress.Report) {
			if time.Since(reported) > 4*ReportInterval {
				reported = time.Now()
				update(func() { s.Report = r })
			}
		},
	}.Run(pace.With(ctx, &s.gate))
}

func (s *Surveyor) standAside(*Recording) {
	if !s.IsRunning() && !s.filling {
		return
	}
	s.gate.Shut()
	if s.resting == nil {
		s.resting = s.w.After(surveyDelay, func() {
			if !s.w.State.Playing {
				s.gate.Open()
			}
		})
	}
	s.resting.Reset(surveyDelay)
}

func (s *Streams) isSerial() bool {
	_, is := s.Source.(frame.SerialSource)
	return is
}
