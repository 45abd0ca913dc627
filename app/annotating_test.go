//go:build !nogui

package app

import (
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace/marks"
)

func (m mouse) at(x, y float64) control.Point { return m.onPicture(marks.Point{X: x, Y: y}) }

func (r *rig) annotation(name string) marks.Annotation {
	r.t.Helper()
	r.settle()
	a := r.ws.Leader.Marks().Annotation(name)
	if a == nil {
		r.t.Fatalf("there is no %s among %+v", name, r.ws.Leader.Marks().Annotations)
	}
	return *a
}

func (r *rig) expectAnnotationAt(name string, fromX, fromY, toX, toY float64) {
	r.t.Helper()
	a := r.annotation(name)
	if a.From.Sub(marks.Point{X: fromX, Y: fromY}).Length() > 0.5 || a.To.Sub(marks.Point{X: toX, Y: toY}).Length() > 0.5 {
		r.t.Fatalf("%s goes from %v to %v, want %v,%v to %v,%v", name, a.From, a.To, fromX, fromY, toX, toY)
	}
}

func TestAnnotationsArePlacedAndEditedWithTheMouse(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	m := r.useMouse()
	m.Click("Edit", "Annotate", "Arrow")
	m.Drag(m.at(10, 10), m.at(20, 15), m.at(30, 20))
	r.expectAnnotationAt("Arrow 1", 10, 10, 30, 20)
	m.Drag(m.at(30, 20), m.at(30, 30))
	m.Drag(m.at(20, 20), m.at(22, 25))
	r.expectAnnotationAt("Arrow 1", 12, 15, 32, 35)
	r.press("Ctrl+Z")
	r.expectAnnotationAt("Arrow 1", 10, 10, 30, 30)

	// Two clicks do what a drag does.
	m.Click("Box", "Red")
	m.ClickAt(m.at(50, 10))
	m.ClickAt(m.at(70, 30))
	r.expectAnnotationAt("Box 1", 50, 10, 70, 30)

	// What is typed goes to the one that was chosen, though the click that ends the typing chooses another.
	m.Fill("Text", "Post")
	m.ClickAt(m.at(20, 20))
	m.Click("Medium", "Large")
	if box, arrow := r.annotation("Box 1"), r.annotation("Arrow 1"); box.Text != "Post" || box.Colour != "#ff453a" || arrow.Text != "" || arrow.Size != 1.5 || arrow.Colour != "" {
		t.Errorf("got %+v and %+v", box, arrow)
	}

	m.Click("Edit", "Annotate", "Text")
	m.ClickAt(m.at(40, 50))
	r.wait("the question", func() bool { return r.dialogs.Top() != nil })
	r.press("Enter")
	expectWords(t, r.screenText(), "Type some text")
	r.typeText("Impact")
	m.Click("Write")
	m.Drag(m.at(42, 50), m.at(62, 55))
	r.expectAnnotationAt("Text 1", 60, 55, 0, 0)

	m.ClickAt(m.onTimeline(4))
	r.expectFrame(4)
	m.RightClick(m.at(60, 55), "Frames", "Show it from this frame")
	m.Fill("Until", "9")
	m.ClickAt(m.onTimeline(20))
	r.waitForText("does not show in this frame")
	m.Click("Text 1: Impact")
	r.expectFrame(9)
	if got := r.annotation("Text 1").Frames.String(); got != "4:9" {
		t.Errorf("its frames are %s", got)
	}

	r.press("Delete")
	m.RightClick(m.at(60, 30), "Delete the annotation")
	if left := r.ws.Leader.Marks().Annotations; len(left) != 1 || left[0].Name != "Arrow 1" {
		t.Errorf("left are %+v", left)
	}
}

func isColour(f *frame.Frame, x, y int, c marks.Colour) bool {
	want := c.NRGBA()
	return f.Pixel == frame.RGB && [3]uint16{f.Sample(x, y, 0), f.Sample(x, y, 1), f.Sample(x, y, 2)} == [3]uint16{uint16(want.R), uint16(want.G), uint16(want.B)}
}

func TestArrowFollowsItsTrackIntoTheWindowsExports(t *testing.T) {
	in := hiding(t, 1000)
	r := newRig(t, in)
	m := r.useMouse()
	r.press("Q")
	r.clickPoints(20, 30)
	m.Click("Edit", "Annotate", "Arrow")
	m.Drag(m.at(20, 60), m.at(20, 40))
	m.Click("No track", "Track 1")
	m.ClickAt(m.onTimeline(11))
	r.waitForText("its track has no position")
	m.ClickAt(m.onTimeline(25))
	r.expectFrame(25)

	export := func(name string, choose func()) *frame.Frame {
		m.Click("Export")
		choose()
		m.Fill("Name", name)
		m.Click("Export")
		r.settle()
		return must(frame.Read(t.Context(), openExported(t, filepath.Join(filepath.Dir(in), name)), 0))
	}
	if still := export("marked.png", func() {}); !isColour(still, 45, 50, "") || isColour(still, 20, 50, "") {
		t.Error("the arrow has not gone with the spot")
	}
	strobe := export("strobe.png", func() {
		m.Click("PNG files", "Stroboscopic picture along a track", "Tracks, measurements and annotations")
		m.Fill("Copies", "14")
	})
	if strobe.Pixel != frame.Grey || r.ws.ShowsMarks() {
		t.Error("the marks were not taken off")
	}
	for x, lit := range map[int]bool{20: true, 27: false, 34: true, 41: false, 48: true} {
		if got := strobe.Sample(x, 30, 0); (got > 150) != lit {
			t.Errorf("the stroboscopic picture has %d at x = %d", got, x)
		}
	}
}

func TestTextThatCannotBeDrawnIsReported(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.run("Text")
	r.clickPoints(40, 40)
	// Unicode will never assign this character.
	r.answer("a\ufdd0")
	r.wait("the warning", func() bool { return r.noticeText() != "" })
	expectWords(t, r.noticeText(), `No font on this computer has "\ufdd0"`)
}

func TestNewMarkIsSeenThoughMarksWereTakenOff(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.run("Marks on the picture")
	r.press("D")
	r.clickPoints(10, 10, 50, 50)
	if !r.ws.ShowsMarks() {
		t.Error("the new distance is hidden")
	}
}
