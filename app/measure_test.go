//go:build !nogui

package app

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

func sceneFile(t *testing.T, src frame.Source) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scene.jlx")
	in := archive.Input{Source: src, Stream: scene.Open(t, src), Frames: src.Info().All()}
	if _, err := archive.Convert(t.Context(), in, path, archive.Options{}); err != nil {
		t.Fatal(err)
	}
	return path
}

// clickPoints clicks each point of the picture in turn, given as x and y.
func (r *rig) clickPoints(coordinates ...float64) {
	for ; len(coordinates) > 0; coordinates = coordinates[2:] {
		r.turn()
		r.dragOnPicture(marks.Point{X: coordinates[0], Y: coordinates[1]})
	}
	r.settle()
}

func (r *rig) waitForText(text string) {
	r.t.Helper()
	r.wait(strconv.Quote(text), func() bool { return strings.Contains(r.screenText(), text) })
}

// numberBefore returns the number that stands so many words before a unit on screen.
func (r *rig) numberBefore(unit string, words int) float64 {
	r.t.Helper()
	r.waitForText(unit)
	before, _, _ := strings.Cut(r.screenText(), unit)
	fields := strings.Fields(before)
	v, err := strconv.ParseFloat(fields[len(fields)-words], 64)
	if err != nil {
		r.t.Fatal(err)
	}
	return v
}

func (r *rig) saveAs(action, name string) string {
	r.t.Helper()
	path := filepath.Join(r.t.TempDir(), name)
	r.run(action)
	r.answer(path)
	r.settle()
	data, err := os.ReadFile(path)
	if err != nil {
		r.t.Fatal(err)
	}
	return string(data)
}

// plotView returns the dock's plot, freshly painted.
func (r *rig) plotView() *plotview.View {
	r.t.Helper()
	objects := r.visible()
	for i, o := range objects {
		if view, ok := o.(*plotview.View); ok {
			pixelsOf(objects[i+1].(*canvas.Raster))
			return view
		}
	}
	r.t.Fatal("no plot is shown")
	return nil
}

func TestDropIsCalibratedTrackedAndFitted(t *testing.T) {
	const name = "gen:demo,size=400x300"
	truth, _ := generate.DemoOf(name)
	r := newRig(t, name)
	r.press("U")
	r.clickPoints(47, 30, 47, 30+20/truth.MillimetresPerPixel())
	r.answer("20 mm")
	start, _ := r.ws.Leader.Info().Index(-30)
	r.ws.GoTo(start)
	r.settle()
	r.press("Q")
	x, y, _ := truth.Drop(-30)
	r.clickPoints(x, y)
	r.click("Fit acceleration")
	if g := r.numberBefore(" m/s²", 3); math.Abs(g/9.81-1) > 0.005 {
		t.Errorf("the window shows %g m/s²", g)
	}

	plot := r.plotView()
	from, _ := plot.Column(-16)
	to, _ := plot.Column(-4)
	r.drag(plot, fyne.NewPos(from, 40), fyne.NewPos(to, 40))
	r.waitForText("31 frames, scatter")
	r.expectFrame(-10)
	if svg := r.saveAs("Save the plot as SVG…", "fall.svg"); !strings.Contains(svg, "Position (mm)") {
		t.Errorf("the plot is %.200s", svg)
	}
	r.end()
	r = startRig(t, name)
	if r.ws.Leader.Recipe().Marks.Track("Track 1").Fit.First != -40 {
		t.Errorf("opened again with %+v", r.ws.Leader.Recipe().Marks)
	}
}

func TestVibratingPartIsMappedAndItsFrequencyFound(t *testing.T) {
	r := newRig(t, sceneFile(t, scene.Vibrating(64, 32, 500)))
	r.run("Vibration map")
	if hz := r.numberBefore(" Hz", 1); math.Abs(hz-137.3) > 0.2 {
		t.Errorf("the map says %g Hz", hz)
	}
	if text := r.screenText(); strings.Contains(text, "Nothing is measured") {
		t.Errorf("beside the map stands: %s", text)
	}
	r.click("Hide")
	expectWords(t, r.screenText(), "Nothing is measured")
	r.press("N")
	r.clickPoints(16, 16)
	if hz := r.numberBefore(" Hz,", 1); math.Abs(hz-137.3) > 0.2 {
		t.Errorf("the spectrum says %g Hz", hz)
	}
	r.clickPoints(48, 16)
	r.waitForText("No vibration")
}

// hiding has a spot that moves a pixel a frame, and is hidden in frames 10 to 12.
func hiding(t *testing.T, rate frame.Rate) string {
	camera := scene.Grey(96, 64, 30)
	camera.Rate = rate
	return sceneFile(t, camera.Film(func(i int) scene.Light {
		if i >= 10 && i <= 12 {
			return scene.Flat(40)
		}
		return scene.Flat(40).Spot(20+float64(i), 30, 2.5, 170)
	}))
}

