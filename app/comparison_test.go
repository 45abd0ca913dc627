//go:build !nogui

package app

import (
	"strings"
	"testing"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

// twoCameras opens one camera at 10,000 frames a second beside one at 4,000.
func twoCameras(t *testing.T) *rig {
	fast, slow := greyFolder(t, 160), greyFolder(t, 60)
	r := newRig(t)
	for folder, rate := range map[string]string{fast: "10000", slow: "4000"} {
		r.open(request{name: folder}, nil)
		r.settle()
		r.press("Ctrl+R")
		r.answer(rate)
	}
	r.open(request{name: fast}, nil)
	r.settle()
	r.press("Ctrl+K")
	r.answer(slow)
	r.wait("the second camera", func() bool { return r.doc.comparison != nil })
	return r
}

// expectPair checks both numbers, and that the pixels are those frames'.
func (r *rig) expectPair(first, second frame.Number) {
	r.t.Helper()
	r.expectFrame(first)
	left, right := frame.Number(r.colourAt(0.45).R)-40, frame.Number(r.colourAt(0.55).R)-40
	if named := r.doc.comparison.shown.number(); named != second || left != first || right != second {
		r.t.Fatalf("frames %d and %d are named, and %d and %d shown; want %d and %d", first, named, left, right, first, second)
	}
}

func TestTwoCamerasStayLockedByTime(t *testing.T) {
	r := twoCameras(t)
	r.press("Ctrl+G")
	r.answer("12.5 ms")
	r.expectPair(125, 50)
	for _, c := range []struct {
		keys          string
		first, second frame.Number
	}{
		{"Right", 126, 50}, {"Right", 127, 51}, {"Right Right Right", 130, 52},
		{"Left Left Left Left Left", 125, 50}, {"Shift+Left", 115, 46},
		{"W Shift+Right", 125, 50},
		{"Ctrl+Up Ctrl+Up", 125, 52},
		{"Shift+W", 52, 125}, {"Left Left", 50, 120},
	} {
		r.press(strings.Fields(c.keys)...)
		r.expectPair(c.first, c.second)
	}
}

func TestOffsetComesBackWithTheSameTwoRecordings(t *testing.T) {
	r := twoCameras(t)
	second := r.doc.comparison.name
	r.press("Ctrl+Up", "Ctrl+Up", "Ctrl+Shift+K", "Ctrl+K")
	r.answer(second)
	r.wait("the second camera", func() bool { return r.doc.comparison != nil })
	r.expectPair(0, 2)
}

func TestOpeningAnotherRecordingClosesAMenuOfTheLast(t *testing.T) {
	r := twoCameras(t)
	r.settle()
	r.open(request{name: smallDemo}, nil)
	ui.ShowMenu(r.picture, []ui.MenuItem{{Label: "Wipe"}})
	r.settle()
	if r.canvas.Overlays().Top() != nil {
		t.Error("the menu is still open")
	}
}

func TestSlowSecondRecordingCountsAsDropped(t *testing.T) {
	r := newRig(t, smallDemo)
	proceed := make(chan struct{})
	source := fixture.NewSource(r.doc.info().Layout, 500, 2500, func(index int, _ *frame.Frame) error {
		if index > 0 {
			<-proceed
		}
		return nil
	})
	r.doc.startComparing(&recording{request: request{name: smallDemo}, streams: newStreams(r.options.Scheduler, source)})
	r.press("T")
	r.expectFrame(0)
	r.press("Space")
	defer close(proceed)
	r.wait("drops", func() bool { return r.doc.missed >= 3 && r.doc.state.Dropped >= 3 })
	if r.doc.shown.number() != 0 {
		t.Errorf("the first recording went on alone, to frame %d", r.doc.shown.number())
	}
}

func TestComparedPicturesNeverPartWhilePlaying(t *testing.T) {
	r := twoCameras(t)
	r.frameShown.add(func(d *document) {
		if want := min(59, (4*d.shown.index+4)/10); d.comparison != nil && d.comparison.shown.index != want {
			t.Errorf("frame %d is shown with %d, want %d", d.shown.index, d.comparison.shown.index, want)
		}
	})
	r.press("Up", "Up", "Up", "Up", "Space")
	r.wait("the end", func() bool { return r.doc.shown.index == 159 })
	if r.doc.comparison.covered {
		t.Error("the second camera is said to cover a moment after its end")
	}
}
