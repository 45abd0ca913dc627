package render

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// someFrame lies against a guard page. Every other one has samples beyond its stated depth.
func someFrame(t *testing.T, random *rand.Rand, round int) *frame.Frame {
	l := frame.Layout{Width: 1 + random.IntN(90), Height: 1 + random.IntN(7), Bits: []int{8, 12, 5, 16}[random.IntN(4)], Pixel: allPixels[round%6]}
	f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), random.IntN(2) == 0)}
	mask := []uint16{l.Max(), math.MaxUint16}[random.IntN(2)]
	for i := range l.Width * l.Height * l.Channels() {
		at := i / l.Channels()
		f.SetSample(at%l.Width, at/l.Width, i%l.Channels(), uint16(random.Uint32())&mask)
	}
	return f
}

func someSettings(random *rand.Rand, l frame.Layout) Settings {
	full := int(l.Max())
	s := Settings{Black: random.IntN(full / 2), White: full/2 + random.IntN(full), RedGain: 0.5 + random.Float64(), BlueGain: 0.3 + 3*random.Float64()}
	s.sensorBlack, s.sensorWhite = uint16(random.IntN(full/8)), uint16(full-random.IntN(full/8))
	switch random.IntN(8) {
	case 0:
		s.Gamma = 2.2
	case 1:
		s.Map = ColourMaps[random.IntN(len(ColourMaps))]
	case 2, 3:
		s.WarnSaturated = true
	case 4:
		s = Settings{}
	}
	return s
}

// Enlarging by Draw goes through the scaler, so this also holds the planes to it.
func TestEnlargedTexelsAreWhatDrawGives(t *testing.T) {
	fixture.SkipUnderRace(t)
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random, reused := rand.New(rand.NewPCG(7, 8)), Renderer{kernels: kernelsFor(level)}
		for round := range 900 {
			f := someFrame(t, random, round)
			scale := []float64{1.25, 2, 1 + 3*random.Float64(), 0.3 + random.Float64()}[random.IntN(4)]
			v := View{scale, []float64{0, 0, 0.5, 1.1}[random.IntN(4)], math.Round(random.NormFloat64()*20) / 2, random.NormFloat64()}
			s, q := someSettings(random, f.Layout), Quality(random.IntN(2))
			part := image.Rect(random.IntN(9), random.IntN(2), 150-random.IntN(60), 12)

			want, got := image.NewRGBA(image.Rect(0, 0, 150, 12)), image.NewRGBA(image.Rect(0, 0, 150, 12))
			p := v.Project(f, part)
			(&Renderer{kernels: &plainKernels}).DrawPart(want, p.Screen, f, v, s, q)
			size := p.Texels.Size()
			texels := &image.RGBA{Pix: fixture.Guarded(t, max(4, 4*size.X*size.Y), round%2 == 0), Stride: 4 * size.X, Rect: p.Texels}
			reused.DrawTexels(texels, f, &p, s, q)
			p.Enlarge(got, image.Rect(0, 0, 40, 12), texels)
			p.Enlarge(got, image.Rect(40, 0, 150, 12), texels)
			if !bytes.Equal(got.Pix, want.Pix) {
				t.Fatalf("%v, %+v, %+v, quality %d: the pictures differ", f.Layout, v, s, q)
			}
		}
	})
}

func TestOnlyVisiblePixelsAreDrawnAndOnlyOnce(t *testing.T) {
	f, screen := frame.New(grey(2560, 1600, 8)), image.Rect(0, 0, 3840, 2000)
	fitted := Fit(Shape{Point: image.Pt(2560, 1600)}, screen).Project(f, screen)
	for _, c := range []struct {
		view    View
		texels  image.Rectangle
		covered bool
	}{
		{View{Scale: 1.25, X: 320}, image.Rect(0, 0, 2560, 1600), true},
		{View{Scale: 8, X: -804, Y: -80}, image.Rect(100, 10, 581, 260), true},
		{View{Scale: 0.5, X: 7, Y: 9}, image.Rect(7, 9, 1287, 809), false},
		{View{Scale: 1.25, Aspect: 0.4, X: 10}, image.Rect(10, 0, 1290, 1600), false},
		{View{Scale: 1, X: 4000}, image.Rectangle{}, true},
	} {
		p := c.view.Project(f, screen)
		if p.Texels != c.texels || fitted.Covers(&p) != c.covered {
			t.Errorf("%+v needs the texels %v, covered: %v", c.view, p.Texels, fitted.Covers(&p))
		}
		if p.Covers(&fitted) != (p.Texels == fitted.Texels) {
			t.Errorf("%+v is wrong about covering the whole picture", c.view)
		}
	}
}

func TestLinearLevelsAreRoundedToTheNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 60 {
		l := frame.Layout{Bits: []int{8, 12, 16}[round%3], Pixel: frame.RGB}
		s := someSettings(random, l)
		s.Gamma, s.Map, s.WarnSaturated = 1, Grey, false
		var tn tone
		tn.prepare(s, l)
		s = tn.settings
		for i, got := range tn.tables[0] {
			want := 255 * (s.balanced(float64(i)/float64(tn.steps), s.RedGain) - float64(s.Black)) / float64(s.White-s.Black)
			if math.Abs(float64(got)-max(0, min(want, 255))) > 0.5002 {
				t.Fatalf("%+v: entry %d is %d, want %.4f", s, i, got, want)
			}
		}
	}
}

func TestBandsDrawWhatOneGoroutineDoes(t *testing.T) {
	f := noisy(frame.Layout{Width: 1100, Height: 730, Bits: 12, Pixel: frame.BayerGRBG})
	shared := Renderer{Threads: 3}
	for i, scale := range []float64{1, 1, 0.3, 0.3, 1.1} {
		v, q := View{Scale: scale, Y: 3}, Quality(i%2)
		got := image.NewRGBA(image.Rect(0, 0, 1100, 740))
		shared.Draw(got, f, v, Settings{}, q)
		if !bytes.Equal(got.Pix, drawn(f, 1100, 740, v, Settings{}, q).Pix) || len(shared.bands.workers) != 3 {
			t.Errorf("at a scale of %v, %d goroutines drew another picture", scale, len(shared.bands.workers))
		}
	}
}

func BenchmarkTexelsOf2560x1600(b *testing.B) {
	for _, l := range []frame.Layout{{Bits: 12, Pixel: frame.BayerGBRG}, {Bits: 8, Pixel: frame.BayerGBRG}, {Bits: 8, Pixel: frame.RGB}, {Bits: 8, Pixel: frame.Grey}} {
		l.Width, l.Height = 2560, 1600
		f, dst := noisy(l), image.NewRGBA(image.Rect(0, 0, l.Width, l.Height))
		p := View{Scale: 1}.Project(f, dst.Rect)
		for _, c := range []struct {
			name     string
			settings Settings
			quality  Quality
		}{{"quick", Settings{}, Quick}, {"fine", Settings{}, Fine}, {"gamma", Settings{Gamma: 2.2}, Quick}} {
			b.Run(fmt.Sprintf("%s-%d-%s", l.Pixel, l.Bits, c.name), func(b *testing.B) {
				var r Renderer
				for b.Loop() {
					r.DrawTexels(dst, f, &p, c.settings, c.quality)
				}
			})
		}
	}
}
