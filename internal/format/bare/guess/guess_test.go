package guess_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/bare/guess"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

var (
	trials = flag.Int("trials", 1, "files to make of each real scene")
	seed   = flag.Uint64("seed", 1, "of their sizes and packings")
)

func file(data []byte) blockfile.File {
	return blockfile.File{ReaderAt: bytes.NewReader(data), Path: "frames", Size: int64(len(data))}
}

// forms are all that can be suggested.
var forms = []bare.Spec{
	{Layout: frame.Layout{Bits: 8}}, {Layout: frame.Layout{Bits: 12}}, {Layout: frame.Layout{Bits: 14}, BigEndian: true},
	{Packing: bare.Mono10p}, {Packing: bare.Mono10Packed}, {Packing: bare.Mono12p}, {Packing: bare.Mono12Packed},
	{Packing: bare.Chronos12}, {Packing: bare.Chronos12Old}, {Packing: bare.Left16},
}

// A deepening is a way to give the samples of a scene more bits.
type deepening string

const (
	noisy     deepening = "noisy"
	shifted   deepening = "shifted"
	stretched deepening = "stretched"
)

// film stores a part of each picture as a camera would.
func film(random *rand.Rand, pictures []*frame.Frame, s bare.Spec, how deepening) (data []byte) {
	l, p, _ := s.Resolve()
	from := pictures[0].Layout
	if from.Bits > 8 {
		from.Bits = bits.Len16(slices.Max(pictures[0].Pix16()))
	}
	left, top := random.IntN(from.Width-l.Width+1)&^1, random.IntN(from.Height-l.Height+1)&^1
	gains := [3]float64{0.5 + 0.35*random.Float64(), 1, 0.4 + 0.3*random.Float64()}
	redX, redY := l.Pixel.Red()
	f, stored := frame.New(l), make([]byte, p.Size(l))
	for _, picture := range pictures {
		for y := range l.Height {
			for x := range l.Width {
				for c := range l.Channels() {
					v := float64(picture.Sample(left+x, top+y, min(c, from.Channels()-1)))
					if l.Pixel == frame.RGB {
						v *= gains[c]
					} else if l.Pixel.IsBayer() && !from.Pixel.IsBayer() {
						v *= gains[(x^redX)&1+(y^redY)&1]
					}
					switch scale := float64(int(1)<<l.Bits) / float64(int(1)<<from.Bits); how {
					case noisy:
						v = (v + random.Float64()) * scale
					case shifted:
						v = float64(int(v)) * scale
					case stretched:
						v = float64(int(v)) * float64(l.Max()) / float64(from.Max())
					}
					f.SetSample(x, y, c, uint16(min(v, float64(l.Max()))))
				}
			}
		}
		p.Pack(stored, f)
		data = append(data, stored...)
	}
	return data
}

func picturesOf(t *testing.T, path string) (pictures []*frame.Frame) {
	src, err := container.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer src.Close()
	for i := range min(src.Info().Frames, 12) {
		f, err := frame.Read(t.Context(), src, i)
		if err != nil {
			t.Fatal(err)
		}
		pictures = append(pictures, f)
	}
	return pictures
}

// faults names what a suggestion has wrong. Red and blue may be exchanged.
func faults(got, want bare.Spec) (wrong []guess.Doubt) {
	gotL, gotP, _ := got.Resolve()
	wantL, wantP, _ := want.Resolve()
	greens := func(p frame.Pixel) string {
		x, y := p.Red()
		return fmt.Sprint(p.IsBayer(), p == frame.RGB, x == y)
	}
	gotP.Shift, wantP.Shift = 0, 0
	for doubt, isWrong := range map[guess.Doubt]bool{
		guess.Packing: gotP != wantP, guess.Width: got.Width != want.Width, guess.Height: got.Height != want.Height,
		guess.Colour: greens(gotL.Pixel) != greens(wantL.Pixel),
	} {
		if isWrong {
			wrong = append(wrong, doubt)
		}
	}
	slices.Sort(wrong)
	return wrong
}

