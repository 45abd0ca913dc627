package filter

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/scheduler"
)

func swing(pixels, hz float64, index int) float64 {
	return pixels * math.Sin(2*math.Pi*hz*float64(index)/1000)
}

// centroid is that of what is brighter than a ground of 30, between two columns.
func centroid(f *frame.Frame, left, right int) place {
	var sum place
	var weights float64
	for y := range f.Height {
		for x := left; x < right; x++ {
			weight := max(0, float64(f.Sample(x, y, f.Channels()/2))*255/float64(f.Max())-40)
			sum, weights = sum+complex(weight*float64(x), weight*float64(y)), weights+weight
		}
	}
	return scaled(sum, 1/weights)
}

// phasors returns the swing of a spot in x and in y, as multiples of a sine.
func phasors(chain *Chain, frames clip, left, right int, hz float64) (x, y complex128) {
	var weights float64
	start := centroid(frames[0], left, right)
	for i, f := range frames {
		t, _ := chain.Stream.Info().Time(i)
		weight := ease(float64(min(i, len(frames)-1-i)) / float64(len(frames)/2))
		turn, p := cmplx.Rect(weight, math.Pi/2-2*math.Pi*hz*t.Seconds()), centroid(f, left, right)-start
		x, y, weights = x+scaled(turn, real(p)), y+scaled(turn, imag(p)), weights+weight
	}
	return scaled(x, 2/weights), scaled(y, 2/weights)
}

// twoSpots has one that swings down by 0.05 pixel at 137.3 Hz, and across by a whole
// pixel at 20 Hz. The other swings by 0.05 pixel at 200 Hz. The lamp flickers at 132 Hz.
func twoSpots(l frame.Layout, frames int) *fixture.Source {
	camera := scene.Grey(0, 0, frames)
	camera.Layout = l
	return camera.Film(func(i int) scene.Light {
		return scene.Flat(30).Spot(12+swing(1, 20, i), 12+swing(0.05, 137.3, i), 2.5, 180).
			Spot(52, 12+swing(0.05, 200, i), 2.5, 180).Times(1 + swing(0.05, 132, i))
	})
}

func TestMagnifyEnlargesOnlyTheMotionInItsBand(t *testing.T) {
	grey := layout(64, 24, 8, frame.Grey)
	for name, src := range map[string]*fixture.Source{
		"grey":           twoSpots(grey, 200),
		"mosaic":         twoSpots(layout(64, 24, 12, frame.BayerGRBG), 200),
		"colour":         twoSpots(layout(64, 24, 16, frame.RGB), 200),
		"missing frames": scene.Without(twoSpots(grey, 200), func(i int) bool { return i%37 == 9 }),
	} {
		chain := apply(t, scene.Open(t, src), "magnify=125:150,40", Options{})
		frames := framesOf(t, chain)
		_, inBand := phasors(chain, frames, 0, 32, 137.3)
		below, _ := phasors(chain, frames, 0, 32, 20)
		_, above := phasors(chain, frames, 32, 64, 200)
		_, still := phasors(chain, frames, 32, 64, 137.3)
		_, lamp := phasors(chain, frames, 32, 64, 132)
		t.Logf("%s: in the band %.3f, below %.3f, above %.3f, still %.3f, lamp %.3f", name, inBand, below, above, still, lamp)
		if cmplx.Abs(inBand-2) > 0.3 || cmplx.Abs(below-1) > 0.1 || cmplx.Abs(above-0.05) > 0.03 || cmplx.Abs(still) > 0.2 || cmplx.Abs(lamp) > 0.2 {
			t.Errorf("%s: want 2, 1, 0.05, 0 and 0", name)
		}
	}
}

func TestEachPartsOwnMotionIsMeasured(t *testing.T) {
	const frames = 100
	for name, c := range map[string]struct {
		show func(i int, shift float64) scene.Light
		// want is the share of the shift at x = 8, 24 and 40.
		want [3]float64
	}{
		"a strip between still parts": {func(_ int, shift float64) scene.Light {
			parts := []scene.Light{scene.Speckle(0, 0), scene.Speckle(0, shift), scene.Speckle(0, 0)}
			return func(x, y float64) float64 { return parts[int(x)/16](x, y) }
		}, [3]float64{0, 1, 0}},
		"the plain inside of a disc":    {func(_ int, shift float64) scene.Light { return scene.Flat(150).Disc(24, 16+shift, 13, 60) }, [3]float64{1, 1, 1}},
		"a part that sways by 5 pixels": {func(i int, shift float64) scene.Light { return scene.Speckle(swing(5, 7, i), shift) }, [3]float64{1, 1, 1}},
	} {
		src := scene.Grey(48, 32, frames).Film(func(i int) scene.Light { return c.show(i, swing(0.05, 140, i)) })
		p := apply(t, scene.Open(t, src), "magnify=110:170,40", Options{}).Steps[0].stage.(*magnify).inBand
		for i, want := range c.want {
			var share float64
			for k := range frames {
				share += float64(imag(p.in(k)[2*p.columns+1+2*i])) * swing(2/0.05/frames, 140, k)
			}
			if math.Abs(share-want) > 0.15 {
				t.Errorf("%s: %.2f of the shift is measured at x = %d, want %v", name, share, 8+16*i, want)
			}
		}
	}
}

