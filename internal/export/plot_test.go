package export

import (
	"bytes"
	"context"
	"image"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/measure/chart"
)

// plotting returns a job of ten frames, with a rising force under them.
func plotting(t *testing.T, l frame.Layout, name string) (*Job, chart.Plot) {
	j := newJob(t, counter(l, 10, 1000), name)
	force := sensor.Trace{Label: "Force", Channel: sensor.Channel{Unit: "kN", Times: sensor.Times{Interval: 0.003}, Values: []float64{0, 1, 4, 9}}}
	p := chart.Plot{}.With(new(chart.Summaries).Signals([]sensor.Trace{force}), j.Stream.Info(), j.Range)
	j.Displayed, j.Overlays.Plot = true, true
	j.Plot = &Plot{Lanes: 1, Lines: 1, Compute: func(context.Context, int, progress.Func) (chart.Plot, error) { return p, nil }}
	return j, p
}

// expectBand compares the rows of f from top down with a plot that is drawn at their size.
func expectBand(t *testing.T, f *frame.Frame, top int, draw func(*image.RGBA)) {
	t.Helper()
	want := newCanvas(frame.Layout{Width: f.Width, Height: f.Height - top, Bits: 8, Pixel: frame.RGB})
	draw(want.RGBA)
	if !bytes.Equal(f.Pix[3*f.Width*top:], want.frame().Pix) {
		t.Errorf("the band under row %d of %v is not the plot", top, f.Layout)
	}
}

func TestEachPictureHasThePlotWithItsOwnCursor(t *testing.T) {
	j, p := plotting(t, grey8, "dir/")
	j.Range = frame.Range{First: 1, Last: 9, Step: 4}
	back, pen := exported(t, j), chart.NewPen(1)
	for k := range j.Range.Len() {
		f, index := read(t, back, k), j.Range.At(k)
		if middle := 3 * (f.Width*10 + f.Width/2); f.Height%2 != 0 || !bytes.Equal(f.Pix[middle:][:3], bytes.Repeat([]byte{byte(index)}, 3)) {
			t.Errorf("frame %d is %v, with %v in its picture", index, f.Layout, f.Pix[middle:][:3])
		}
		expectBand(t, f, grey8.Height, func(band *image.RGBA) {
			p.Draw(band, pen, chart.Look{Theme: chart.Screen, Cursor: true}).DrawCursor(band, pen, float64(index))
		})
	}
}

func TestEnlargedPlotIsDrawnAtItsSize(t *testing.T) {
	j, p := plotting(t, frame.Layout{Width: 450, Height: 150, Bits: 8, Pixel: frame.Grey}, "large.tif")
	j.Range, j.Zoom = frame.Range{First: 2, Last: 2}, 4
	pen := chart.NewPen(2)
	expectBand(t, read(t, exported(t, j), 0), 600, func(band *image.RGBA) {
		p.Draw(band, pen, chart.Look{Theme: chart.Screen, Cursor: true}).DrawCursor(band, pen, 2)
	})
}

func TestStripHasACursorForEachTile(t *testing.T) {
	j, p := plotting(t, grey8, "strip.png")
	j.ContactSheet, j.Overlays.Plot = &ContactSheet{Frames: []int{0, 4, 8}}, false
	bare, err := j.Summary()
	check(t, err)
	j.Overlays.Plot = true
	expectBand(t, read(t, exported(t, j), 0), bare.Layout.Height, func(band *image.RGBA) {
		p.Draw(band, chart.NewPen(1), chart.Look{Theme: chart.Screen, Moments: []float64{0, 4, 8}})
	})
}

func TestPlotStaysOutOfDataAndSaysWhyItCannotBeDrawn(t *testing.T) {
	j, _ := plotting(t, grey12, "dir/")
	j.Displayed = false
	if s, err := j.Summary(); err != nil || s.Layout != grey12 {
		t.Errorf("the data is %v, %v", s, err)
	}
	j.Displayed, j.Plot.OfOneFrame = true, true
	if _, err := j.Summary(); err == nil || !strings.Contains(err.Error(), "export one frame") {
		t.Errorf("a profile under ten frames gives %v", err)
	}
	j.Plot = nil
	if _, err := j.Summary(); err == nil || !strings.Contains(err.Error(), "nothing to plot") {
		t.Errorf("no curves give %v", err)
	}
}
