package render

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/imaging/bayer"
	"example.org/jlx/internal/testkit/fixture"
)

var allPixels = []frame.Pixel{frame.Grey, frame.RGB, frame.BayerRGGB, frame.BayerGRBG, frame.BayerGBRG, frame.BayerBGGR}

// painted returns a frame of a scene, as a sensor of the layout would record it.
func painted(l frame.Layout, scene func(x, y, channel int) int) *frame.Frame {
	f := frame.New(l)
	redX, redY := l.Pixel.Red()
	for y := range l.Height {
		for x := range l.Width {
			for c := range l.Channels() {
				colour := c
				if l.Pixel.IsBayer() {
					colour = (x^redX)&1 + (y^redY)&1
				}
				f.SetSample(x, y, c, uint16(scene(x, y, colour)))
			}
		}
	}
	return f
}

func noisy(l frame.Layout) *frame.Frame {
	random := rand.New(rand.NewPCG(3, 4))
	return painted(l, func(_, _, _ int) int { return random.IntN(int(l.Max()) + 1) })
}

func grey(width, height, bits int) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: bits, Pixel: frame.Grey}
}

func drawn(f *frame.Frame, width, height int, v View, s Settings, q Quality) *image.RGBA {
	dst := image.NewRGBA(image.Rect(0, 0, width, height))
	new(Renderer).Draw(dst, f, v, s, q)
	return dst
}

func TestEnlargedPixelsAreSharpAndAreThoseUnderThePointer(t *testing.T) {
	for _, pixel := range allPixels[:2] {
		f := noisy(frame.Layout{Width: 37, Height: 11, Bits: 8, Pixel: pixel})
		for _, v := range []View{{Scale: 1}, {Scale: 1, X: 3.4, Y: -2.5}, {Scale: 3, X: -20, Y: 4}, {Scale: 1.37, X: 0.2, Y: 0.9}, {Scale: 200, X: -3000, Y: -450}} {
			dst := drawn(f, 60, 30, v, Settings{}, Quick)
			for i := range 60 * 30 {
				x, y := i%60, i/60
				want := color.RGBA{A: 255}
				if p, inside := v.PixelAt(image.Pt(37, 11), float64(x)+0.1, float64(y)+0.9); inside {
					at := func(c int) uint8 { return uint8(f.Sample(p.X, p.Y, c%f.Channels())) }
					want = color.RGBA{at(0), at(1), at(2), 255}
				}
				if got := dst.RGBAAt(x, y); got != want {
					t.Fatalf("%s, %+v: (%d, %d) is %v, want %v", pixel, v, x, y, got, want)
				}
			}
		}
	}
}

func areaMean(f *frame.Frame, v View, screenX, screenY, channel int) float64 {
	share := func(pixel, screen int, corner float64) float64 {
		return max(0, min(corner+float64(pixel+1)*v.Scale, float64(screen+1))-max(corner+float64(pixel)*v.Scale, float64(screen)))
	}
	var sum, area float64
	for y := range f.Height {
		if down := share(y, screenY, v.Y); down > 0 {
			for x := range f.Width {
				part := down * share(x, screenX, v.X)
				sum, area = sum+part*float64(f.Sample(x, y, channel)), area+part
			}
		}
	}
	return sum / area
}

func TestReducedPixelsAreTheMeansOfTheirAreas(t *testing.T) {
	for _, l := range []frame.Layout{grey(90, 31, 8), grey(90, 31, 12), {Width: 50, Height: 31, Bits: 16, Pixel: frame.RGB}} {
		f := noisy(l)
		for _, v := range []View{{Scale: 0.5}, {Scale: 0.93, X: -7.3, Y: 1.2}, {Scale: 0.38, X: 2.7, Y: -1.1}, {Scale: 0.07, X: 1, Y: 1}} {
			dst := drawn(f, 40, 20, v, Settings{}, Quick)
			shown := v.Bounds(image.Pt(l.Width, l.Height)).Intersect(dst.Rect)
			for y := shown.Min.Y; y < shown.Max.Y; y++ {
				for x := shown.Min.X; x < shown.Max.X; x++ {
					c := (x + y) % l.Channels()
					got, want := dst.Pix[dst.PixOffset(x, y)+c], 255*areaMean(f, v, x, y, c)/float64(l.Max())
					if math.Abs(float64(got)-want) > 0.54 {
						t.Fatalf("%v, %+v: (%d, %d) is %d, want %.2f", l, v, x, y, got, want)
					}
				}
			}
		}
	}
}