// cropped chooses how a camera might have stored a scene.
func cropped(random *rand.Rand, from frame.Layout) bare.Spec {
	s := forms[random.IntN(len(forms))]
	s.Width, s.Height, s.Pixel = from.Width&^1, from.Height&^1, frame.Grey
	if random.IntN(4) > 0 {
		step := []int{2, 16}[random.IntN(2)]
		s.Width, s.Height = (64+random.IntN(min(from.Width, 1280)-63))/step*step, (32+random.IntN(min(from.Height, 800)-31))&^1
	}
	switch kind := random.IntN(8); {
	case from.Pixel.IsBayer():
		s.Pixel = from.Pixel
	case kind < 3:
		s.Pixel = frame.Bayer(random.IntN(2), random.IntN(2))
	case kind == 3 && s.Packing == bare.Plain:
		s.Pixel = frame.RGB
	case kind == 4:
		s.Width--
	}
	return s
}

// With -trials 20 -seed 77 -v this prints the figures of the manual.
func TestRealScenesAreSuggestedRightlyOrWithDoubt(t *testing.T) {
	fixture.SkipUnderRace(t)
	scenes, _ := filepath.Glob(fixture.Shared(t, "footage", "*_*"))
	for _, name := range []string{"bayer_8bit.cine", "chart1.cine", "cine_781.cine", "p10_grey.cine", "v611_12bit.cine"} {
		scenes = append(scenes, fixture.Shared(t, "formats", "cine", name))
	}
	var all, right, sure, surelyWrong int
	for n, path := range scenes {
		pictures, random := picturesOf(t, path), rand.New(rand.NewPCG(*seed, uint64(n)))
		for range *trials {
			want, how := cropped(random, pictures[0].Layout), []deepening{noisy, noisy, shifted, stretched}[random.IntN(4)]
			data := film(random, pictures, want, how)
			if random.IntN(4) == 0 {
				data = data[:len(data)-random.IntN(len(data)/len(pictures)/2)]
			}
			got, err := guess.Suggest(t.Context(), file(data))
			wrong, isSure := faults(got.Spec, want), err == nil && len(got.Doubts) == 0
			all, right, sure = all+1, right+one(len(wrong) == 0), sure+one(isSure)
			if len(wrong) > 0 {
				surelyWrong += one(isSure)
				t.Logf("%s, %s, as %s gives %s, with the doubts %v (%v)", filepath.Base(path), how, want.Explicit().Describe(), got.Describe(), got.Doubts, err)
			}
		}
	}
	t.Logf("%d files: %d are right; %d have no doubt, and %d of those are wrong", all, right, sure, surelyWrong)
	if right < all*8/10 || sure < all*7/10 || surelyWrong > all/50 {
		t.Error("too few are right or sure, or too many are wrong without a doubt")
	}
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func texture(width, height, frames int) (pictures []*frame.Frame) {
	r := camerafile.Recording{Layout: frame.Layout{Width: width, Height: height, Bits: 12, Pixel: frame.Grey}, Paint: camerafile.Texture}
	for i := range frames {
		pictures = append(pictures, r.Picture(i))
	}
	return pictures
}

func TestEveryFormIsToldFromTheOthers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pictures := texture(120, 70, 4)
	for i, want := range append(slices.Clone(forms), forms[0]) {
		want.Width, want.Height, want.Pixel = 90+2*i, 50+2*i, []frame.Pixel{frame.Grey, frame.BayerGRBG, frame.BayerRGGB}[i%3]
		if i == len(forms) {
			want.Pixel = frame.RGB
		}
		data := append(film(random, pictures, want, noisy), make([]byte, i%2*7)...)
		got, err := guess.Suggest(t.Context(), file(data))
		if err != nil || got.Spec != want.Explicit() || len(got.Doubts) > 0 {
			t.Errorf("%s gives %s, with the doubts %v (%v)", want.Explicit().Describe(), got.Describe(), got.Doubts, err)
		}
	}
}

