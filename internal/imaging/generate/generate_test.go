package generate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func open(tb testing.TB, name string) frame.Source {
	tb.Helper()
	src, err := Open(name)
	if err != nil {
		tb.Fatal(err)
	}
	return src
}

func read(t *testing.T, src frame.Source, index int) *frame.Frame {
	t.Helper()
	f, err := frame.Read(t.Context(), src, index)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAFrameDependsOnlyOnTheNameAndItsIndex(t *testing.T) {
	for generator := range generators {
		name := Prefix + generator + ",size=61x47,frames=40"
		src, other := open(t, name), open(t, name)
		if info := src.Info(); info.Layout != (frame.Layout{Width: 61, Height: 47, Bits: 8, Pixel: frame.Grey}) || info.Frames != 40 {
			t.Errorf("%s has %d frames of %v", name, info.Frames, info.Layout)
		}
		used := read(t, other, 30)
		other.Read(t.Context(), []frame.Request{{Index: 7, Frame: used}})
		want := read(t, src, 7).Pix
		if !bytes.Equal(used.Pix, want) {
			t.Errorf("%s: frame 7 depends on what was read before", name)
		}
		if bytes.Equal(read(t, src, 8).Pix, want) || bytes.Equal(read(t, open(t, name+",seed=2"), 7).Pix, want) {
			t.Errorf("%s: another frame or seed gives the same picture", name)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := frame.Read(ctx, src, 0); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: a cancelled read gives %v", name, err)
		}
	}
}

func TestWrongNamesSayWhatIsAllowed(t *testing.T) {
	for name, want := range map[string]string{
		"gen:":                       "use gen:demo, gen:noise or gen:mandelbrot",
		"demo":                       "names no generator",
		"gen:demo,size=640":          "write WxH",
		"gen:demo,size=0x5":          "each side is 1 to 65535",
		"gen:noise,size=60000x60000": "limit of 512 MiB",
		"gen:demo,frames=0":          "from 1 to 100000000",
		"gen:demo,seed=-1":           "from 0 up",
		"gen:demo,colour=red":        "use size=WxH, frames=N or seed=N",
	} {
		if _, err := Open(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
}

func TestTheDemoHoldsItsTriggerAtAnyLengthAndSize(t *testing.T) {
	for _, c := range []struct {
		size   string
		frames int
		first  frame.Number
		rate   frame.Rate
	}{{"1x1", 1, 0, 5}, {"300x2", 20, -2, 100}, {"3x400", 100, -11, 500}, {"64x48", 500, -55, 2500}, {"16x16", 20000, -7855, 2500}} {
		src := open(t, fmt.Sprintf("gen:demo,size=%s,frames=%d", c.size, c.frames))
		info := src.Info()
		zero, _ := info.Index(0)
		if at, known := info.Time(zero); info.Number(0) != c.first || info.Rate != c.rate || at != 0 || !known || !info.Triggered {
			t.Errorf("%d frames begin at %d, at %v a second", c.frames, info.Number(0), info.Rate)
		}
		for i := zero; i < min(c.frames, zero+eventFrames); i += 9 {
			read(t, src, i)
		}
	}
}

// dropRow finds the drop from its two edges, in the middle column of an odd width.
func dropRow(f *frame.Frame, near, radius float64) float64 {
	level := func(y int) float64 { return float64(f.Sample(f.Width/2, y, 0)) }
	edge := func(at float64, outwards int) float64 {
		inside := int(math.Round(at)) - 2*outwards
		lit, dark := level(inside+5*outwards), 0.5
		for i := 1; i <= 4; i++ {
			dark += min(1, (lit-level(inside+i*outwards))/(lit-waterLevel))
		}
		return float64(inside) + float64(outwards)*dark
	}
	return (edge(near-radius, -1) + edge(near+radius, 1)) / 2
}

func TestTheDropIsDrawnWhereGravityPutsIt(t *testing.T) {
	const name = "gen:demo,size=481x480"
	src := open(t, name)
	truth, _ := DemoOf(name)
	var heights []float64
	for _, n := range []frame.Number{-55, -30, -5} {
		index, _ := src.Info().Index(n)
		_, y, radius := truth.Drop(n)
		if seen := dropRow(read(t, src, index), y, radius); math.Abs(seen-y) > 0.25 {
			t.Errorf("frame %d shows the drop at %.2f, want %.2f", n, seen, y)
		}
		heights = append(heights, y*truth.MillimetresPerPixel()/1000)
	}
	interval := 25 / float64(src.Info().Rate)
	if g := (heights[0] - 2*heights[1] + heights[2]) / interval / interval; math.Abs(g-9.81) > 1e-6 {
		t.Errorf("the drop falls at %v m/s²", g)
	}
}

func TestTheRulerIsTrueToTheScale(t *testing.T) {
	d := newDemo(options{width: 640, height: 480, frames: 1})
	light, ticks := newBackdrop(d.camera, d.layout()).light, 0
	x := int(d.camera.x - 23.6/d.MillimetresPerPixel())
	for y := 1; y < int(d.camera.y)-3; y++ {
		if light.Sample(x, y, 0) < 110 && light.Sample(x, y-1, 0) >= 110 {
			ticks++
		}
	}
	if want := int((d.camera.y - 1) * d.MillimetresPerPixel()); ticks != want {
		t.Errorf("%d ticks in %d mm", ticks, want)
	}
}

func TestSensorNoiseGrowsWithTheLightAndHasNoBias(t *testing.T) {
	for level, sigma := range map[byte]float64{20: 0.89, 200: 1.67} {
		row, r := bytes.Repeat([]byte{level}, 20003), newRandom(1, 0)
		r.expose(row)
		var mean, square float64
		for _, v := range row {
			d := float64(v) - float64(level)
			mean, square = mean+d/float64(len(row)), square+d*d/float64(len(row))
		}
		if math.Abs(mean) > 0.04 || math.Abs(math.Sqrt(square)-sigma) > 0.05 {
			t.Errorf("level %d: bias %.3f, deviation %.3f", level, mean, math.Sqrt(square))
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add("gen:demo,size=9x7,frames=30,seed=4")
	f.Add("gen:mandelbrot,size=3×2")
	f.Add("gen:noise,frames=1,size=2X2")
	f.Fuzz(func(t *testing.T, name string) {
		src, err := Open(name)
		if err != nil {
			return
		}
		info := src.Info()
		if err := info.Validate(); err != nil || info.Frames < 1 {
			t.Fatalf("opened with %d frames: %v", info.Frames, err)
		}
		if info.Size() < 5000 {
			read(t, src, info.Frames/5)
		}
	})
}

func BenchmarkDemo1696x1710(b *testing.B) {
	src := open(b, "gen:demo,size=1696x1710,frames=2000")
	batch := []frame.Request{{Frame: frame.New(src.Info().Layout)}}
	src.Read(b.Context(), batch)
	for b.Loop() {
		batch[0].Index = (batch[0].Index + 1237) % 2000
		src.Read(b.Context(), batch)
	}
}