func TestSettingsGiveTheirColours(t *testing.T) {
	shade := func(v uint8) color.RGBA { return color.RGBA{v, v, v, 255} }
	for _, c := range []struct {
		bits, sample int
		settings     Settings
		want         color.RGBA
	}{
		{12, 4095, Settings{}, shade(255)},
		{12, 60000, Settings{}, shade(255)},
		{12, 30000, Settings{White: 60000}, shade(128)},
		{1, 1, Settings{}, shade(255)},
		{12, 120, Settings{Black: 100, White: 200}, shade(51)},
		{12, 99, Settings{Black: 100, White: 200}, shade(0)},
		{16, 16384, Settings{Gamma: 2}, shade(128)},
		{8, 200, Settings{White: 1000}, shade(51)},
		{8, 200, Settings{Black: 4000}, shade(0)},
		{8, 55, Settings{Map: Inverted}, shade(200)},
		{8, 255, Settings{Map: Fire}, Fire.At(1)},
		{8, 254, Settings{WarnSaturated: true}, shade(254)},
		{12, 4094, Settings{WarnSaturated: true, White: 100}, shade(255)},
		{12, 4095, Settings{WarnSaturated: true, White: 9000}, color.RGBA{255, 32, 32, 255}},
	} {
		f := painted(grey(1, 1, c.bits), func(_, _, _ int) int { return c.sample })
		if got := drawn(f, 1, 1, View{Scale: 1}, c.settings, Fine).RGBAAt(0, 0); got != c.want {
			t.Errorf("%d of %d bits with %+v is %v, want %v", c.sample, c.bits, c.settings, got, c.want)
		}
	}
}

func TestColoursAreBalancedAtAnyZoom(t *testing.T) {
	for _, pixel := range allPixels[1:] {
		f := painted(frame.Layout{Width: 41, Height: 23, Bits: 8, Pixel: pixel}, func(_, _, c int) int { return []int{100, 120, 60}[c] })
		for s, want := range map[Settings]color.RGBA{
			{RedGain: 2, BlueGain: 0.5}:            {200, 120, 30, 255},
			{RedGain: 1.2, BlueGain: 2, Map: Fire}: Fire.At(120.0 / 255),
		} {
			for i, v := range []View{{Scale: 1}, {Scale: 1, X: -1, Y: -1}, {Scale: 0.3, X: 0, Y: 0}, {Scale: 0.3, X: -1, Y: -1}, {Scale: 5, X: -17, Y: -8}, {Scale: 5, X: -17, Y: -8}} {
				dst := drawn(f, 11, 6, v, s, Quality(i%2))
				if !bytes.Equal(dst.Pix, bytes.Repeat([]byte{want.R, want.G, want.B, 255}, 11*6)) {
					t.Errorf("%s, %+v, %+v: not all %v: %v", pixel, v, s, want, dst.Pix[:12])
				}
			}
		}
	}
}

func TestAFineMosaicIsGradientCorrected(t *testing.T) {
	f := noisy(frame.Layout{Width: 40, Height: 9, Bits: 8, Pixel: frame.BayerGBRG})
	dst := drawn(f, 30, 8, View{Scale: 1, X: -3, Y: -1}, Settings{}, Fine)
	want := bayer.Planes{make([]uint16, 30), make([]uint16, 30), make([]uint16, 30)}
	for y := range 8 {
		bayer.Row(want, f, 3, y+1)
		for x := range 30 {
			if got := dst.RGBAAt(x, y); got != (color.RGBA{uint8(want[0][x]), uint8(want[1][x]), uint8(want[2][x]), 255}) {
				t.Fatalf("(%d, %d) is %v", x, y, got)
			}
		}
	}
}

func TestOneSaturatedSampleIsMarkedInAReducedPicture(t *testing.T) {
	for _, pixel := range allPixels {
		l := frame.Layout{Width: 200, Height: 100, Bits: 12, Pixel: pixel}
		f, s := painted(l, func(_, _, _ int) int { return 4094 }), Settings{WarnSaturated: true}
		f.SetSample(55, 34, 0, 4095)
		dst := drawn(f, 20, 10, View{Scale: 0.1}, s, Fine)
		for i := range 200 {
			if marked := dst.RGBAAt(i%20, i/20) == s.warningColour(l); marked != (i == 3*20+5) {
				t.Errorf("%s: (%d, %d) marked: %v", pixel, i%20, i/20, marked)
			}
		}
	}
}

func TestAPartLeavesTheRestAlone(t *testing.T) {
	f, v, part := noisy(frame.Layout{Width: 70, Height: 50, Bits: 10, Pixel: frame.BayerRGGB}), View{Scale: 0.6, X: 5, Y: 3}, image.Rect(21, 4, 90, 37)
	whole, dst := drawn(f, 60, 40, v, Settings{}, Quick), image.NewRGBA(image.Rect(0, 0, 60, 40))
	new(Renderer).DrawPart(dst, part, f, v, Settings{}, Quick)
	for i := range 60 * 40 {
		var want color.RGBA
		if image.Pt(i%60, i/60).In(part) {
			want = whole.RGBAAt(i%60, i/60)
		}
		if got := dst.RGBAAt(i%60, i/60); got != want {
			t.Fatalf("(%d, %d) is %v, want %v", i%60, i/60, got, want)
		}
	}
}