func TestMeasurementsKeepTheirValuesUnderFilters(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.run("Results panel")
	r.press("U")
	r.dragOnPicture(marks.Point{X: 10, Y: 5}, marks.Point{X: 60, Y: 5})
	r.answer("1 cm")
	r.press("D")
	r.clickPoints(10, 10, 40, 50)
	r.run("Rename the result…")
	r.answer("=A1")
	r.press("G")
	r.clickPoints(50, 40, 20, 40, 20, 10)
	r.press("V")
	r.clickPoints(20, 30)
	r.press("End")
	r.settle()
	r.clickPoints(49, 30)
	r.ws.Leader.Edit("Filters", func(next *recipe.Recipe) {
		for _, text := range []string{"crop=8,2,80,60", "rotate=90", "bin=2"} {
			spec, _ := filter.Parse(text)
			next.Filters = append(next.Filters, recipe.Filter{Spec: spec})
		}
	})
	r.settle()
	r.press("D")
	r.clickPoints(5, 5, 20, 25)
	for _, want := range []string{"=A1 10.00 ± 0.20 mm", "90.0 ± 1.9°", "0.2000 ± 0.0056 m/s", "Distance 1 10.00 ± 0.32 mm"} {
		if !strings.Contains(r.screenText(), want) {
			t.Errorf("no %q in %q", want, r.screenText())
		}
	}
	if csv := r.saveAs("Save all results of this kind as CSV…", "m.csv"); !strings.Contains(csv, "\n'=A1,distance,0,0,0.0") {
		t.Errorf("saved %s", csv)
	}
}

func TestLinesAndRegionsArePlotted(t *testing.T) {
	r := newRig(t, hiding(t, 0))
	r.press("Shift+D")
	r.clickPoints(10, 30, 60, 30)
	r.press("Right")
	r.waitForText("in frame 1,")
	r.press("B")
	r.clickPoints(15, 25, 55, 35)
	if csv := r.saveAs("Save the plot's numbers as CSV…", "b.csv"); strings.Count(csv, "\n") != 31 {
		t.Errorf("saved %s", csv)
	}
	plot := r.plotView()
	x, _ := plot.Column(20)
	r.drag(plot, fyne.NewPos(x, 40))
	r.expectFrame(20)
	r.press("Delete")
	if r.dock.Page != nil || len(r.ws.Leader.Recipe().Marks.Measurements) != 1 {
		t.Errorf("after Delete there are %+v", r.ws.Leader.Recipe().Marks.Measurements)
	}
}

func TestMeasuringSaysWhatToDo(t *testing.T) {
	r := newRig(t, hiding(t, 0))
	r.press("Q")
	for _, c := range []struct {
		x, y float64
		want string
	}{{-3, 30, "outside the picture"}, {90, 60, "no texture to follow: choose a spot"}, {20, 30, "needs the capture rate"}} {
		r.clickPoints(c.x, c.y)
		r.wait(c.want, func() bool { return strings.Contains(r.noticeText(), c.want) })
	}
	r.click("Set the rate…")
	r.answer("500")
	r.click("Fit speed")
	if v := r.numberBefore(" px/s", 3); math.Abs(v-500) > 5 {
		t.Errorf("%g pixels a second", v)
	}
}

func TestEachEnterPlacesOnePointOfAnAngle(t *testing.T) {
	r := newRig(t, "gen:noise,size=64x64,frames=3")
	r.press("G", "Enter", "Alt+Shift+Left", "Enter", "Alt+Shift+Up", "Enter")
	r.settle()
	if got := r.ws.Leader.Recipe().Marks.Measurements; len(got) != 1 || len(got[0].Points) != 3 {
		t.Fatalf("three presses of Enter made %v", got)
	}
	r.run("Results panel")
	r.waitForText("90")
}

func TestCrossKeepsItsPixelWhenAPanelOpens(t *testing.T) {
	r := newRig(t, "gen:noise,size=640x64,frames=3")
	r.press("D", "Alt+Shift+Left", "Alt+Shift+Left")
	before := r.picture.Pointer().At
	r.run("Results panel")
	r.settle()
	if after := r.picture.Pointer().At; after != before {
		t.Errorf("the cross went from %v to %v", before, after)
	}
}

func TestANewRowOfTheTableIsAToolAPlotAndAFile(t *testing.T) {
	height := func(in analysis.Input) (gauge.Quantity, error) {
		return gauge.Quantity{Value: in.Measurement.Points[0].Y, Unit: gauge.Pixels}, nil
	}
	before := analyses.Kinds
	t.Cleanup(func() { analyses.Kinds = before })
	analyses.Kinds = append(slices.Clip(before), &analysis.Kind{Name: "height", Title: "Height", Key: "Shift+Y", Hints: []string{"Click."}, Value: height,
		Views: []analysis.View{{Name: "Over time", Compute: func(context.Context, analysis.Input) (analysis.Result, error) {
			return analysis.Result{Headline: "It stays", Plot: analysis.Later(func() chart.Chart { return chart.Chart{} }),
				Table: analysis.Later(func() *table.Table { return table.New("nothing") })}, nil
		}}}})

	in := hiding(t, 1000)
	r := newRig(t, in)
	r.run("Results panel")
	r.useMouse().Click("Tools", "Height")
	r.clickPoints(20, 30)
	r.waitForText("Height 1 30 px")
	r.waitForText("It stays")
	if csv := r.saveAs("Save the plot's numbers as CSV…", "h.csv"); csv != "nothing\n" {
		t.Errorf("saved %q", csv)
	}
	r.end()
	r = startRig(t, in)
	r.waitForText("Height 1 30 px")
}
