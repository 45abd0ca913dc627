package filter

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/testkit/scene"
)

func wideLens(k1 float64) *lens.Model {
	return &lens.Model{Width: 120, Height: 90, Parameters: lens.Parameters{FX: 100, FY: 100, CX: 62, CY: 43, K1: k1, P1: 0.002}}
}

func TestTheMapFollowsAFeatureThroughAnyWarp(t *testing.T) {
	const x, y = 94.3, 24.6
	for _, l := range []frame.Layout{layout(120, 90, 8, frame.Grey), layout(120, 90, 16, frame.RGB), layout(120, 90, 12, frame.BayerGBRG)} {
		camera := scene.Camera{Layout: l, Frames: 1, Rate: 1000}
		stream := scene.Open(t, camera.Film(func(int) scene.Light { return scene.Flat(30).Spot(x, y, 3, 200) }))
		for _, texts := range []string{"rotate=17.5", "rotate=-100 flip=h", "undistort", "undistort rotate=200", "crop=31,3,88,80 rotate=33 undistort flip=v"} {
			chain := apply(t, stream, texts, Options{Lens: wideLens(-0.25)})
			f := framesOf(t, chain)[0]
			seen := centroid(f, 0, f.Width)
			// The lens stretches the far side of the spot more.
			if miss := cmplx.Abs(complex(chain.Map.Inverse().Apply(real(seen), imag(seen))) - complex(x, y)); miss > 0.15 {
				t.Errorf("%s on %v: the feature is %.3f pixel from where it was recorded", texts, l, miss)
			}
			if back := complex(chain.Map.Inverse().Apply(chain.Map.Apply(x, y))); cmplx.Abs(back-complex(x, y)) > 1e-6 {
				t.Errorf("%s: a point comes back at %v", texts, back)
			}
			step := complex(chain.Map.Apply(x+0.01, y+0.02)) - complex(chain.Map.Apply(x, y))
			if got := complex(chain.Map.Step(x, y, 0.01, 0.02)); cmplx.Abs(got-step) > 1e-5 {
				t.Errorf("%s: a step becomes %v, want %v", texts, got, step)
			}
		}
	}
}

func TestWarpsInterpolateEachColourAndLeaveTheOutsideBlack(t *testing.T) {
	for _, l := range []frame.Layout{layout(120, 90, 8, frame.Grey), layout(120, 90, 8, frame.RGB), layout(120, 90, 16, frame.RGB), layout(120, 90, 16, frame.BayerGRBG)} {
		level := func(x, y float64, colour int) float64 {
			return (10 + 0.7*x + 0.9*y + 20*float64(colour)) * float64(l.Max()) / 255
		}
		colour := func(x, y, c int) int { return c + (period(l)-1)*(x&1+y&1*2) }
		in := paintClip(l, 1, func(_, x, y, c int) int { return int(level(float64(x), float64(y), colour(x, y, c)) + 0.5) })
		for _, text := range []string{"rotate=-31", "undistort"} {
			chain := apply(t, in.stream(t), text, Options{Lens: wideLens(0.3)})
			f, inside, outside := framesOf(t, chain)[0], 0, 0
			for i := range f.Width * f.Height {
				column, row, c := i%f.Width, i/f.Width, i%f.Channels()
				x, y := chain.Map.Inverse().Apply(float64(column), float64(row))
				got, want := float64(f.Sample(column, row, c)), 0.0
				switch margin := min(x, y, 119-x, 89-y); {
				case margin > 1:
					want, inside = level(x, y, colour(column, row, c)), inside+1
				case margin < -0.6:
					outside++
				default:
					continue
				}
				if math.Abs(got-want) > 1+float64(l.Max())/10000 {
					t.Fatalf("%s on %v: the sample at %d, %d is %v, want %.1f", text, l, column, row, got, want)
				}
			}
			if inside < 8000 || outside < 1000 {
				t.Errorf("%s on %v: %d pixels are inside, and %d outside", text, l, inside, outside)
			}
		}
	}
}

func TestRightAnglesAreExactHoweverTheyAreWritten(t *testing.T) {
	in := randomClip(layout(14, 9, 12, frame.BayerGBRG), 1, 12)
	for text, same := range map[string]string{"rotate=-90": "rotate=270", "rotate=180.0": "rotate=180", "rotate=360": "rotate=0", "rotate=-360": "rotate=0"} {
		expect(t, text, framesOf(t, apply(t, in.stream(t), text, Options{})), in.filtered(same))
	}
}

func TestARotationKeepsTheShapesOfWidePixels(t *testing.T) {
	src := randomClip(layout(14, 9, 8, frame.Grey), 1, 8).source()
	src.Facts.PixelAspect = 2
	chain := apply(t, scene.Open(t, src), "rotate=30", Options{})
	dx, dy := chain.Map.Step(0, 0, 1, 0)
	if seen := complex(dx*chain.Stream.Info().Aspect(), dy); cmplx.Abs(seen-cmplx.Rect(2, math.Pi/6)) > 1e-9 {
		t.Errorf("a pixel's width is seen as %v", seen)
	}
}

func TestUndistortShowsNothingTwiceWhereTheModelFoldsBack(t *testing.T) {
	in := paintClip(layout(120, 90, 8, frame.Grey), 1, func(_, _, _, _ int) int { return 200 })
	chain := apply(t, in.stream(t), "undistort", Options{Lens: wideLens(-1)})
	f := framesOf(t, chain)[0]
	if x, _ := chain.Map.Apply(0, 0); f.Sample(0, 0, 0) != 0 || f.Sample(60, 45, 0) != 200 || !(x < 0) {
		t.Errorf("the corner is %d, the middle %d, and the recorded corner at x = %v", f.Sample(0, 0, 0), f.Sample(60, 45, 0), x)
	}
}

func TestUndistortNeedsTheRightLensOnce(t *testing.T) {
	stream, other := randomClip(layout(120, 90, 8, frame.Grey), 1, 8).stream(t), wideLens(0)
	other.Width++
	for _, c := range []struct {
		texts, want string
		lens        *lens.Model
	}{{"undistort", "no lens model", nil}, {"undistort", "121×90", other}, {"undistort flip=h undistort", "an earlier filter", wideLens(0)}} {
		if _, err := Apply(t.Context(), stream, specsOf(t, c.texts), Options{Lens: c.lens}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %q", c.texts, err, c.want)
		}
	}
	first := apply(t, stream, "undistort", Options{Lens: wideLens(-0.2)})
	expect(t, "another lens", framesOf(t, apply(t, stream, "undistort", Options{Lens: wideLens(0.1), Previous: first})),
		framesOf(t, apply(t, stream, "undistort", Options{Lens: wideLens(0.1)})))
}
