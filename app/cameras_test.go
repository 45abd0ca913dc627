//go:build !nogui

package app

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// cameraFiles writes 1.cine and so on, at 1,000 frames a second times their number.
func cameraFiles(t *testing.T, count int) (paths []string) {
	folder := t.TempDir()
	for n := 1; n <= count; n++ {
		take := camerafile.Recording{Layout: frame.Layout{Width: 64, Height: 48, Bits: 8, Pixel: frame.Grey}, Frames: 10 * n, Rate: float64(1000 * n),
			Paint: func(index int, f *frame.Frame) { camerafile.Scene(50*n+index, f) }}
		paths = append(paths, camerafile.Save(t, filepath.Join(folder, fmt.Sprint(n, ".cine")), camerafile.Cine{Recording: take}))
	}
	return paths
}

func (r *rig) camera(number int) *workspace.Recording { return r.ws.Cameras()[number-1].Recording }

// onCamera returns the window's place for the middle of a pane, counted from 1.
func (m mouse) onCamera(number int) control.Point {
	m.T.Helper()
	part := m.r.picture.Panes()[number-1].Part
	middle := part.Min.Add(part.Max).Div(2)
	return m.on(m.r.picture, fyne.NewPos(float32(middle.X), float32(middle.Y)))
}

func (r *rig) paneViews() (views []render.View) {
	r.turn()
	for _, p := range r.picture.Panes() {
		views = append(views, p.View)
	}
	return views
}

func TestDroppedCamerasOpenInOrderAndAFifthIsRefused(t *testing.T) {
	paths, r := cameraFiles(t, 5), newRig(t)
	var uris []fyne.URI
	for _, path := range slices.Backward(paths[:4]) {
		uris = append(uris, storage.NewFileURI(path))
	}
	r.dropped(fyne.Position{}, uris)
	r.settle()
	r.useMouse().Click("Compare", "Add cameras…")
	expectWords(t, r.noticeText(), "4 cameras are the most that can be shown together: remove one first")
	r.useMouse().Click("Remove camera 4", "Remove camera 3", "Add a folder…")
	r.waitForText("5.cine")
	r.useMouse().Click("Choose")
	r.waitForText("None of the 3 was added")
	for i, c := range r.ws.Cameras() {
		if c.Path != paths[i] || len(r.ws.Cameras()) != 2 {
			t.Errorf("camera %d of %d is %s", i+1, len(r.ws.Cameras()), c.Path)
		}
	}
}

func TestClickMakesACameraActiveForLevelsFiltersAndTools(t *testing.T) {
	r := newRig(t, cameraFiles(t, 4)...)
	m := r.useMouse()
	m.ClickAt(m.onTimeline(3))
	r.settle()
	before := r.picture.Plain()
	m.Click("Distance")
	m.ClickAt(m.onCamera(4))
	r.expectFrame(12)
	if r.ws.Leader != r.camera(4) || !slices.Equal(r.picture.Plain().Pix, before.Pix) {
		t.Fatalf("%s is active, or a picture has changed", r.ws.Leader.Name)
	}
	m.ClickAt(m.onPicture(marks.Point{X: 10, Y: 20}))
	m.ClickAt(m.onPicture(marks.Point{X: 40, Y: 20}))
	m.RightClick(m.onCamera(2), "Auto levels")
	r.settle()
	m.ClickAt(m.onCamera(3))
	r.setFilters("flip=h")
	r.settle()
	for number, want := range map[int][3]bool{1: {}, 2: {true, false, false}, 3: {false, true, false}, 4: {false, false, true}} {
		own := r.camera(number).Recipe()
		if got := [3]bool{own.Display != render.Settings{}, len(own.Filters) > 0, len(own.Marks.Measurements) > 0}; got != want {
			t.Errorf("camera %d has levels, filters and marks: %v", number, got)
		}
	}
	if length := must(r.camera(4).Value(r.camera(4).Marks().Measurements[0])).Value; length < 29.5 || length > 30.5 {
		t.Errorf("30 pixels measure %v", length)
	}
}

func TestRightClickOnACameraWithNoPictureYetMakesItActive(t *testing.T) {
	r := newRig(t, cameraFiles(t, 2)...)
	m := r.useMouse()
	r.settle()
	at := m.onCamera(2)
	r.camera(2).Shown = workspace.Picture{}
	m.RightClick(at)
	if r.ws.Leader != r.camera(2) {
		t.Errorf("%s is active", r.ws.Leader.Name)
	}
}