func TestMosaicWithAnOddSideIsSuggestedRightlyOrWithDoubt(t *testing.T) {
	random, pictures := rand.New(rand.NewPCG(1, 2)), texture(120, 70, 8)
	for _, size := range [][2]int{{100, 61}, {101, 60}, {101, 61}} {
		for _, want := range []bare.Spec{{Packing: bare.Left16}, {Packing: bare.Mono12p}, {Packing: bare.Mono10p}} {
			want.Width, want.Height, want.Pixel = size[0], size[1], frame.BayerGRBG
			data := film(random, pictures, want, noisy)
			got, err := guess.Suggest(t.Context(), file(data[:len(data)-777]))
			mayBeLost := want.Packing.SharesBytes() && want.Width*want.Height%2 != 0
			if len(faults(got.Spec, want)) > 0 && !(mayBeLost && (err != nil || len(got.Doubts) > 0)) {
				t.Errorf("%s gives %s, with the doubts %v (%v)", want.Explicit().Describe(), got.Describe(), got.Doubts, err)
			}
		}
	}
}

func TestRecordingThatGoesDarkIsJudgedByItsStart(t *testing.T) {
	want := bare.Spec{Layout: frame.Layout{Width: 64, Height: 46}}.Explicit()
	data := film(rand.New(rand.NewPCG(1, 2)), texture(64, 46, 20), want, noisy)
	got, err := guess.Suggest(t.Context(), file(append(data, make([]byte, 30*len(data)+5)...)))
	if err != nil || got.Spec != want {
		t.Errorf("it is %s (%v)", got.Describe(), err)
	}
}

func TestLoneFrameLeavesItsHeightInDoubt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := bare.Spec{Layout: frame.Layout{Width: 150, Height: 94}, Packing: bare.Mono12p}.Explicit()
	got, err := guess.Suggest(t.Context(), file(film(random, texture(160, 100, 1), want, noisy)))
	if caveat := got.Caveat(bare.PixelTitle); err != nil || got.Spec != want || caveat != "the height is uncertain" || len(got.OtherHeights) == 0 {
		t.Errorf("it is %s (%s; %v; %v)", got.Describe(), caveat, got.OtherHeights, err)
	}
}

func TestWhatIsNoPictureGetsNoSuggestion(t *testing.T) {
	noise := make([]byte, 60_000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	for name, data := range map[string][]byte{
		"noise": noise, "zeros": make([]byte, 60_000), "a few bytes": noise[:100], "a table": bytes.Repeat([]byte("0.125, 17.500, 3.25\n"), 3000),
	} {
		if got, err := guess.Suggest(t.Context(), file(data)); !errors.Is(err, guess.ErrNoPictures) {
			t.Errorf("%s gives %s (%v)", name, got.Describe(), err)
		}
	}
}

func TestLastLayoutSettlesWhatTheBytesCannot(t *testing.T) {
	spec := func(width, height, bits int, pixel frame.Pixel) bare.Spec {
		return bare.Spec{Layout: frame.Layout{Width: width, Height: height, Bits: bits, Pixel: pixel}}
	}
	s := guess.Suggestion{Spec: spec(64, 48, 10, frame.BayerGRBG), OtherHeights: []int{24}}
	for last, want := range map[bare.Spec]bare.Spec{
		spec(64, 24, 12, frame.BayerGBRG): spec(64, 24, 12, frame.BayerGBRG),
		spec(64, 30, 8, frame.BayerGBRG):  s.Spec,
		spec(64, 30, 9, frame.BayerRGGB):  s.Spec,
		spec(32, 24, 12, frame.BayerGBRG): s.Spec,
	} {
		if got := s.Reconciled(last); got.Spec != want {
			t.Errorf("after %s it is %s", last.Describe(), got.Describe())
		}
	}
}

func FuzzSuggest(f *testing.F) {
	f.Add([]byte("\x00\x01\x02\x40 a row of pixels that repeats"), uint16(1100))
	f.Add([]byte{1, 0x21, 200}, uint16(5000))
	f.Fuzz(func(t *testing.T, pattern []byte, size uint16) {
		data := bytes.Repeat(append(pattern, 0), int(size)/(len(pattern)+1)+1)[:size]
		s, err := guess.Suggest(t.Context(), file(data))
		if err == nil && (s.FrameSize() == 0 || s.FrameSize() > int64(size)) || err != nil && !errors.Is(err, guess.ErrNoPictures) {
			t.Errorf("%d bytes give %s (%v)", size, s.Describe(), err)
		}
	})
}
