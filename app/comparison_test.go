//go:build !nogui

package app

import (
	"strings"
	"testing"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace"
)

// twoCameras opens one camera at 10,000 frames a second beside one at 4,000.
func twoCameras(t *testing.T) *rig {
	fast, slow := greyFolder(t, 160), greyFolder(t, 60)
	r := newRig(t)
	for folder, rate := range map[string]string{fast: "10000", slow: "4000"} {
		r.open(folder)
		r.settle()
		r.press("Ctrl+R")
		r.answer(rate)
	}
	r.open(fast)
	r.settle()
	r.press("Ctrl+K")
	r.answer(slow)
	r.wait("the second camera", func() bool { return len(r.ws.Followers) > 0 })
	return r
}

// expectPair checks both numbers, and that the pixels are those frames'.
func (r *rig) expectPair(first, second frame.Number) {
	r.t.Helper()
	r.settle()
	r.expectFrame([]frame.Number{first, second}[r.ws.Leader.Camera().Place()])
	left, right := frame.Number(r.colourAt(0.45).R)-40, frame.Number(r.colourAt(0.55).R)-40
	named := [2]frame.Number{r.ws.Cameras()[0].Recording.Shown.Number(), r.ws.Cameras()[1].Recording.Shown.Number()}
	if named != [2]frame.Number{first, second} || left != first || right != second {
		r.t.Fatalf("frames %d are named, and %d and %d shown; want %d and %d", named, left, right, first, second)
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
		{"Shift+W", 125, 52}, {"Left Left", 120, 50},
	} {
		r.press(strings.Fields(c.keys)...)
		r.expectPair(c.first, c.second)
	}
}

func TestOffsetComesBackWithTheSameTwoRecordings(t *testing.T) {
	r := twoCameras(t)
	second := r.ws.Followers[0].Name
	r.press("Ctrl+Up", "Ctrl+Up", "Ctrl+Shift+K", "Ctrl+K")
	r.answer(second)
	r.wait("the second camera", func() bool { return len(r.ws.Followers) > 0 })
	r.expectPair(0, 2)
}

func TestOpeningAnotherRecordingClosesAMenuOfTheLast(t *testing.T) {
	r := twoCameras(t)
	r.settle()
	r.open(smallDemo)
	ui.ShowMenu(r.picture, []ui.MenuItem{{Label: "Wipe"}})
	r.settle()
	if r.canvas.Overlays().Top() != nil {
		t.Error("the menu is still open")
	}
}

func TestComparedPicturesNeverPartWhilePlaying(t *testing.T) {
	r := twoCameras(t)
	r.ws.Shown.Add(func(leader *workspace.Recording) {
		if want := min(59, (4*leader.Shown.Index+4)/10); len(r.ws.Followers) > 0 && r.ws.Followers[0].Shown.Index != want {
			t.Errorf("frame %d is shown with %d, want %d", leader.Shown.Index, r.ws.Followers[0].Shown.Index, want)
		}
	})
	r.press("Up", "Up", "Up", "Up", "Space")
	r.wait("the end", func() bool { return r.ws.Leader.Shown.Index == 159 })
	if !r.ws.Followers[0].Shown.Outside {
		t.Error("the second camera is said to cover a moment after its end")
	}
}