func TestCamerasZoomTogetherOrAloneAndOpenAgainSo(t *testing.T) {
	r := newRig(t, cameraFiles(t, 3)...)
	m := r.useMouse()
	m.Click("Compare")
	fitted := r.paneViews()
	m.Move(m.onCamera(3))
	m.Wheel(4)
	shared := r.paneViews()
	if shared[0].Scale <= fitted[0].Scale || shared[1].Scale != shared[0].Scale || shared[2].Scale != shared[0].Scale {
		t.Fatalf("together, %v became %v", fitted, shared)
	}
	m.Click("Zoom together")
	from := m.onCamera(2)
	m.Drag(from, control.Point{X: from.X + 30, Y: from.Y - 20})
	alone := r.paneViews()
	if want := []render.View{shared[0], shared[1].Pan(30, -20), shared[2]}; !slices.Equal(alone, want) || r.ws.Leader != r.camera(1) {
		t.Fatalf("alone, %v became %v, and %s is active", shared, alone, r.ws.Leader.Name)
	}
	path := r.camera(1).Name + ".cameras.json"
	r.end()

	r = startRig(t)
	r.useMouse()
	r.open(path)
	r.settle()
	for i, view := range r.paneViews() {
		// A notice may take some of the view's height.
		if view.Scale != alone[i].Scale || view.X != alone[i].X {
			t.Errorf("camera %d opens at %v, want %v", i+1, view, alone[i])
		}
	}
}

func TestHeadersButtonShowsACameraAloneAndThenAllAgain(t *testing.T) {
	r := newRig(t, cameraFiles(t, 4)...)
	m := r.useMouse()
	before, corner := r.paneViews(), m.on(r.picture, fyne.NewPos(r.picture.Size().Width-12, 12))
	m.ClickAt(corner)
	r.settle()
	if alone := r.paneViews(); len(alone) != 1 || alone[0].Scale < 2*before[1].Scale || r.ws.Leader != r.camera(2) {
		t.Fatalf("%s is shown at %v", r.ws.Leader.Name, alone)
	}
	m.ClickAt(corner)
	if after := r.paneViews(); !slices.Equal(after, before) {
		t.Errorf("%v came back as %v", before, after)
	}
}

func TestBlendAndDifferenceOnScreenAreThoseOfTheExport(t *testing.T) {
	fixture.SkipUnderRace(t)
	r := newRig(t, cameraFiles(t, 3)...)
	m := r.useMouse()
	m.ClickAt(m.onTimeline(2))
	m.Click("Compare")
	for _, layout := range []string{"Blend", "Difference"} {
		m.Pick("Layout", layout)
		m.Pick("Of", "Cameras 2 and 3")
		m.Click("Actual size")
		r.settle()
		r.press("Ctrl+E")
		path := filepath.Join(t.TempDir(), "two.png")
		r.answer(path)
		r.settle()
		exported := must(frame.Read(t.Context(), openExported(t, path), 0))
		screen, corner := r.screenPixels(), r.picture.Zoom().Bounds(image.Pt(64, 48)).Min
		for i, want := range exported.Pix {
			if got := screen.RGBAAt(corner.X+i%64, corner.Y+i/64).G; got != want || len(exported.Pix) != 64*48 {
				t.Fatalf("%s: pixel %d is %d on screen, and %d in the export of %v", layout, i, got, want, exported.Layout)
			}
		}
		a, b := int(r.camera(2).Shown.Frame.Pix[0]), int(r.camera(3).Shown.Frame.Pix[0])
		if want := map[string]int{"Blend": (a + b + 1) / 2, "Difference": max(a-b, b-a)}[layout]; int(exported.Pix[0]) != want {
			t.Errorf("the %s of %d and %d is %d", layout, a, b, exported.Pix[0])
		}
	}
}

func TestMissingCameraIsNamedAndLocatedByAClick(t *testing.T) {
	paths := cameraFiles(t, 3)
	r := newRig(t, paths...)
	m := r.useMouse()
	m.Click("Compare")
	m.Fill("Offset of 2", "1.5")
	m.Click("Move camera 3 one frame on")
	r.end()
	if err := os.Rename(paths[1], filepath.Join(filepath.Dir(paths[1]), "renamed.cine")); err != nil {
		t.Fatal(err)
	}

	r = startRig(t, paths[0]+".cameras.json")
	m = r.useMouse()
	expectWords(t, r.noticeText(), paths[1]+" is missing")
	m.ClickAt(m.onCamera(2))
	r.waitForText("renamed.cine")
	m.Click("renamed.cine")
	r.wait("the camera", func() bool { return r.camera(2) != nil })
	r.settle()
	if told := r.noticeText(); strings.Contains(told, "is missing") {
		t.Errorf("the window still says %q", told)
	}
	if second, third := r.camera(2).Shown.Index, r.camera(3).Shown.Index; second != 3 || third != 1 {
		t.Errorf("the cameras show frames %d and %d", second, third)
	}
}
