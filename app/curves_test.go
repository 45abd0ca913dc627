//go:build !nogui

package app

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/testkit/scene"
)

// parting has a still spot, and one 30 pixels from it that moves away at 500 pixels a second.
func parting(t *testing.T) string {
	return sceneFile(t, scene.Grey(96, 64, 30).Film(func(i int) scene.Light {
		return scene.Flat(40).Spot(20, 20, 2.5, 170).Spot(50+float64(i)/2, 20, 2.5, 170)
	}))
}

func (r *rig) selectOption(option string) {
	r.t.Helper()
	findOnScreen(r, func(s *ui.Select) bool { return slices.Contains(s.Options, option) }).Choose(option)
	r.settle()
}

func TestDistanceBetweenTracksOutlivesARenameAndGoesWithItsTrack(t *testing.T) {
	in := parting(t)
	r := newRig(t, in)
	r.run("Results panel")
	r.press("Q")
	r.clickPoints(20, 20)
	r.run("Rename the result…")
	r.answer("hub")
	r.press("Shift+B")
	r.clickPoints(22, 21, 20, 20)
	expectWords(t, r.noticeText(), "taken already")
	r.clickPoints(50, 20)
	r.waitForText("Separation 1 Mean 37.2")
	r.click("Fit speed")
	if v := r.numberBefore(" px/s", 3); math.Abs(v-500) > 3 {
		t.Errorf("they part at %g pixels a second", v)
	}
	r.selectOption("CFC 1000")
	r.waitForText("choose a lower class")
	r.selectOption("CFC 60")
	r.selectOption("Strain")
	r.waitForText("frames, scatter")
	if svg := r.saveAs("Save the plot as SVG…", "s.svg"); !strings.Contains(svg, "Strain, CFC 60 (%)") {
		t.Errorf("the plot is %.200s", svg)
	}

	r.press("Q")
	r.clickPoints(50, 20)
	r.end()
	r = startRig(t, in)
	r.waitForText("Separation 1")
	if set := r.ws.Leader.Marks(); set.CFC != 60 || !slices.Equal(set.Measurements[0].Tracks, []string{"hub", "Track 1"}) {
		t.Fatalf("opened again with %+v", set.Measurements)
	}
	r.clickResult(0)
	r.run("Rename the result…")
	r.answer("axle")
	r.waitForText(" px/s")
	r.press("Delete")
	expectWords(t, r.noticeText(), "Deleted axle, and with it Separation 1.")
	r.click("Undo")
	if got := r.ws.Leader.Marks().Measurements; len(got) != 1 || got[0].Tracks[0] != "axle" {
		t.Errorf("Undo left %+v", got)
	}
}

// clickResult clicks a line of the list of results.
func (r *rig) clickResult(position int) {
	var lines []*ui.Button
	for _, o := range r.visible() {
		if b, ok := o.(*ui.Button); ok && b.Text == "" && b.Icon == "" {
			lines = append(lines, b)
		}
	}
	lines[position].Tapped(nil)
	r.settle()
}

func TestCurvesShareAPlotThatZoomsAndHasATable(t *testing.T) {
	r := newRig(t, parting(t))
	r.press("Q")
	r.clickPoints(20, 20, 50, 20)
	r.selectOption("Speed")
	r.waitForText("Peak")
	r.click("Curves")
	r.press("Down", "Enter")
	r.click("Table")
	table := findOnScreen(r, func(*plotview.Table) bool { return true })
	r.wait("both curves", func() bool { return len(table.Rows()[0]) == 4 })
	r.click("Table")
	if csv := r.saveAs("Save the plot's numbers as CSV…", "both.csv"); !strings.HasPrefix(csv, "frame,time_s,Track 2 (px/s),Track 1 (px/s)\n") {
		t.Errorf("saved %.200s", csv)
	}

	plot := r.plotView()
	x, _ := plot.Column(20)
	plot.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 40)}, Scrolled: fyne.Delta{DY: 4 * ui.WheelNotch}})
	after, _ := r.plotView().Column(20)
	if _, seen := plot.Column(5); seen || math.Abs(float64(after-x)) > 10 {
		t.Errorf("zooming moved 20 ms from %g to %g, and 5 ms is in view: %v", x, after, seen)
	}
	r.press("Right", "Right")
	r.settle()
	if _, seen := r.plotView().Column(2); !seen || !plot.IsZoomed() {
		t.Error("the zoomed plot did not follow the playhead")
	}

	r.click("Table")
	if rows := table.Rows(); len(rows) < 4 || rows[0][2] != "Track 2 (px/s)" || rows[3][0] != "2" {
		t.Errorf("the table has %q", rows)
	}
	r.drag(table, fyne.NewPos(50, 90))
	r.expectFrame(3)
}

func TestPlotNeverMovesThePictureFromUnderThePointer(t *testing.T) {
	in := parting(t)
	for name, pointerFirst := range map[string]bool{"tool from a button": false, "tool by its key, while pointing": true} {
		r := newRig(t, in)
		point := func() {
			r.picture.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(300, 100)}})
		}
		if pointerFirst {
			point()
		}
		r.press("Q")
		point()
		before := r.picture.Zoom()
		r.clickPoints(20, 20)
		r.waitForText("Fit speed")
		if after := r.picture.Zoom(); after != before {
			t.Errorf("%s: the picture went from %+v to %+v", name, before, after)
		}
		r.picture.MouseOut()
		if _, bottom := r.picture.Zoom().ToScreen(0, 63); bottom > float64(r.picture.Size().Height) {
			t.Errorf("%s: the plot still covers the picture", name)
		}
		r.press("Delete")
		r.end()
	}
}

func TestClickOnAPeakPlaysItMagnified(t *testing.T) {
	r := newRig(t, sceneFile(t, scene.Vibrating(64, 32, 200)))
	r.press("N")
	r.clickPoints(16, 16)
	r.waitForText(" Hz,")
	x, _ := r.plotView().Column(137.3)
	r.drag(r.plotView(), fyne.NewPos(x, 60))
	r.wait("play", func() bool { return r.ws.Player.State().Playing })
	if rate := r.ws.Player.State().Rate; !slices.ContainsFunc(r.ws.Leader.Recipe().Active(), filter.Spec.Magnifies) || math.Abs(float64(rate)-15) > 0.2 {
		t.Errorf("it plays %v at %v frames a second", r.ws.Leader.Recipe().Active(), rate)
	}
	r.click("Play magnified")
	if got := r.ws.Leader.Recipe().Filters; len(got) > 0 {
		t.Errorf("the filters are %v", got)
	}
}
