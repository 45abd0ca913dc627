package chart

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/jlx/internal/base/sensor"
)

// A proof is a canvas that notes where text goes.
type proof struct {
	pen   *Pen
	lines []string
	boxes []image.Rectangle
}

func (*proof) fill(image.Rectangle, color.NRGBA)      {}
func (*proof) stroke([][]point, float64, color.NRGBA) {}
func (*proof) picture(image.Rectangle, *image.RGBA)   {}

func (p *proof) text(at image.Point, side alignment, line string, _ color.NRGBA) {
	const halfHeight = 4.5
	width, half := p.pen.face.Width(line), int(halfHeight*p.pen.Scale)
	if left := at.X - width*int(side)/2; line != "" {
		p.lines, p.boxes = append(p.lines, line), append(p.boxes, image.Rect(left, at.Y-half, left+width, at.Y+half))
	}
}

func randomTraces(random *rand.Rand) (traces []sensor.Trace) {
	for range 1 + random.IntN(1+random.IntN(24)) {
		size, middle := math.Pow10(random.IntN(20)-9), float64(random.IntN(3)-1)*math.Pow10(random.IntN(5))
		values := make([]float64, 20)
		for i := range values {
			values[i] = size * (middle + random.NormFloat64())
		}
		name, unit := strings.Repeat("Load cell ", 1+random.IntN(1+random.IntN(12))), []string{"", "kN", "m/s²", "a unit with a very long name"}[random.IntN(4)]
		traces = append(traces, trace(name, unit, random.Float64()-0.5, 0.5, values))
	}
	return traces
}

func TestNoTextCoversACurveOrOtherText(t *testing.T) {
	random, pens := rand.New(rand.NewPCG(5, 6)), []*Pen{NewPen(1), NewPen(1.3), NewPen(2.4)}
	for trial := range 150 {
		p, c := plotOf(randomTraces(random)...), &proof{pen: pens[trial%len(pens)]}
		bounds := image.Rect(0, 0, c.pen.pixels(320+1200*random.Float64()), c.pen.pixels(90+400*random.Float64()))
		if trial%4 == 0 {
			p.Zoom = Span{3, 3 + math.Pow10(-random.IntN(7))}
		}
		look := Look{Cursor: trial%2 == 0}
		for i := 0; !look.Cursor && i < 6; i++ {
			look.Moments = append(look.Moments, 10*random.Float64())
		}
		area := p.draw(c, bounds, c.pen, look)
		if look.Cursor {
			area.drawValues(c, 3, c.pen)
		}
		for i, box := range c.boxes {
			if !box.In(bounds) {
				t.Fatalf("trial %d: %q at %v leaves %v", trial, c.lines[i], box, bounds)
			}
			for _, l := range area.Lanes {
				if box.Overlaps(l.Pixels) {
					t.Fatalf("trial %d: %q at %v lies on the curves at %v", trial, c.lines[i], box, l.Pixels)
				}
			}
			for k, other := range c.boxes[:i] {
				if box.Overlaps(other) {
					t.Fatalf("trial %d: %q at %v covers %q at %v", trial, c.lines[i], box, c.lines[k], other)
				}
			}
		}
		if len(area.Lanes) < len(p.Lanes) && !strings.Contains(strings.Join(c.lines, " "), "No room") {
			t.Fatalf("trial %d: %d of %d lanes are drawn, with the text %q", trial, len(area.Lanes), len(p.Lanes), c.lines)
		}
	}
}

func TestHeightLeavesRoomForEveryLine(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 100 {
		traces, width := randomTraces(random), 320+random.IntN(1200)
		for i := range traces {
			traces[i].Label = "Load cell 12"
		}
		p, look := plotOf(traces...), Look{Cursor: true}
		area := p.layOut(image.Rect(0, 0, width, int(Height(len(p.Lanes), len(traces), float64(width), roomyLane+4, look))), NewPen(1), look)
		lines := 0
		for _, l := range area.Lanes {
			lines += len(l.legend.entries)
		}
		if lines != len(traces) {
			t.Errorf("trial %d: %d of %d lines are named at a width of %d", trial, lines, len(traces), width)
		}
	}
}

func written(p Plot, height int, x float64) string {
	c := &proof{pen: NewPen(1)}
	p.draw(c, image.Rect(0, 0, 640, height), c.pen, Look{Cursor: true, Elsewhere: "See the list"}).drawValues(c, x, c.pen)
	return strings.Join(c.lines, "|") + "|"
}

func TestValueHasTheDigitsOfItsLanesRange(t *testing.T) {
	p := plotOf(trace("F", "g", 0, 1, []float64{0.052, 0.05243, 0.054, 0.053, 0.053, 30, 0}))
	for zoom, want := range map[Span]string{{}: "|0.05 g|", {0, 2.5}: "|0.05243 g|"} {
		p.Zoom = zoom
		if got := written(p, 200, 1); !strings.Contains(got, want) {
			t.Errorf("zoomed to %v, the text %q lacks %q", zoom, got, want)
		}
	}
}

func TestPlotSaysWhereToReadTheChannelsThatItHides(t *testing.T) {
	for _, unit := range []string{"V", ""} {
		var traces []sensor.Trace
		for range 9 {
			traces = append(traces, trace("A long name of a channel", unit, 0, 1, []float64{1, 2}))
		}
		for height, want := range map[int]bool{110: true, 900: false} {
			if got := written(plotOf(traces...), height, 1); strings.Contains(got, "See the list") != want {
				t.Errorf("in %q at a height of %d, the text is %q", unit, height, got)
			}
		}
	}
}
