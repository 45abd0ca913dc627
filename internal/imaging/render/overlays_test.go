package render

import (
	"bytes"
	"image"
	"image/color"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

var triggered = &frame.Info{Frames: 500, Rate: 2500, Timeline: frame.Steady{First: -55, Rate: 2500}}

func blank(width, height int) *image.RGBA {
	dst := image.NewRGBA(image.Rect(0, 0, width, height))
	fill(dst, dst.Rect, 0xFF808080)
	return dst
}

func TestOverlaysAllocateNothingPerFrame(t *testing.T) {
	var r Renderer
	dst, all := blank(333, 201), Overlays{Time: true, Frame: true, Speed: true, ScaleBar: true, Caption: "Run 7"}
	facts := Facts{Info: triggered, Index: 400, Rate: 30, MetresPerPixel: 1e-4}
	if n := testing.AllocsPerRun(3, func() { r.Annotate(dst, dst.Rect, all, facts) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestOverlaysStateTheFacts(t *testing.T) {
	unknown := &frame.Info{Frames: 9, Timeline: frame.Steady{}}
	for _, c := range []struct {
		overlays Overlays
		info     *frame.Info
		corner   Corner
		text     string
	}{
		{Overlays{Time: true}, triggered, TopLeft, "-20.000 ms"},
		{Overlays{Frame: true}, triggered, TopLeft, "frame -50"},
		{Overlays{Speed: true}, triggered, TopRight, "83.3× slower"},
		{Overlays{Caption: "Run 7"}, triggered, BottomLeft, "Run 7"},
		{Overlays{Time: true, Speed: true, ScaleBar: true}, unknown, TopLeft, ""},
	} {
		var r Renderer
		got, want := blank(333, 201), blank(333, 201)
		r.Annotate(got, got.Rect, c.overlays, Facts{Info: c.info, Index: 5, Rate: 30})
		r.Label(want, want.Rect, c.corner, c.text)
		if !bytes.Equal(got.Pix, want.Pix) || bytes.Equal(got.Pix, blank(333, 201).Pix) != (c.text == "") {
			t.Errorf("%+v did not write %q", c.overlays, c.text)
		}
	}
}

func TestSpeedText(t *testing.T) {
	for shown, want := range map[float64]string{10: "100× slower", -10: "100× slower", 1000: "real time", 2500: "2.5× faster", 0: ""} {
		if got := SpeedText(1000, shown); got != want {
			t.Errorf("at %v: %q, want %q", shown, got, want)
		}
	}
}

func TestScaleBarsHaveRoundLengths(t *testing.T) {
	for longest, want := range map[float64]string{0.0052: "5 mm", 0.001: "1 mm", 0.00099: "500 µm", 0.3: "200 mm", 19: "10 m", 2.1e-10: "0.2 nm", 6e6: "5000 km"} {
		if _, got := roundLength(longest, ""); got != want {
			t.Errorf("up to %v m: %q, want %q", longest, got, want)
		}
	}
}

func TestAScaleBarIsAsLongAsItSays(t *testing.T) {
	dst := blank(333, 201)
	new(Renderer).Annotate(dst, dst.Rect, Overlays{ScaleBar: true}, Facts{MetresPerPixel: 62.5e-6})
	bar := bytes.Repeat([]byte{255}, 4*80)
	if !bytes.Contains(dst.Pix, bar) || bytes.Contains(dst.Pix, append(bar, 255, 255)) {
		t.Error("no bar of 5 mm, which is 80 pixels")
	}
}

func TestOverlaysStayInsideTheirArea(t *testing.T) {
	all := Overlays{Time: true, Frame: true, Speed: true, ScaleBar: true, Caption: strings.Repeat("a long\tcaption 高速 \xff", 12)}
	for _, area := range []image.Rectangle{image.Rect(9, 9, 10, 10), image.Rect(20, 30, 50, 45), image.Rect(5, 5, 190, 110), image.Rect(-40, 60, 400, 400)} {
		dst := blank(200, 120)
		new(Renderer).Annotate(dst, area, all, Facts{Info: triggered, Index: 0, Rate: 30, MetresPerPixel: 1e-4})
		for i := range 200 * 120 {
			if p := image.Pt(i%200, i/200); !p.In(area) && dst.RGBAAt(p.X, p.Y) != (color.RGBA{128, 128, 128, 255}) {
				t.Fatalf("%v, outside %v, was drawn on", p, area)
			}
		}
	}
}

func TestScaleBarIsRoundInTheChosenUnit(t *testing.T) {
	if metres, text := new(barLabel).of(0.1, BarStyle{Unit: "in", Rough: true}); metres != 0.0508 || text != "about 2 in" {
		t.Errorf("got %v m, %q", metres, text)
	}
}
