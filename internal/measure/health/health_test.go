package health

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
)

// check returns the findings as in "gap 4-4, blank 7-9".
func check(t *testing.T, src frame.Source) string {
	t.Helper()
	fixture.Watchdog(t)
	findings, err := Check(t.Context(), digest.Pass{Stream: scene.Open(t, src), Range: src.Info().All()}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var list []string
	for _, f := range findings {
		list = append(list, fmt.Sprintf("%s %d-%d", f.Kind, f.First, f.Last))
	}
	return strings.Join(list, ", ")
}

func TestEachFaultIsFoundAtItsFrames(t *testing.T) {
	for _, l := range []frame.Layout{{Bits: 8, Pixel: frame.Grey}, {Bits: 12, Pixel: frame.BayerRGGB}, {Bits: 16, Pixel: frame.RGB}} {
		camera := scene.Grey(24, 24, 60)
		camera.Bits, camera.Pixel = l.Bits, l.Pixel
		src := camera.Film(func(i int) scene.Light {
			if gain, faulty := map[int]float64{20: 0, 21: 0, 22: 0.02, 40: 3}[i]; faulty {
				return scene.Speckle(0, 0).Times(gain)
			}
			return scene.Speckle(float64(i), 0)
		})
		paint := src.Paint
		src.Paint = func(i int, f *frame.Frame) error {
			return cmp.Or(map[int]error{3: frame.ErrDamaged, 4: frame.ErrDamaged}[i], paint(i-map[int]int{10: 1}[i], f))
		}
		const want = "damaged 3-4, repeat 10-10, blank 20-22, saturated 40-40, gap 50-50"
		if got := check(t, scene.Without(src, func(i int) bool { return i == 50 })); got != want {
			t.Errorf("%v: got %s", camera.Layout, got)
		}
	}
}

func TestFlickerIsLightThatComesAndGoes(t *testing.T) {
	lit := func(gain func(t float64) float64) func(int) scene.Light {
		return func(i int) scene.Light { return scene.Flat(100).Spot(9, 9, 4, 60).Times(gain(float64(i))) }
	}
	for _, c := range []struct {
		name, want string
		show       func(int) scene.Light
	}{
		{"mains", "flicker", lit(func(t float64) float64 { return 1 + 0.02*math.Sin(t*0.61) })},
		{"slow", "flicker", lit(func(t float64) float64 { return 1 + 0.05*math.Sin(t/12) })},
		{"one dip", "flicker 70-70", lit(func(t float64) float64 { return 1 - map[float64]float64{70: 0.3}[t] })},
		{"a while", "flicker 100-120", lit(func(t float64) float64 { return 1 + 0.1*math.Cos(math.Pi*t)*max(0, min(1, t-99, 121-t)) })},
		{"steady", "", lit(func(float64) float64 { return 1 })},
		{"fading", "", lit(func(t float64) float64 { return 1 - t/500 })},
		{"darkness", "", func(int) scene.Light { return scene.Flat(2) }},
		{"a swinging thing", "", func(i int) scene.Light { return scene.Flat(150).Disc(16+25*math.Sin(float64(i)/5), 16, 9, 20) }},
		{"backlight", "", func(i int) scene.Light { return scene.Flat(400).Disc(float64(10+i%10), 16, 8, 30) }},
	} {
		got := check(t, scene.Grey(32, 32, 200).Film(c.show))
		if !strings.HasPrefix(got, c.want) || strings.Contains(got, ",") || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

type stamps struct {
	frame.Steady
	times []frame.Time
}

func (s stamps) Time(i int) (frame.Time, bool) { return s.times[i], true }

func TestRoundedOrShakyStampsAreNoGaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, micros := range map[string]func(i float64) float64{
		"35,087 fps":  func(i float64) float64 { return math.Round(i * 1e6 / 35087) },
		"800,000 fps": func(i float64) float64 { return math.Round(i * 1.25) },
		"shaky":       func(i float64) float64 { return 1000*i + 200*random.Float64() },
	} {
		var s stamps
		for i := range 500 {
			s.times = append(s.times, frame.Seconds(micros(float64(i+i/400*3))/1e6))
		}
		info := &frame.Info{Frames: 500, Timeline: s, Stamped: true}
		if got := gaps(info, info.All()); len(got) != 1 || got[0].First != 400 {
			t.Errorf("%s: got %v, want one gap at 400", name, got)
		}
	}
}

func TestADimFrameIsBlankOnlyIfItShowsNothing(t *testing.T) {
	for want, dim := range map[string]scene.Light{"dark 3-3": scene.Flat(8).Disc(9, 9, 7, 22), "blank 3-3": scene.Flat(8).Disc(9, 9, 7, 9)} {
		got := check(t, scene.Grey(32, 32, 9).Film(func(i int) scene.Light {
			if i == 3 {
				return dim
			}
			return scene.Flat(8).Disc(9, 9, 9, 240)
		}))
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNearRepeatsStopAMotionThatThenGoesOn(t *testing.T) {
	at := func(x float64) scene.Light { return scene.Speckle(x, 0.37*x) }
	for _, c := range []struct {
		name, want string
		show       func(i int) scene.Light
	}{
		{"each picture thrice", "repeat 1-2, repeat 4-5, repeat 7-8, repeat 10-11, repeat 13-14, repeat 16-17, repeat 19-20, repeat 22-23, repeat 25-26, repeat 28-29",
			func(i int) scene.Light { return at(float64(i / 3)) }},
		{"five pictures in six frames", "repeat 6-6, repeat 12-12, repeat 18-18, repeat 24-24", func(i int) scene.Light { return at(float64(i - i/6)) }},
		{"one pause", "", func(i int) scene.Light { return at(float64(i - i/20)) }},
		{"the ends of a swing", "", func(i int) scene.Light { return at(2 * math.Cos((float64(i)+0.5)*math.Pi/3)) }},
		{"things that pass", "", func(i int) scene.Light {
			return scene.Flat(90).Spot(float64(i), float64(i*7%32), 3, float64(i%4/2*150))
		}},
		{"a still scene", "", func(int) scene.Light { return at(0) }},
	} {
		if got := check(t, scene.Grey(32, 32, 30).Film(c.show)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	compressed := scene.Grey(32, 32, 30)
	compressed.Noise, compressed.Shot = 0.1, 0
	if got := check(t, compressed.Film(func(i int) scene.Light { return at(0.1 * float64(i/6)) })); got != "" {
		t.Errorf("the key frames of a still scene: got %q", got)
	}
}
