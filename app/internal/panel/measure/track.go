//go:build !nogui

package measure

import (
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// The tracker starts, continues and corrects tracks.
type tracker struct {
	*measurer
	correct       *picture.Tool
	clicker       *clicker
	onwards, back *action.Action
	// next is how the next new track is made.
	next workspace.Tracking
	// begun are the clicks whose tracks are being made.
	begun   []marks.Spot
	pointer picture.Pointer
	loupe   loupe
}

func newTracker(m *measurer) *tracker {
	t := &tracker{measurer: m, next: workspace.Tracking{Forwards: true, Backwards: true}}
	for _, kind := range analyses.Kinds {
		if kind.Shape.IsTracked() {
			group := action.MeasureTracks
			if kind.Group == analysis.Vibrations {
				group = action.MeasureMap
			}
			tool := t.addTool(toolFor(kind, group), func() string { return kind.Hints[0] }, func(at marks.Spot) { t.begin(kind, at) })
			m.starters[kind] = tool.Action
		}
	}
	t.correct = t.addTool(picture.Tool{Label: "Correct the track", Group: action.MeasureTracks, Keys: []string{"Shift+Q"}},
		func() string { return "Click where " + t.chosen + " is in this frame. Tracking goes on from there." },
		func(at marks.Spot) {
			t.Picture.UseTool(nil)
			t.ws.CorrectTrack(t.chosen, at, t.next.Size, t.report)
		})
	t.correct.Action.Enabled = func() bool { return m.marks().Track(m.chosen) != nil }
	t.clicker = newClicker(t)
	m.ws.Opened.Add(func(*workspace.Recording) { t.begun = nil })

	goOn := func(label string, icon look.Icon, backwards bool) *action.Action {
		// Tracking by clicking leaves the playhead a frame past the last click.
		behind := -1
		if backwards {
			behind = 1
		}
		enabled := func() bool { return t.hasFix(0) || t.hasFix(behind) }
		return m.Actions.Add(action.Action{Label: label, Group: action.MeasureTracks, Icon: icon, Enabled: enabled, Run: func() {
			from := t.ws.Leader.Shown.Number()
			if !t.hasFix(0) {
				from += frame.Number(behind)
			}
			t.ws.ExtendTrack(t.chosen, from, workspace.Tracking{Size: t.next.Size, Forwards: !backwards, Backwards: backwards}, t.report)
		}})
	}
	t.onwards, t.back = goOn("Track on from this frame", look.StepOn, false), goOn("Track back from this frame", look.StepBack, true)
	return t
}

func (t *tracker) addTool(spec picture.Tool, hint func() string, click func(marks.Spot)) *picture.Tool {
	spec.Hint, spec.Draw = hint, t.draw
	spec.Hover = func(p picture.Pointer) { t.pointer = p }
	end := spec.End
	spec.End = func() {
		t.pointer = picture.Pointer{}
		if end != nil {
			end()
		}
	}
	spec.Press = func(p picture.Pointer) {
		if !p.Inside {
			t.ws.Warn(outsidePicture)
			return
		}
		click(marks.Spot{Frame: t.ws.Leader.Shown.Number(), Point: p.Recorded})
	}
	return t.Picture.AddTool(spec)
}

func (t *tracker) draw(o picture.Overlay) {
	if !t.pointer.Inside || !t.Picture.IsHovering() {
		return
	}
	if half := float64(t.next.Size) / 2; half > 0 {
		o.Box(t.pointer.At.Sub(marks.Point{X: half, Y: half}), t.pointer.At.Add(marks.Point{X: half, Y: half}), look.Text)
	}
	t.loupe.draw(o, t.pointer.At)
}

// hasFix reports whether the chosen track has a position so many frames after the one on screen.
func (t *tracker) hasFix(after int) bool {
	chosen, shown := t.marks().Track(t.chosen), &t.ws.Leader.Shown
	if chosen == nil || !shown.Exists() {
		return false
	}
	_, found := chosen.Find(shown.Number() + frame.Number(after))
	return found
}

func (t *tracker) begin(kind *analysis.Kind, at marks.Spot) {
	t.begun = append(t.begun, at)
	t.plot.explainWait()
	t.ws.BeginTrack(kind, at, t.next, func(outcome workspace.Tracked) {
		t.begun = slices.DeleteFunc(t.begun, func(s marks.Spot) bool { return s == at })
		t.plot.explainWait()
		t.Picture.Changed()
		delete(t.plot.views, kind)
		t.report(outcome)
	})
}

// drawBegun shows that a click was taken, while its track is not there yet.
func (t *tracker) drawBegun(o picture.Overlay) {
	for _, spot := range t.begun {
		o.Cross(o.FromRecorded(spot.Point), look.Accent)
	}
}

// report shows a track, and offers a way on where the tracker failed.
func (t *tracker) report(outcome workspace.Tracked) {
	r, name := t.ws.Leader, outcome.Name
	if errors.Is(outcome.Err, track.ErrNoTexture) || errors.Is(outcome.Err, track.ErrNoSuchFeature) {
		t.ws.Tell(workspace.Notice{Text: printable.Sentence(outcome.Err), Severity: workspace.Caution, Offer: "Track by clicking", Accept: func() { t.Picture.UseTool(t.clicker.tool) }})
		return
	}
	t.complain(outcome.Err)
	if name == "" {
		return
	}
	t.choose(name)
	if len(outcome.Gaps) == 0 {
		return
	}
	var ends []frame.Number
	var hidden []marks.Gap
	for _, gap := range outcome.Gaps {
		if gap.Bridged {
			hidden = append(hidden, gap)
		} else {
			ends = append(ends, gap.First)
		}
	}
	if len(ends) == 0 {
		t.ws.Notify(name + " " + track.Hidden(hidden) + ".")
		return
	}
	text := fmt.Sprintf("%s is lost in frame %d.", name, ends[0])
	if len(ends) > 1 {
		text = fmt.Sprintf("%s is lost in frames %d and %d.", name, ends[0], ends[1])
	}
	if len(hidden) > 0 {
		text += " It " + track.Hidden(hidden) + "."
	}
	lost := r.Marks().Track(name)
	lapsed := func() bool {
		now := r.Marks().Track(name)
		return now == nil || !now.Equal(*lost)
	}
	t.ws.Tell(workspace.Notice{Text: text, Severity: workspace.Caution, Offer: "Correct…", Lapsed: lapsed, Accept: func() {
		t.choose(name)
		t.Picture.UseTool(t.correct)
		t.ws.GoToNumber(slices.Max(ends))
	}})
}