func TestABandPassKeepsItsBandAndNoDrift(t *testing.T) {
	seconds := make([]float64, 1000)
	for i := range seconds {
		seconds[i] = float64(i) / 1000
	}
	times, _ := newTimeGrid(seconds)
	for _, c := range []struct {
		band
		hz, gain, middle, ends float64
	}{
		{band{130, 145}, 137.3, 1, 0.01, 0.5}, {band{130, 145}, 132, 1, 0.05, 0.7}, {band{137, 137.5}, 137.3, 1, 0.2, 0.5},
		{band{130, 145}, 30, 0, 1e-4, 2e-3}, {band{130, 145}, 160, 0, 5e-3, 0.2},
		{band{20, 200}, 100, 1, 0.01, 1}, {band{20, 200}, 3, 0, 0.01, 0.1}, {band{0, 9000}, 400, 1, 0.01, 0.2},
	} {
		path := make([]place, len(seconds))
		for i := range path {
			path[i] = complex(swing(1, c.hz, i)+0.01*float64(i), 5)
		}
		newBandPass(times, c.band).apply(path)
		worst := func(from, to int) (most float64) {
			for i := from; i < to; i++ {
				most = max(most, cmplx.Abs(path[i]-complex(swing(c.gain, c.hz, i), 0)))
			}
			return most
		}
		if middle, ends := worst(300, 700), worst(0, 1000); middle > c.middle || ends > c.ends {
			t.Errorf("%v Hz through %v is off by %.2g in the middle, and by %.2g at the ends", c.hz, c.band, middle, ends)
		}
	}
}

func TestMagnifyLeavesOtherFramesAndAGainOfOneAsRecorded(t *testing.T) {
	in := randomClip(layout(19, 11, 12, frame.BayerRGGB), 12, 12)
	expect(t, "a gain of 1", framesOf(t, apply(t, in.stream(t), "magnify=100:300,1", Options{})), in)
	expect(t, "before A", framesOf(t, apply(t, in.stream(t), "magnify=100:300,50,-1:", Options{}))[:3], in[:3])
}

func TestMagnifyTakesPicturesOfAnySize(t *testing.T) {
	for _, l := range []frame.Layout{layout(1, 1, 8, frame.Grey), layout(2, 2, 16, frame.BayerRGGB), layout(40, 3, 8, frame.RGB), layout(3, 17, 8, frame.BayerGBRG)} {
		in := paintClip(l, 9, func(_, x, y, _ int) int { return x * y })
		expect(t, fmt.Sprint("a still picture of ", l), framesOf(t, apply(t, in.stream(t), "magnify=0:500,1000", Options{})), in)
	}
}

func TestAnotherBandOrGainReadsNoFrameAgain(t *testing.T) {
	stream := scene.Open(t, twoSpots(layout(24, 24, 8, frame.Grey), 20))
	first := apply(t, stream, "magnify=125:150,40", Options{})
	for text, want := range map[string]string{"magnify=125:150,9": "", "magnify=10:30,40": "Filtering motion", "magnify=125:150,40,3:": "Measuring motion"} {
		got := ""
		again := apply(t, stream, text, Options{Previous: first, Progress: func(r progress.Report) {
			if got == "" {
				got = r.Doing
			}
		}})
		if got != want {
			t.Errorf("%s begins with %q, want %q", text, got, want)
		}
		expect(t, text, framesOf(t, again), framesOf(t, apply(t, stream, text, Options{})))
	}
}

func TestMagnifyPassesOverADamagedFrame(t *testing.T) {
	src := fixture.NewSource(layout(9, 9, 8, frame.Grey), 12, 1000, func(i int, _ *frame.Frame) error {
		return map[int]error{4: frame.ErrDamaged}[i]
	})
	stream := apply(t, streamOf(t, src, scheduler.Config{}), "magnify=10:90,5", Options{}).Stream
	if err := stream.Each(t.Context(), frame.Range{First: 5, Last: 11}, func(int, *frame.Frame) error { return nil }); err != nil {
		t.Error(err)
	}
}

func TestMagnifySaysWhatItNeeds(t *testing.T) {
	blank := func(frames int, rate frame.Rate) *fixture.Source {
		return fixture.NewSource(layout(9, 9, 8, frame.Grey), frames, rate, nil)
	}
	for _, c := range []struct {
		src        *fixture.Source
		text, want string
	}{
		{blank(20, 0), "magnify=1:2,3", "need the frame rate"},
		{blank(20, 1000), "magnify=600:700,3", "LO is 600: use less than 500"},
		{blank(7, 1000), "magnify=1:2,3", "use 8 or more"},
		{blank(20, 1000), "magnify=1:2,3,::2", "use no step"},
		{blank(200000, 1000), "magnify=1:2,3", "up to 131072 frames"},
		{scene.Without(blank(200, 1000), func(i int) bool { return i > 9 && i < 190 }), "magnify=1:2,3", "too uneven"},
	} {
		if _, err := Apply(t.Context(), scene.Open(t, c.src), specsOf(t, c.text), Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %q", c.text, err, c.want)
		}
	}
}

func BenchmarkMeasuringMotion1024x1024(b *testing.B) {
	for _, l := range []frame.Layout{layout(1024, 1024, 8, frame.Grey), layout(1024, 1024, 12, frame.BayerGBRG), layout(1024, 1024, 8, frame.RGB)} {
		b.Run(string(l.Pixel), func(b *testing.B) {
			in := paintClip(l, 2, func(i, x, y, _ int) int { return int(scene.Speckle(0.1*float64(i), 0)(float64(x), float64(y))) })
			stage := newFlow(input{Info: in.source().Info()}, newCellGrid(l, pathBudget/1000))
			out := frame.New(stage.Info().Layout)
			for b.Loop() {
				if err := stage.Compute(b.Context(), 1, in, out); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
