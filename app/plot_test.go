//go:build !nogui

package app

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// attachSpike adds a channel that runs from −10 to 50 ms, with a single sample of 40 at 17.2 ms.
func (r *rig) attachSpike(heading string) {
	r.t.Helper()
	text := []byte("Time (ms)," + heading + "\n")
	for i := -500; i <= 2500; i++ {
		value := float64(i) / 1000
		if i == 860 {
			value = 40
		}
		text = fmt.Appendf(text, "%.2f,%g\n", float64(i)/50, value)
	}
	r.ws.AttachSignals(writeFile(r.t, "load.csv", text))
	r.waitForCurves(1)
}

// waitForCurves returns the plot once it has a channel, and so many lines in all.
func (r *rig) waitForCurves(lines int) (p *chart.Plot) {
	r.t.Helper()
	r.wait("the curves", func() bool {
		if r.dock.Page != nil {
			p = r.plotView().Plot()
		}
		return p != nil && p.HasSignals() && len(p.Columns()) >= lines
	})
	r.settle()
	return r.plotView().Plot()
}

// onPlot returns the window's place for a time in milliseconds, in the plot's lowest lane.
func (m mouse) onPlot(ms float64) control.Point {
	m.T.Helper()
	m.r.scene()
	view := m.r.plotView()
	x, inside := view.Column(ms)
	if !inside {
		m.T.Fatalf("%g ms is not in %v", ms, view.Plot().Shown())
	}
	return m.on(view, fyne.NewPos(x, view.Size().Height-50))
}

func TestClickBesideASensorsPeakShowsItsFrame(t *testing.T) {
	r := newRig(t, parting(t))
	m := r.useMouse()
	r.attachSpike("Force (kN)")
	// The pointer is nearer to frame 16, once the whole channel is shown.
	m.RightClick(m.onPlot(5), "Show the whole curves")
	r.ws.Leader.SetSignalOffset(r.ws.Leader.Recipe().Sensors[0].Path, -0.0006)
	r.wait("the offset", func() bool { return r.plotView().Plot().Extent().From < -10.5 })
	m.ClickAt(m.onPlot(16.25))
	r.expectFrame(17)
	m.ClickAt(m.onPlot(40))
	expectWords(t, r.noticeText(), "lies after the recording")
	m.ClickAt(m.onPlot(8))
	r.expectFrame(8)

	m.RightClick(m.onPlot(16.6), "Move this peak to the frame shown")
	if got := r.ws.Leader.Recipe().Sensors[0].Offset; math.Abs(got+0.0092) > 1e-9 {
		t.Errorf("the offset is %g s", got)
	}
	r.wait("the peak at the playhead", func() bool { return r.plotView().Plot().Columns()[0].At(8) == 40 })
}

func TestChannelsShareThePlotWithCurvesAndItOpensAgain(t *testing.T) {
	in := parting(t)
	r := newRig(t, in)
	r.attachSpike("=1+1 [px/s]")
	r.press("Q")
	r.clickPoints(50, 20)
	r.selectOption("Speed")
	r.waitForText("Peak")
	r.run("Zoom into the plot")
	before := *r.waitForCurves(2)
	if len(before.Lanes) != 1 {
		t.Errorf("one unit takes %d lanes", len(before.Lanes))
	}
	if csv := r.saveAs("Save the plot's numbers as CSV…", "both.csv"); !strings.HasPrefix(csv, "frame,time_s,Track 1: Speed (px/s),'=1+1 (px/s)\n0,0,") {
		t.Errorf("saved %.200s", csv)
	}
	r.end()

	r = startRig(t, in)
	if after := r.waitForCurves(2); math.Abs(after.Zoom.To-before.Zoom.To) > 1e-9 || before.Zoom.To == 0 || after.Columns()[0].Heading != before.Columns()[0].Heading {
		t.Errorf("it opens again as %q over %v, not %v", after.Columns()[0].Heading, after.Zoom, before.Zoom)
	}
	r.press("Shift+P")
	r.end()

	r = startRig(t, in)
	r.wait("the channel", func() bool { return len(r.ws.Signals()) > 0 })
	if r.dock.Page != nil {
		t.Error("a plot that was closed opens again")
	}
	r.press("Shift+P")
	r.waitForCurves(2)
}

func TestAttachedChannelTakesThePlaceOfASpectrum(t *testing.T) {
	r := newRig(t, sceneFile(t, scene.Vibrating(64, 32, 100)))
	r.press("N")
	r.clickPoints(16, 16)
	r.waitForText(" Hz,")
	r.attachSpike("Force (kN)")
	if got := r.ws.Leader.Recipe().Plot.Curves; len(got) > 0 {
		t.Errorf("the plot still has %v", got)
	}
}

func TestCopiedPictureHasThePlotOfTheWindow(t *testing.T) {
	r := newRig(t, parting(t))
	m := r.useMouse()
	r.attachSpike("Force (kN)")
	r.ws.GoTo(17)
	r.run("Zoom into the plot")
	m.RightClick(m.onPlot(12), "Put the plot under exported and copied pictures")
	r.settle()

	j := r.ws.Leader.Export()
	j.Displayed = true
	copied := must(png.Decode(bytes.NewReader(must(j.Preview(t.Context(), 17)))))
	band, pen := image.NewRGBA(image.Rect(0, 64, copied.Bounds().Dx(), copied.Bounds().Dy())), chart.NewPen(1)
	r.plotView().Plot().Draw(band, pen, chart.Look{Theme: chart.Screen, Cursor: true}).DrawCursor(band, pen, 17)
	if band.Rect.Empty() || !bytes.Equal(copied.(*image.RGBA).SubImage(band.Rect).(*image.RGBA).Pix, band.Pix) {
		t.Errorf("%v of the picture is not the window's plot", band.Rect)
	}
}

func TestResultsAreInNaturalOrderAndARightClickPlotsOne(t *testing.T) {
	r := newRig(t, parting(t))
	m := r.useMouse()
	r.press("Q")
	r.clickPoints(20, 20, 50, 20)
	r.press("Escape")
	r.ws.Leader.EditMarks("Distances", func(s *marks.Set) {
		for _, name := range []string{"Gap 10", "Gap 9"} {
			s.Measurements = append(s.Measurements, marks.Measurement{Kind: "distance", Name: name, Points: []marks.Spot{{}, {Point: marks.Point{X: 5}}}})
		}
	})
	m.Click("Results")
	var rows []float32
	for _, name := range []string{"Gap 9", "Gap 10", "Track 1"} {
		rows = append(rows, m.Find(name)[0].Y)
	}
	if !slices.IsSorted(rows) {
		t.Errorf("they stand at the heights %v", rows)
	}

	m.RightClick(m.Find("Track 1")[0].Point, "In the plot", "Speed")
	r.wait("two lanes", func() bool { return r.plotView().Plot() != nil && len(r.plotView().Plot().Lanes) == 2 })
	m.RightClick(m.Find("Gap 9")[0].Point)
	if m.Sees("In the plot") || m.Sees("Correct the track") {
		t.Error("a distance offers what only a track has")
	}
	m.Click("Delete the result")
	if r.ws.Leader.Marks().Has("Gap 9") {
		t.Error("the distance is still there")
	}
}
