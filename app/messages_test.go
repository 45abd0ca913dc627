//go:build !nogui

package app

import (
	"errors"
	"strings"
	"testing"

	"example.org/jlx/app/internal/notice"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

func TestMessagesTakeTurnsBesideThePicture(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	whole, accepted := r.picture.Size(), false
	r.ws.Notify("Brief news.")
	if !m.Sees("Brief news.") || r.picture.Size() != whole {
		t.Errorf("brief news changed the picture's room from %v to %v, among %v", whole, r.picture.Size(), m.Controls())
	}
	r.ws.Tell(workspace.Notice{Text: "Older.", Severity: workspace.Caution, Offer: "Mend", Accept: func() { accepted = true }})
	r.ws.Fail(errors.New(strings.Repeat("very long ", 200)))
	if m.Sees("Older.") || !m.Sees("1 more") {
		t.Errorf("in view are %v", m.Controls())
	}
	bottom, bar := ui.PositionOf(r.picture).Y+r.picture.Size().Height, ui.PositionOf(r.notices.Bar).Y
	if bottom > bar || r.picture.Size().Height < whole.Height-80 {
		t.Errorf("the picture ends at %v, and the message takes %v from %v", bottom, r.notices.Bar.Size(), bar)
	}
	m.Click("Dismiss", "Mend")
	if !accepted || r.picture.Size() != whole {
		t.Errorf("accepted: %v; the picture has %v of %v", accepted, r.picture.Size(), whole)
	}
}

func TestMessageWithAnOfferWaits(t *testing.T) {
	for _, n := range []workspace.Notice{{Offer: "Undo"}, {Severity: workspace.Caution, Offer: "Mend"}, {Severity: workspace.Failure}, {Stays: true}} {
		if _, goes := notice.StayOf(n); goes {
			t.Errorf("%+v goes by itself", n)
		}
	}
}

func TestUnreadWarningOutlastsItsRecording(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	r.ws.Warn("Frames are missing.")
	r.ws.Warn("Another thing.")
	m.Click("File", "Close")
	if r.noticeText() != "" || r.notices.Button.Text != "1" {
		t.Errorf("the notices are %q, and the button counts %q", r.noticeText(), r.notices.Button.Text)
	}
	m.Click("Messages")
	if !m.Sees("Frames are missing.") || !m.Sees("Another thing.") || r.notices.Button.Text != "" {
		t.Errorf("the list has %v, and the button counts %q", m.Controls(), r.notices.Button.Text)
	}
}

func TestOfferGoesOnceAnEditMakesItPointless(t *testing.T) {
	r := newRig(t, smallDemo)
	m, leader := r.useMouse(), r.ws.Leader
	r.ws.Tell(workspace.Notice{Text: "No markers.", Offer: "Mend", Accept: func() {}, Lapsed: func() bool { return len(leader.Markers()) > 0 }})
	r.press("I", "Right", "O")
	m.Find("Mend")
	leader.AddMarker(3)
	if m.Sees("Mend") {
		t.Error("the offer is still made")
	}
}

func TestOffersOutlastAClickOnAnotherCamera(t *testing.T) {
	r := newRig(t, smallDemo, smallDemo+",frames=100")
	m, first, second := r.useMouse(), r.ws.Leader, r.ws.Followers[0]
	r.ws.Tell(workspace.Notice{Text: "About all.", Severity: workspace.Caution, Stays: true, Offer: "Locate", Accept: func() {}})
	r.ws.Tell(workspace.Notice{Text: "About the first.", Offer: "Mend", Accept: func() {}})
	r.ws.Promote(second)
	if !m.Sees("Locate") || m.Sees("Mend") {
		t.Errorf("with the second camera there are %v", m.Controls())
	}
	r.ws.Promote(first)
	m.Find("Mend")
	r.open(smallDemo)
	r.settle()
	if text := r.noticeText(); strings.Contains(text, "About") {
		t.Errorf("another recording still has %q", text)
	}
}
