//go:build !nogui

package app

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/page"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

func TestRightClickOffersTheMarkFirst(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	var clicked marks.Point
	for section, label := range map[action.Section]string{action.PictureCamera: "Of the camera", action.PictureMark: "Of the mark"} {
		r.picture.Offer(section, func(p picture.Pointer) []ui.MenuItem {
			return []ui.MenuItem{r.actions.Item(label, func() { clicked = p.At })}
		})
	}
	m.RightClick(m.onPicture(marks.Point{X: 40, Y: 30}))
	if m.Find("Of the mark")[0].Y > m.Find("Of the camera")[0].Y {
		t.Error("the camera comes before the mark")
	}
	m.Click("Of the mark")
	if clicked.X < 39.5 || clicked.X > 40.5 || clicked.Y < 29.5 || clicked.Y > 30.5 {
		t.Errorf("the item is for %v", clicked)
	}
}

func TestPageTakesTheMiddleAndTheKeys(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	first, pressed := r.ws.Leader.Shown.Number(), false
	r.layout.pages.Show(&page.Page{Title: "Shots", Content: ui.Column(ui.NewButton("Back", func() { r.layout.pages.Show(nil) })),
		Keys: map[string]*action.Action{"Right": {Always: true, Run: func() { pressed = true }}}})
	r.press("Right", "End")
	if !pressed || m.Sees("Play or pause") {
		t.Errorf("the page got its key: %v; in view are %v", pressed, m.Controls())
	}
	m.Click("Back")
	r.expectFrame(first)
	m.Click("Go", "Next frame")
	r.expectFrame(first + 1)
}

func TestMouseTellsWhatCannotBeClicked(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	under, over, far, off := ui.NewButton("Under", nil), ui.NewCard(), ui.NewButton("Far", nil), ui.NewButton("Off", nil)
	off.Disable()
	r.layout.pages.Show(&page.Page{Content: ui.Arrange(fyne.Size{}, func(fyne.Size) {
		ui.Place(under, 0, 0, 80, 30)
		ui.Place(over, 0, 0, 80, 30)
		ui.Place(far, 2000, 0, 80, 30)
		ui.Place(off, 100, 0, 80, 30)
	}, under, over, far, off)})
	for label, want := range map[string]control.Obstacle{"Under": control.Covered, "Far": control.OutOfView, "Off": control.Disabled, "File": ""} {
		if got := m.Controls().Labelled(label)[0].Obstacle; got != want {
			t.Errorf("%s is %q, want %q", label, got, want)
		}
	}
}

func TestTopRowFitsTheLeastWindow(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	m.Click("View", "Side panel", "Display panel")
	m.Fill("White", "100")
	m.Click("Info")
	r.host.Resize(leastSize)
	help := m.Find("Help")[0]
	for _, tab := range []string{"Display panel", "Info panel", "Export"} {
		if at := m.Find(tab)[0]; at.X < help.X+30 {
			t.Errorf("%s is at %v, and the last menu at %v", tab, at.Point, help.Point)
		}
	}
}

func TestTabsComeWithARecording(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	if m.Sees("Display") || m.Sees("Export") {
		t.Errorf("the start screen has %v", m.Controls())
	}
	r.open(smallDemo)
	r.settle()
	m.Click("Display", "Export")
}

func TestRightClickOnTheTimelineActsAtThatFrame(t *testing.T) {
	r := newRig(t, smallDemo+",frames=100")
	m := r.useMouse()
	m.RightClick(m.onTimeline(20), "Set the in point here")
	m.RightClick(m.onTimeline(70), "Set the out point here")
	m.RightClick(m.onTimeline(40), "Add a marker here")
	leader := r.ws.Leader
	if _, found := leader.MarkerAt(40); !found || leader.Marked().First != 20 || leader.Marked().Last != 70 {
		t.Errorf("marked are %v, with the markers %v", leader.Marked(), leader.Markers())
	}
	m.RightClick(m.onTimeline(50), "Set time zero here")
	r.settle()
	if zero, _ := leader.Info().Time(50); zero != 0 {
		t.Errorf("the frame is at %v", zero)
	}
	m.RightClick(m.onTimeline(50), "Clear the in and out points")
	if !leader.Recipe().Frames.IsZero() {
		t.Error("the range is still marked")
	}
}

func TestOverlaysAreUnderDisplay(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	m.Click("Display", "Frame")
	r.ws.Leader.Edit("Overlays", func(next *recipe.Recipe) { next.Overlays.Marks = true })
	m.RightClick(m.onPicture(marks.Point{X: 5, Y: 5}), "Overlays")
	if got := r.ws.Leader.Recipe().Overlays; got != (render.Overlays{Marks: true}) {
		t.Errorf("hiding the overlays left %+v", got)
	}
	r.press("Shift+T")
	if got := r.ws.Leader.Recipe().Overlays; got != (render.Overlays{Frame: true, Marks: true}) {
		t.Errorf("showing them again gave %+v", got)
	}

	const switchOfMarks = "Tracks, measurements and annotations"
	m.Click("View", "Marks on the picture", switchOfMarks)
	if !r.ws.ShowsMarks() {
		t.Error("the panel did not put back the marks that the menu took off")
	}
	m.Click(switchOfMarks, "Filters")
	if r.ws.ShowsMarks() || m.Sees("Scale bar") {
		t.Errorf("the marks show: %v; Filters has %v", r.ws.ShowsMarks(), m.Controls())
	}
}

func TestBorrowedKeyGoesBackToItsOwner(t *testing.T) {
	r := newRig(t, smallDemo)
	first, borrowing := r.ws.Leader.Shown.Number(), true
	r.actions.Add(action.Action{Keys: []string{"Right"}, Borrows: true, Enabled: func() bool { return borrowing }, Run: func() { borrowing = false }})
	r.press("Right", "Right")
	r.expectFrame(first + 1)
}

func TestWheelReachesTheWhiteBalanceUnderTheOverlays(t *testing.T) {
	orange, file := image.NewRGBA(image.Rect(0, 0, 1, 1)), new(bytes.Buffer)
	orange.SetRGBA(0, 0, color.RGBA{R: 200, G: 100, B: 50, A: 255})
	if err := png.Encode(file, orange); err != nil {
		t.Fatal(err)
	}
	r := newRig(t, writeFile(t, "orange.png", file.Bytes()))
	m := r.useMouse()
	m.Click("Display")
	m.ScrollTo("As shot")
	m.Click("Make the picture grey on average")
	if gain := r.ws.Leader.Recipe().Display.RedGain; gain != 0.5 {
		t.Errorf("the gain is %v", gain)
	}
}

func TestAnnotationsTabComesBackUnderItsStoredName(t *testing.T) {
	r := newRig(t, smallDemo)
	r.run("Annotate panel")
	if got := r.ws.Settings.Panel; got != "Draw" {
		t.Errorf("the settings call it %q", got)
	}
	r.end()
	if tab := startRig(t, smallDemo).tabs.Current; tab == nil || tab.Title != "Annotate" {
		t.Errorf("the panel shows %v", tab)
	}
}

func TestTopRowHasRoomToSpareInTheUsualWindow(t *testing.T) {
	r := newRig(t, smallDemo)
	if spare := defaultSize.Width - r.layout.widestTop; spare < 180 {
		t.Errorf("only %v lies between the menus and the tabs", spare)
	}
}
