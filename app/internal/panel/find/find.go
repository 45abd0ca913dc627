//go:build !nogui

// Package find is the panel of events, markers and faults, and their marks on the timeline.
package find

import (
	"fmt"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/measure/survey"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions  *action.Table
	Tabs     *sidepanel.Panel
	Dialogs  *dialog.Stack
	Timeline *timeline.Timeline
}

// The finder moves between the events, markers and faults of the recording.
type finder struct {
	Shell
	ws     *workspace.Workspace
	survey *workspace.Surveyor
	panel  *panel
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	f := &finder{Shell: shell, ws: ws}
	f.panel = newPanel(f)
	f.survey = ws.NewSurveyor(func() {
		f.Timeline.Redraw()
		f.panel.show()
	})
	f.Timeline.AddLayer(timeline.Layer{Draw: f.drawTimeline, Hover: f.describe})
	addThumbnails(ws, f.Timeline)
	ws.Edited.Add(func(recipe.Recipe) { f.panel.show() })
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
func jumpAmong(ws *workspace.Workspace, count int, index func(position int) int, way direction) int {
	for k := range count {
		position := k
		if way == earlier {
			position = count - 1 - k
		}
		if int(way)*(index(position)-ws.Playhead()) > 0 {
			ws.GoTo(index(position))
			return position
		}
	}
	return -1
}

// noneFurther says why a jump went nowhere.
func (f *finder) noneFurther(what string, way direction, final bool) {
	text := fmt.Sprintf("There is no %s %s", way, what)
	if !final && f.survey.IsRunning() {
		text += " so far: the search is still going on"
	}
	f.ws.Notify(text + ".")
}

func (f *finder) jumpToEvent(way direction) {
	events := f.survey.Result.Events
	if jumpAmong(f.ws, len(events), func(i int) int { return events[i].Peak }, way) < 0 {
		f.noneFurther("event", way, f.survey.Result.Final)
	}
}

func (f *finder) jumpToFinding(way direction) {
	findings := f.survey.Result.Findings
	if i := jumpAmong(f.ws, len(findings), func(i int) int { return findings[i].First }, way); i >= 0 {
		f.goToFinding(findings[i])
	} else {
		f.noneFurther("fault", way, false)
	}
}

func (f *finder) goToFinding(finding health.Finding) {
	f.ws.GoTo(finding.First)
	f.ws.Notify(finding.Title(f.ws.Leader.Info()) + ": " + finding.Detail + ".")
}

func (f *finder) trimToEvent() {
	leader := f.ws.Leader
	e, _ := f.survey.Result.Nearest(f.ws.Playhead())
	r := survey.Around(e, leader.Info().Frames)
	if f.ws.Playhead() < r.First || f.ws.Playhead() > r.Last {
		f.ws.GoTo(e.Peak)
	}
	leader.Mark(r)
	spare := float64(r.Len()) / 10
	f.Timeline.ShowFrames(float64(r.First)-spare, float64(r.Last+1)+spare)
}

func eventTitle(info *frame.Info, e activity.Event) string {
	if e.First == e.Last {
		return fmt.Sprintf("Frame %d", info.Number(e.First))
	}
	return fmt.Sprintf("Frames %d to %d", info.Number(e.First), info.Number(e.Last))
}

// addPair adds the actions that go to the next and the previous of something.
func (f *finder) addPair(what, nextKey, previousKey string, jump func(way direction)) (next, previous *action.Action) {
	next = f.Actions.Add(action.Action{Label: "Next " + what, Group: action.GoFinds, Keys: []string{nextKey}, Icon: look.StepOn, Run: func() { jump(later) }})
	previous = f.Actions.Add(action.Action{Label: "Previous " + what, Group: action.GoFinds, Keys: []string{previousKey}, Icon: look.StepBack, Run: func() { jump(earlier) }})
	return next, previous
}
