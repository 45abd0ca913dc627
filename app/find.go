//go:build !nogui

package app

import (
	"context"
	"fmt"
	"time"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/measure/survey"
	"example.org/jlx/scheduler"
)

// surveyDelay is how long the playhead must rest before the survey goes on.
const surveyDelay = 400 * time.Millisecond

// The finder surveys the open recording, and moves between what it finds.
type finder struct {
	w      *window
	result survey.Result
	report progress.Report
	// failure is why the survey stopped, if it did.
	failure error

	surveyed *scheduler.Stream
	stop     func()
	// The gate holds the survey back while someone plays, steps or scrubs.
	gate    pace.Gate
	resting *time.Timer
	panel   *findPanel
}

func addFind(w *window) {
	f := &finder{w: w, stop: func() {}}
	f.panel = newFindPanel(f)
	w.addTimelineLayer(timelineLayer{draw: f.drawTimeline, hover: f.describe})
	addThumbnails(w)
	w.opened.add(f.begin)
	w.restreamed.add(f.begin)
	w.frameShown.add(f.standAside)
	w.edited.add(func(edit) { f.panel.show() })
}

// begin surveys the frames as recorded, unless that is already in hand.
func (f *finder) begin(d *document) {
	stream := d.streams.recorded
	if f.surveyed == stream {
		return
	}
	f.stop()
	f.surveyed, f.result, f.report, f.failure = stream, survey.Result{}, progress.Report{}, nil
	f.standAside(d)
	update := func(change func()) {
		f.w.post(func() {
			if f.surveyed == stream && !d.isClosed() {
				change()
				f.changed()
			}
		})
	}
	f.stop = d.background(func(ctx context.Context, s *streams) func() {
		_, serial := s.source.(frame.SerialSource)
		var reported time.Time
		err := survey.Survey{Stream: stream, Serial: serial, Cache: survey.UserCache(),
			Show: func(r survey.Result) { update(func() { f.result = r }) },
			Progress: func(r progress.Report) {
				if time.Since(reported) > 4*reportInterval {
					reported = time.Now()
					update(func() { f.report = r })
				}
			},
		}.Run(pace.With(ctx, &f.gate))
		return func() {
			f.failure = err
			d.warnOfConcealment()
			f.changed()
		}
	})
	f.changed()
}

func (f *finder) changed() {
	f.w.timeline.redraw()
	f.panel.show()
}

func (f *finder) isSurveying() bool { return !f.result.Final && f.failure == nil }

func (f *finder) standAside(*document) {
	if !f.isSurveying() {
		return
	}
	f.gate.Shut()
	if f.resting == nil {
		f.resting = f.w.after(surveyDelay, func() {
			if d := f.w.doc; d != nil && !d.state.Playing {
				f.gate.Open()
			}
		})
	}
	f.resting.Reset(surveyDelay)
}

// A direction is the sign of a move along the recording.
type direction int

const (
	earlier direction = -1
	later   direction = 1
)

func (way direction) String() string {
	if way == earlier {
		return "earlier"
	}
	return "later"
}

// jumpAmong goes to the nearest of some frames in rising order that lies one way.
// It returns the position of that frame, or −1.
func jumpAmong(d *document, count int, index func(position int) int, way direction) int {
	for k := range count {
		position := k
		if way == earlier {
			position = count - 1 - k
		}
		if int(way)*(index(position)-d.playhead()) > 0 {
			d.goTo(index(position))
			return position
		}
	}
	return -1
}

// noneFurther says why a jump went nowhere.
func (f *finder) noneFurther(what string, way direction, final bool) {
	text := fmt.Sprintf("There is no %s %s", way, what)
	if !final && f.isSurveying() {
		text += " so far: the search is still going on"
	}
	f.w.notify(text + ".")
}

func (f *finder) jumpToEvent(way direction) {
	events := f.result.Events
	if jumpAmong(f.w.doc, len(events), func(i int) int { return events[i].Peak }, way) < 0 {
		f.noneFurther("event", way, f.result.Final)
	}
}

func (f *finder) jumpToFinding(way direction) {
	d, findings := f.w.doc, f.result.Findings
	if i := jumpAmong(d, len(findings), func(i int) int { return findings[i].First }, way); i >= 0 {
		f.goToFinding(findings[i])
	} else {
		f.noneFurther("fault", way, false)
	}
}

func (f *finder) goToFinding(finding health.Finding) {
	f.w.doc.goTo(finding.First)
	f.w.notify(finding.Title(f.w.doc.info()) + ": " + finding.Detail + ".")
}

func (f *finder) trimToEvent() {
	d := f.w.doc
	e, _ := f.result.Nearest(d.playhead())
	r := survey.Around(e, d.info().Frames)
	if d.playhead() < r.First || d.playhead() > r.Last {
		d.goTo(e.Peak)
	}
	d.mark(r)
	spare := float64(r.Len()) / 10
	f.w.timeline.show(float64(r.First)-spare, float64(r.Last+1)+spare)
}

func eventTitle(info *frame.Info, e activity.Event) string {
	if e.First == e.Last {
		return fmt.Sprintf("Frame %d", info.Number(e.First))
	}
	return fmt.Sprintf("Frames %d to %d", info.Number(e.First), info.Number(e.Last))
}

// addPair adds the actions that go to the next and the previous of something.
func (f *finder) addPair(what string, in group, nextKey, previousKey string, jump func(way direction)) (next, previous *action) {
	next = f.w.addAction(action{label: "Next " + what, group: in, keys: []string{nextKey}, icon: look.StepOn, run: func() { jump(later) }})
	previous = f.w.addAction(action{label: "Previous " + what, group: in, keys: []string{previousKey}, icon: look.StepBack, run: func() { jump(earlier) }})
	return next, previous
}
