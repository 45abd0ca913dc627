//go:build !nogui

package app

import (
	"context"
	"fmt"
	"slices"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/workspace/marks"
)

const spectrumIcon look.Icon = `<path d="M3 20H21M6 17V14M10 17V4M14 17V11M18 17V15"/>`

// The measureTracker starts, continues and corrects tracks.
type measureTracker struct {
	*measurer
	follow, spectrum, correct *tool
	onwards, back             *action
	// next has the size and directions for the next new track.
	next    track.Extension
	pointer pointer
	loupe   measureLoupe
}

func newMeasureTracker(m *measurer) *measureTracker {
	t := &measureTracker{measurer: m, next: track.Extension{Forwards: true, Backwards: true}}
	add := func(spec tool, click func(marks.Spot)) *tool {
		spec.group, spec.draw = measureTracks, t.draw
		spec.hover, spec.end = func(p pointer) { t.pointer = p }, func() { t.pointer = pointer{} }
		spec.press = func(p pointer) {
			if !p.inside {
				m.w.warn(outsidePicture)
				return
			}
			click(marks.Spot{Frame: m.w.doc.shown.number(), Point: p.recorded})
		}
		return m.w.addTool(spec)
	}
	t.follow = add(tool{label: "Track a feature", keys: []string{"Q"}, icon: look.Target,
		hint: func() string { return "Click each feature to track: a spot, a corner or a speckled patch." }},
		func(s marks.Spot) { t.begin(s, "Track", positionView) })
	t.spectrum = add(tool{label: "Spectrum of a feature", keys: []string{"N"}, icon: spectrumIcon,
		hint: func() string { return "Click a spot, an edge or a speckled patch on the part that vibrates." }},
		func(s marks.Spot) { t.begin(s, "Vibration", spectrumView) })
	t.correct = add(tool{label: "Correct the track", keys: []string{"Shift+Q"},
		hint: func() string { return "Click where " + t.chosen + " is in this frame. Tracking goes on from there." }}, t.place)
	t.correct.action.enabled = func() bool { return m.marks().Track(m.chosen) != nil }

	goOn := func(label string, icon look.Icon, backwards bool) *action {
		return m.w.addAction(action{label: label, group: measureTracks, icon: icon,
			enabled: func() bool { _, found := t.fixHere(); return found },
			run: func() {
				fix, _ := t.fixHere()
				t.extend(fix, backwards)
			}})
	}
	t.onwards, t.back = goOn("Track on from this frame", look.StepOn, false), goOn("Track back from this frame", look.StepBack, true)
	return t
}

func (t *measureTracker) draw(o overlay) {
	if !t.pointer.inside || !t.w.picture.tools.hovering {
		return
	}
	if half := float64(t.next.Size) / 2; half > 0 {
		o.box(t.pointer.at.Sub(marks.Point{X: half, Y: half}), t.pointer.at.Add(marks.Point{X: half, Y: half}), look.Text)
	}
	t.loupe.draw(o, t.pointer.at)
}

// fixHere returns the chosen track's fix in the frame on screen.
func (t *measureTracker) fixHere() (marks.Fix, bool) {
	if chosen := t.marks().Track(t.chosen); chosen != nil && t.w.doc.shown.exists() {
		if i, found := chosen.Find(t.w.doc.shown.number()); found {
			return chosen.Fixes[i], true
		}
	}
	return marks.Fix{}, false
}

func (t *measureTracker) begin(at marks.Spot, word string, view measureView) {
	e := t.next
	e.From, e.Edge = marks.Fix{Spot: at, Quality: 1, Manual: true}, view == spectrumView
	t.run(e, func(runs []track.Run) {
		fresh := marks.Track{Name: t.marks().FreeName(word), Edge: e.Edge}
		t.edit(word, func(s *marks.Set) { s.Tracks = append(s.Tracks, track.Splice(fresh, runs)) })
		t.plot.trackView = view
		t.report(fresh.Name, runs)
	})
}

// place corrects the chosen track, and goes on away from where it began.
func (t *measureTracker) place(at marks.Spot) {
	t.w.useTool(nil)
	if chosen := t.marks().Track(t.chosen); chosen != nil {
		t.edit("Correction", func(s *marks.Set) { *s.Track(t.chosen) = chosen.Correct(at) })
		fix, _ := t.fixHere()
		t.extend(fix, chosen.GoesBackwards(at.Frame))
	}
}

func (t *measureTracker) extend(from marks.Fix, backwards bool) {
	old := *t.marks().Track(t.chosen)
	t.run(track.Extension{From: from, Size: t.next.Size, Edge: old.Edge, Forwards: !backwards, Backwards: backwards}, func(runs []track.Run) {
		if t.marks().Track(old.Name) != nil {
			t.edit("Tracking", func(s *marks.Set) { *s.Track(old.Name) = track.Splice(*s.Track(old.Name), runs) })
			t.report(old.Name, runs)
		}
	})
}

// run tracks within the marked range. What was tracked before a Cancel is kept.
func (t *measureTracker) run(e track.Extension, keep func([]track.Run)) {
	e.Within = t.w.doc.marked()
	var runs []track.Run
	t.w.doc.startJob(job{title: "Tracking",
		run: func(ctx context.Context, s *streams, report progress.Func) (err error) {
			runs, err = e.Follow(ctx, s.chain, report)
			return err
		},
		done: func(err error) {
			t.complain(err)
			if len(runs) > 0 {
				keep(runs)
			}
		}})
}

// report shows a track, and offers to correct it where it was lost.
func (t *measureTracker) report(name string, runs []track.Run) {
	t.choose(name)
	var lost []frame.Number
	for _, run := range runs {
		lost = append(lost, run.Lost...)
	}
	if len(lost) == 0 {
		return
	}
	text := fmt.Sprintf("%s is lost in frame %d.", name, lost[0])
	if len(lost) > 1 {
		text = fmt.Sprintf("%s is lost in frames %d and %d.", name, slices.Min(lost), slices.Max(lost))
	}
	t.w.showNotice(notice{text: text, severity: caution, offer: "Correct…", accept: func() {
		if d := t.w.doc; d != nil && t.marks().Track(name) != nil {
			index, _ := d.info().Index(slices.Max(lost))
			t.choose(name)
			t.w.useTool(t.correct)
			d.goTo(index)
		}
	}})
}
