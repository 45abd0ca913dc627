package filter

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

func layout(width, height, bits int, pixel frame.Pixel) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: bits, Pixel: pixel}
}

func (in clip) source() *fixture.Source {
	src := fixture.NewSource(in[0].Layout, len(in), 1000, func(i int, f *frame.Frame) error {
		copy(f.Pix, in[i].Pix)
		return nil
	})
	src.Facts.Timeline = frame.Steady{First: firstNumber, Rate: 1000}
	return src
}

func streamOf(tb testing.TB, src frame.Source, config scheduler.Config) *scheduler.Stream {
	fixture.Watchdog(tb)
	s := scheduler.New(config)
	tb.Cleanup(s.Close)
	return s.Open(src)
}

func (in clip) stream(tb testing.TB) *scheduler.Stream {
	return streamOf(tb, in.source(), scheduler.Config{})
}

func specsOf(tb testing.TB, texts string) (specs Specs) {
	tb.Helper()
	for text := range strings.FieldsSeq(texts) {
		if err := specs.Set(text); err != nil {
			tb.Fatal(err)
		}
	}
	return specs
}

func apply(tb testing.TB, stream *scheduler.Stream, texts string, o Options) *Chain {
	tb.Helper()
	chain, err := Apply(tb.Context(), stream, specsOf(tb, texts), o)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(chain.Close)
	return chain
}

