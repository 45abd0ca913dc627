package filter

import (
	"context"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

var pixelKinds = []frame.Pixel{frame.Grey, frame.RGB, frame.BayerGRBG}

// colourAt returns 0 for red or grey, 1 for green and 2 for blue.
func colourAt(pixel frame.Pixel, x, y, channel int) int {
	if redX, redY := pixel.Red(); pixel.IsBayer() {
		return (x^redX)&1 + (y^redY)&1
	}
	return channel
}

func opener(clips map[string]clip) Options {
	return Options{Open: func(_ context.Context, name string) (frame.Source, error) {
		if clips[name] == nil {
			return nil, os.ErrNotExist
		}
		src := clips[name].source()
		src.Facts.Files = []string{name}
		return src, nil
	}}
}

func TestFlatFieldEvensTheLightAndKeepsColours(t *testing.T) {
	for _, pixel := range pixelKinds {
		l := layout(8, 4, 12, pixel)
		// The light is 1 on the left and 3 on the right: 2 on average.
		lit := func(level int) func(i, x, y, c int) int {
			return func(i, x, y, c int) int { return 50 + x + y + level*(1+x/4*2)*(1+colourAt(pixel, x, y, c)) + i%3 - 1 }
		}
		o := opener(map[string]clip{"flat,1": paintClip(l, 3, lit(300)), "dark": paintClip(l, 6, lit(0))})
		chain := apply(t, paintClip(l, 2, lit(100))[1:].stream(t), `flatfield="flat,1",dark`, o)
		expect(t, string(pixel), framesOf(t, chain), paintClip(l, 1, func(_, x, y, c int) int { return 200 * (1 + colourAt(pixel, x, y, c)) }))
		if files := chain.Stream.Info().Files; !slices.Equal(files, []string{"flat,1", "dark"}) {
			t.Errorf("the inputs are %q", files)
		}
	}
}

func TestFlatFieldClipsAndLeavesDeadPixels(t *testing.T) {
	row := func(values ...int) clip {
		return paintClip(layout(len(values), 1, 8, frame.Grey), 1, func(_, x, _, _ int) int { return values[x] })
	}
	o := opener(map[string]clip{"flat": row(0, 50, 200, 150), "black": row(0, 0, 0, 0), "small": row(1)})
	stream := row(9, 200, 101, 30).stream(t)
	expect(t, "flat", framesOf(t, apply(t, stream, "flatfield=flat", o)), row(9, 255, 51, 20))
	for text, want := range map[string]string{"flatfield=black": "no light", "flatfield=small": "same size", "flatfield=flat,lost": "DARK: file does not exist"} {
		if _, err := Apply(t.Context(), stream, specsOf(t, text), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}

func TestColoursSurviveGeometryAndDebayering(t *testing.T) {
	colour := []int{200, 90, 30}
	for _, bits := range []int{8, 12} {
		in := paintClip(layout(22, 17, bits, frame.BayerGBRG), 1, func(_, x, y, _ int) int { return colour[colourAt(frame.BayerGBRG, x, y, 0)] })
		for _, texts := range []string{"", "flip=h", "crop=1,3,9,8", "rotate=90 despeckle", "flip=v bin=3", "bin=1"} {
			got := framesOf(t, apply(t, in.stream(t), texts+" debayer", Options{}))
			expect(t, texts, got, paintClip(layout(got[0].Width, got[0].Height, bits, frame.RGB), 1, func(_, _, _, c int) int { return colour[c] }))
		}
	}
}

func TestStabilizeUndoesWholePixelShiftsExactly(t *testing.T) {
	shifts := [][2]int{{0, 0}, {3, -2}, {-37, 21}, {1, 1}}
	for _, pixel := range pixelKinds[:2] {
		scene := randomClip(layout(220, 180, 8, pixel), 1, 8)
		in := paintClip(layout(120, 100, 8, pixel), len(shifts), func(i, x, y, c int) int { return scene.at(0, 50+x-shifts[i][0], 40+y-shifts[i][1], c) })
		const crop = "crop=40,5,70,70"
		got := framesOf(t, apply(t, in.stream(t), "stabilize=45,10,64,64 "+crop, Options{}))
		expect(t, string(pixel), got, slices.Repeat(in[:1].filtered(crop), len(shifts)))
	}
}

func TestStabilizeUndoesFractionalShiftsAndKeepsColours(t *testing.T) {
	shifts := [][2]float64{{0, 0}, {0.3, -0.45}, {5, 7}, {-11.6, 2.25}}
	for _, pixel := range pixelKinds {
		in := paintClip(layout(90, 80, 12, pixel), len(shifts), func(i, x, y, c int) int {
			u, v := float64(x)-shifts[i][0]-45, float64(y)-shifts[i][1]-40
			return 200 + 900*colourAt(pixel, x, y, c) + int(1500*math.Exp(-(u*u+2*v*v)/400))
		})
		got := framesOf(t, apply(t, in.stream(t), "stabilize=24,20,40,36 crop=16,16,56,48", Options{}))
		for i, f := range got {
			for k, v := range f.Pix16() {
				// The steepest slope is 90 levels a pixel.
				if off := distance(int(v), int(got[0].Pix16()[k])); off > 6*period(f.Layout)*period(f.Layout) {
					t.Fatalf("%s: sample %d of frame %d is off by %d", pixel, k, i, off)
				}
			}
		}
	}
}
