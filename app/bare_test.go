//go:build !nogui

package app

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace"
)

func TestBareFramesOpenByTheirSuggestionWithTheMouseAlone(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	take := camerafile.Recording{Layout: frame.Layout{Width: 96, Height: 60, Bits: 12, Pixel: frame.BayerGBRG}, Frames: 6, Paint: camerafile.Texture}
	open := func(name string) {
		path := camerafile.Save(t, filepath.Join(t.TempDir(), name), camerafile.Bare{Recording: take, Packing: packing.Chronos12.Packing()})
		r.opener.Open(workspace.Request{Name: path}, nil)
	}
	open("first.raw")
	r.waitForText("Suggested: 96×60, Chronos 12-bit, Bayer GRBG. If red and blue are exchanged, the pattern is Bayer GBRG.")
	r.waitForText("That makes exactly 6 frames.")
	if r.ws.Leader != nil {
		t.Fatal("it opened by a guess")
	}
	m.Click("Wider")
	r.waitForText("That makes 5 frames, with")
	m.Click("Use the suggestion", "Other sizes", "96×120")
	r.waitForText("That makes exactly 3 frames.")
	m.Pick("Packing", "Left-aligned in 16 bits")
	r.waitForText("That makes 2 frames, with")
	m.Click("Use the suggestion")
	m.Pick("Pixels", "Bayer GBRG")
	m.Click("Open")
	r.settle()
	r.expectFrame(0)
	if shown := r.ws.Leader.Shown.Frame; shown.Layout != take.Layout || !bytes.Equal(shown.Pix, take.Picture(0).Pix) {
		t.Errorf("it shows other samples, as %v", shown.Layout)
	}
	if recent := r.ws.Settings.Recent[0].Raw; recent.Packing != "chronos12" || recent.Pixel != frame.BayerGBRG {
		t.Errorf("it is remembered as %+v", recent)
	}
	open("second.raw")
	r.waitForText("Suggested: 96×60, Chronos 12-bit, Bayer GBRG.")
}

func TestBlankBareFileGetsNoSuggestionAndNeedsASize(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	r.opener.Open(workspace.Request{Name: writeFile(t, "blank.raw", make([]byte, 3*320*240))}, nil)
	r.waitForText("No size makes smooth pictures of this file.")
	r.waitForText("The file has")
	m.Click("Open")
	if text := r.screenText(); !strings.Contains(text, "Give the width and height") {
		t.Errorf("the window says %q", text)
	}
	m.Click("Other sizes", "320×240", "Open")
	r.settle()
	if info := r.ws.Leader.Info(); info.Frames != 3 {
		t.Errorf("it has %d frames of %v", info.Frames, info.Layout)
	}
}

func TestBareFileShorterThanTheLastSizeSaysWhyItHasNoPreview(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	r.opener.Open(workspace.Request{Name: writeFile(t, "blank.raw", make([]byte, 320*240))}, nil)
	r.waitForText("No size makes smooth pictures of this file.")
	m.Click("Other sizes", "320×240", "Open")
	r.settle()
	r.opener.Open(workspace.Request{Name: writeFile(t, "short.raw", make([]byte, 5000))}, nil)
	r.waitForText("but one such frame takes 76.8 kB.")
}

func TestMosaicIsNotOfferedAsFields(t *testing.T) {
	r := newRig(t)
	i := slices.IndexFunc(r.actions.All, func(a *action.Action) bool { return a.Label == "Interlaced fields as frames" })
	for _, pixel := range []frame.Pixel{frame.Grey, frame.BayerGRBG} {
		picture := camerafile.Recording{Layout: frame.Layout{Width: 40, Height: 26, Bits: 12, Pixel: pixel}, Paint: camerafile.Texture}.Picture(0)
		r.opener.Open(workspace.Request{Name: writeFile(t, "a.dng", camerafile.DNG{}.Bytes(picture))}, nil)
		r.wait("the picture", func() bool { return r.ws.Leader != nil && r.ws.Leader.FileInfo().Pixel == pixel })
		if isOffered := r.actions.Allows(r.actions.All[i]); isOffered == pixel.IsBayer() {
			t.Errorf("for %v it is offered: %v", pixel, isOffered)
		}
	}
}