func framesOf(t *testing.T, chain *Chain) (all clip) {
	t.Helper()
	err := chain.Stream.Each(t.Context(), chain.Stream.Info().All(), func(_ int, f *frame.Frame) error {
		all = append(all, frame.New(f.Layout))
		copy(all[len(all)-1].Pix, f.Pix)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func expect(t *testing.T, what string, got, want clip) {
	t.Helper()
	for i := range want {
		if got[i].Layout != want[i].Layout || !bytes.Equal(got[i].Pix, want[i].Pix) {
			t.Errorf("%s: frame %d (%v) is not the one expected (%v)", what, i, got[i].Layout, want[i].Layout)
			return
		}
	}
}

func TestFiltersGiveTheDefinedValues(t *testing.T) {
	for _, in := range []clip{
		randomClip(layout(263, 7, 8, frame.Grey), 7, 8),
		randomClip(layout(9, 67, 10, frame.Grey), 7, 12),
		randomClip(layout(13, 7, 8, frame.RGB), 7, 8),
		randomClip(layout(44, 6, 16, frame.RGB), 7, 16),
		randomClip(layout(14, 9, 12, frame.BayerGBRG), 7, 12),
		randomClip(layout(13, 12, 8, frame.BayerRGGB), 7, 8),
	} {
		for _, texts := range []string{
			"crop=1,2,5,3", "crop=0,1,1,1", "rotate=90", "rotate=180", "rotate=270", "flip=h", "flip=v", "bin=2", "bin=3",
			"mean=1", "mean=5", "mean=21", "median=3", "median=5", "median=9", "despeckle", "diff", "diff=-2", "background=-3:0", "background=-9:99",
			"crop=1,0,8,5 rotate=90 mean=3 flip=v diff bin=2", "median=3 despeckle background=-4:1 mean=3 diff=1",
		} {
			want := in
			for text := range strings.FieldsSeq(texts) {
				want = want.filtered(text)
			}
			for _, config := range []scheduler.Config{{Threads: 1, Memory: 64 << 20}, {Threads: 4, Memory: 64 << 20}, {Threads: 3, Memory: 1}} {
				chain := apply(t, streamOf(t, in.source(), config), texts, Options{})
				expect(t, fmt.Sprintf("%s on %v with %+v", texts, in[0].Layout, config), framesOf(t, chain), want)
			}
		}
	}
}

func TestSharpenAndEdgesGiveTheDefinedValues(t *testing.T) {
	for _, l := range []frame.Layout{layout(263, 7, 8, frame.Grey), layout(1, 1, 8, frame.Grey), layout(44, 6, 16, frame.RGB), layout(77, 13, 12, frame.BayerGBRG)} {
		in := randomClip(l, 1, l.Bits)
		for _, text := range []string{"sharpen", "sharpen=0", "sharpen=3", "edges"} {
			got, want := framesOf(t, apply(t, in.stream(t), text, Options{})), in.filtered(text)
			for i := range l.Width * l.Height * l.Channels() {
				x, y, c := i/l.Channels()%l.Width, i/l.Channels()/l.Width, i%l.Channels()
				// Single precision may round a deep sample the other way.
				if distance(got.at(0, x, y, c), want.at(0, x, y, c)) > l.SampleBytes()-1 {
					t.Fatalf("%s on %v: %d at %d, %d, want %d", text, l, got.at(0, x, y, c), x, y, want.at(0, x, y, c))
				}
			}
		}
	}
}

func TestTheLargestSumsDoNotOverflow(t *testing.T) {
	white := func(_, _, _, _ int) int { return math.MaxUint16 }
	got := framesOf(t, apply(t, paintClip(layout(MaxBin, MaxBin, 16, frame.Grey), 1, white).stream(t), "bin=256", Options{}))
	expect(t, "bin=256", got, paintClip(layout(1, 1, 16, frame.Grey), 1, white))
}

func TestAMovingWindowReadsEachFrameOnce(t *testing.T) {
	src := randomClip(layout(16, 16, 8, frame.Grey), 60, 8).source()
	framesOf(t, apply(t, streamOf(t, src, scheduler.Config{Threads: 3, Memory: 64 << 20}), "mean=5 diff", Options{}))
	if reads := src.Reads.Load(); reads != 60 {
		t.Errorf("%d reads of 60 frames", reads)
	}
}

func TestTheMapFollowsAFeature(t *testing.T) {
	in := paintClip(layout(40, 30, 8, frame.Grey), 1, func(_, x, y, _ int) int {
		return max(0, 1-distance(x/2, 11)-distance(y/2, 4)) * 200
	})
	for texts, scale := range map[string]float64{"": 1, "crop=3,1,30,20 rotate=90": 1, "rotate=270 bin=2 flip=h": 0.5, "flip=v bin=2 rotate=180 crop=1,1,17,12": 0.5} {
		chain := apply(t, in.stream(t), texts, Options{})
		f := framesOf(t, chain)[0]
		var sumX, sumY, sum float64
		for i, v := range f.Pix {
			sumX, sumY, sum = sumX+float64(i%f.Width)*float64(v), sumY+float64(i/f.Width)*float64(v), sum+float64(v)
		}
		x, y := chain.Map.Apply(22.5, 8.5)
		backX, backY := chain.Map.Inverse().Apply(sumX/sum, sumY/sum)
		if x != sumX/sum || y != sumY/sum || backX != 22.5 || backY != 8.5 || chain.Map.Scale() != scale {
			t.Errorf("%q: the feature is at (%v, %v), and the map is %+v", texts, sumX/sum, sumY/sum, chain.Map)
		}
	}
}

func TestAFilterThatDoesNotSuitTheRecordingSaysWhatWould(t *testing.T) {
	stream := paintClip(layout(40, 30, 8, frame.Grey), 5, func(_, _, _, _ int) int { return 7 }).stream(t)
	for text, want := range map[string]string{
		"crop=30,0,1,1":     "X is 30: use 0 to 29",
		"crop=0,10,5,31":    "H is 31: use 1 to 30",
		"bin=31":            "N is 31: use 1 to 30",
		"diff=1":            "F is 1: use the number of a stored frame, from -4 to 0",
		"background=5:9":    "choose from -4 to 0",
		"debayer":           "not a Bayer mosaic",
		"stabilize=0,0,4,9": "use 8 or more",
		"stabilize=0,0,9,9": "all one shade",
	} {
		_, err := Apply(t.Context(), stream, specsOf(t, "rotate=90 "+text), Options{})
		if failure, ok := errors.AsType[*Error](err); !ok || failure.Position != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}

func TestAWindowMustFitInMemory(t *testing.T) {
	stream := streamOf(t, fixture.NewSource(layout(2048, 2048, 16, frame.Grey), 500, 0, nil), scheduler.Config{Memory: 64 << 20})
	if _, err := Apply(t.Context(), stream, specsOf(t, "median=99"), Options{}); err == nil || !strings.Contains(err.Error(), "N is 99: use 1 to 23") {
		t.Errorf("got %v", err)
	}
}

func TestALongBackgroundIsExactInLittleMemory(t *testing.T) {
	for _, c := range []struct{ bits, depth, frames, allowance int }{{8, 8, 30, 1}, {8, 8, 301, 30000}, {12, 12, 21, 15000}, {10, 16, 20, 7000}, {16, 3, 256, 1 << 20}} {
		in := randomClip(layout(103, 5, c.bits, frame.Grey), c.frames, c.depth)
		stream := in.stream(t)
		got, err := medianOf(t.Context(), input{Info: stream.Info(), stream: stream}, stream.Info().All(), c.allowance)
		if err != nil {
			t.Fatal(err)
		}
		want := paintClip(got.Layout, 1, func(_, x, y, _ int) int { return lowerMedian(in.over(0, c.frames, x, y, 0)) })
		expect(t, fmt.Sprintf("%+v", c), clip{got}, want)
	}
}

func TestFindingABackgroundReportsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last progress.Report
	_, err := Apply(ctx, randomClip(layout(4, 4, 8, frame.Grey), 400, 8).stream(t), specsOf(t, "background=:"), Options{Progress: func(r progress.Report) {
		last = r
		if r.Done == 10 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || last.Done != 10 || last.Total != 400 {
		t.Errorf("%v, after %+v", err, last)
	}
}

func TestDamageSpoilsJustTheFramesThatNeedIt(t *testing.T) {
	for specs, want := range map[string]string{"flip=h": "....x....", "diff": "....xx...", "median=3": "...xxx...", "mean=3 diff": "...xxxx.."} {
		src := fixture.NewSource(layout(4, 4, 8, frame.Grey), len(want), 1000, func(i int, _ *frame.Frame) error {
			return map[int]error{4: frame.ErrDamaged}[i]
		})
		stream, got := apply(t, streamOf(t, src, scheduler.Config{}), specs, Options{}).Stream, ""
		for i := range want {
			err := stream.Each(t.Context(), frame.Range{First: i, Last: i}, func(int, *frame.Frame) error { return nil })
			got += map[bool]string{true: "x", false: "."}[errors.Is(err, frame.ErrDamaged)]
		}
		if got != want {
			t.Errorf("%s spoils %s, want %s", specs, got, want)
		}
	}
}

func TestAnEditKeepsWhatEarlierFiltersPrepared(t *testing.T) {
	in := randomClip(layout(8, 8, 8, frame.Grey), 6, 8)
	stream := in.stream(t)
	first := apply(t, stream, "flip=h background=-4:0 bin=2", Options{})
	first.Close()
	for texts, prepares := range map[string]bool{"flip=h background=-4:0 bin=4": false, "flip=v background=-4:0 bin=2": true} {
		prepared, want := false, in
		for text := range strings.FieldsSeq(texts) {
			want = want.filtered(text)
		}
		expect(t, texts, framesOf(t, apply(t, stream, texts, Options{Previous: first, Progress: func(progress.Report) { prepared = true }})), want)
		if prepared != prepares {
			t.Errorf("%s: prepared again: %v", texts, prepared)
		}
	}
}

func BenchmarkFilters1696x1710(b *testing.B) {
	for _, l := range []frame.Layout{layout(1696, 1710, 8, frame.Grey), layout(1696, 1710, 12, frame.BayerGBRG), layout(1696, 1710, 8, frame.RGB)} {
		in := randomClip(l, minMagnifyFrames, l.Bits)
		wide := &lens.Model{Width: l.Width, Height: l.Height, Parameters: lens.Parameters{FX: 1500, FY: 1500, CX: 850, CY: 850, K1: -0.2}}
		for _, text := range []string{"diff", "mean=5", "median=3", "median=5", "despeckle", "bin=2", "bin=4", "rotate=90", "flip=h", "stabilize=500,500,64,64", "debayer",
			"sharpen", "edges", "rotate=10", "undistort", "magnify=100:300,9"} {
			if text == "debayer" && !l.Pixel.IsBayer() {
				continue
			}
			b.Run(fmt.Sprintf("%s-%d/%s", l.Pixel, l.Bits, text), func(b *testing.B) {
				in := in
				if strings.HasPrefix(text, "stabilize") {
					// It refuses frames that have nothing in common.
					in = slices.Repeat(in[:1], len(in))
				}
				stage := apply(b, in.stream(b), text, Options{Lens: wide}).Steps[0].stage
				inputs, out := in[:len(stage.Needs(2, nil))], frame.New(stage.Info().Layout)
				for b.Loop() {
					if err := stage.Compute(b.Context(), 2, inputs, out); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