func TestNoPictureOrNoViewLeavesTheBackground(t *testing.T) {
	r, f := Renderer{Background: color.RGBA{R: 9}}, noisy(grey(4, 4, 8))
	for i, v := range []View{{Scale: 1}, {}, {Scale: math.NaN()}, {Scale: math.Inf(1)}, {Scale: 1, X: math.NaN(), Y: 0}, {Scale: 1, X: 1e300, Y: 0}, {Scale: 1, X: -9, Y: 0}} {
		dst := image.NewRGBA(image.Rect(0, 0, 3, 3))
		r.Draw(dst, []*frame.Frame{nil, f}[min(i, 1)], v, Settings{}, Quick)
		if !bytes.Equal(dst.Pix, bytes.Repeat([]byte{9, 0, 0, 255}, 9)) {
			t.Errorf("%+v drew %v", v, dst.Pix)
		}
	}
}

// One renderer goes through all cases, so stale tables and buffers show too.
func TestVectorKernelsDrawWhatPlainOnesDo(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random, reused := rand.New(rand.NewPCG(5, 6)), Renderer{kernels: kernelsFor(level)}
		for round := range 150 {
			l := frame.Layout{Width: 1 + random.IntN(150), Height: 1 + random.IntN(12), Bits: []int{8, 12, 5, 10}[random.IntN(4)], Pixel: allPixels[round%6]}
			f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), round%2 == 0)}
			for i := range f.Pix {
				f.Pix[i] = byte(random.Uint32()) >> (random.IntN(8) * (round % 4 / 2))
			}
			v := View{[]float64{1, math.Exp(random.NormFloat64()), 0.002}[random.IntN(9)/4], []float64{0, 0.9, 2}[random.IntN(3)], random.NormFloat64() * 5, random.NormFloat64()}
			s := Settings{Black: random.IntN(9), Map: ColourMaps[random.IntN(3)], RedGain: 0.5 + random.Float64(), WarnSaturated: random.IntN(3) == 0}
			q, want := Quality(random.IntN(2)), image.NewRGBA(image.Rect(0, 0, 1+random.IntN(120), 8))
			got := &image.RGBA{Pix: fixture.Guarded(t, len(want.Pix), round%2 == 0), Stride: want.Stride, Rect: want.Rect}
			(&Renderer{kernels: &plainKernels}).Draw(want, f, v, s, q)
			reused.Draw(got, f, v, s, q)
			if !bytes.Equal(got.Pix, want.Pix) {
				t.Fatalf("%v, %+v, %+v: the pictures differ", l, v, s)
			}
		}
	})
}

func TestPlayingAllocatesNothing(t *testing.T) {
	for i, pixel := range allPixels[:4] {
		var r Renderer
		var h Histogram
		f, dst := noisy(frame.Layout{Width: 100, Height: 60, Bits: 12, Pixel: pixel}), image.NewRGBA(image.Rect(0, 0, 50, 40))
		if n := testing.AllocsPerRun(3, func() {
			r.Draw(dst, f, Fit(Shape{Point: image.Pt(100, 60)}, dst.Rect), Settings{Gamma: 2}, Quality(i%2))
			h.Count(f, Quick)
		}); n != 0 {
			t.Errorf("%s: %v allocations a frame", pixel, n)
		}
	}
}

func BenchmarkFit1696x1710Into1280x650(b *testing.B) {
	for _, c := range []struct {
		bits    int
		pixel   frame.Pixel
		quality Quality
	}{{8, frame.Grey, Quick}, {12, frame.Grey, Quick}, {12, frame.BayerGBRG, Quick}, {12, frame.BayerGBRG, Fine}, {8, frame.RGB, Quick}} {
		f := noisy(frame.Layout{Width: 1696, Height: 1710, Bits: c.bits, Pixel: c.pixel})
		dst := image.NewRGBA(image.Rect(0, 0, 1280, 650))
		for _, level := range cpu.Supported() {
			b.Run(fmt.Sprintf("%s-%d-%s/%s", c.pixel, c.bits, []string{"quick", "fine"}[c.quality], level), func(b *testing.B) {
				r := Renderer{kernels: kernelsFor(level)}
				r.Draw(dst, f, Fit(Shape{Point: image.Pt(f.Width, f.Height)}, dst.Rect), Settings{}, c.quality)
				for b.Loop() {
					r.Draw(dst, f, Fit(Shape{Point: image.Pt(f.Width, f.Height)}, dst.Rect), Settings{}, c.quality)
				}
			})
		}
	}
}

func BenchmarkActualSize1280x650(b *testing.B) {
	f, dst := noisy(grey(1696, 1710, 8)), image.NewRGBA(image.Rect(0, 0, 1280, 650))
	var r Renderer
	for b.Loop() {
		r.Draw(dst, f, View{Scale: 1}, Settings{}, Quick)
	}
}
