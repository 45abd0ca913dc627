//go:build !nogui

package app

import (
	"path/filepath"
	"testing"
)

func TestRightClickOnEventsAndMarkers(t *testing.T) {
	r := newRig(t, eventful(t))
	m := r.useMouse()
	leader := r.ws.Leader
	m.Click("Events")
	r.waitForText("Gap before frame 251")
	m.RightClick(m.onTimeline(40), "Add a marker here")
	m.RightClick(m.onTimeline(60), "Add a marker here")
	m.RightClick(m.Find("frame 60")[0].Point, "Name this marker…")
	r.answer("impact")
	m.RightClick(m.onTimeline(40), "Remove this marker")
	if markers := leader.Markers(); len(markers) != 1 || markers[0].Name != "impact" || markers[0].Index != 60 {
		t.Errorf("the markers are %+v", markers)
	}

	m.RightClick(m.Find("Frame 100")[0].Point, "Trim to this event")
	if got := leader.Recipe().Frames.String(); got != "95:105" {
		t.Errorf("the list trimmed to %s", got)
	}
	m.RightClick(m.onTimeline(100), "Zoom the timeline")
	m.RightClick(m.onTimeline(200), "Trim to this event")
	if got := leader.Recipe().Frames.String(); got != "195:205" {
		t.Errorf("the timeline trimmed to %s", got)
	}
	m.RightClick(m.Find("Gap before frame 251")[0].Point, "Go to this fault")
	r.expectFrame(251)
}

func TestRightClickForgetsARecentRecording(t *testing.T) {
	path := eventful(t)
	r := newRig(t, path)
	m := r.useMouse()
	m.Click("File", "Close")
	m.RightClick(m.Find(filepath.Base(path))[0].Point, "Remove from this list")
	if m.Sees(filepath.Base(path)) || len(r.ws.Settings.Recent) > 0 {
		t.Errorf("the recent ones are %v", r.ws.Settings.Recent)
	}
}
