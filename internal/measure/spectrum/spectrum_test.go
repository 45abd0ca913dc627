package spectrum

import (
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/testkit/scene"
)

func tone(t, hz float64) float64 { return math.Sin(2 * math.Pi * hz * t) }

func TestPeaksHaveTrueFrequenciesAndAmplitudes(t *testing.T) {
	steady := scene.Grey(1, 1, 1500).Film(nil)
	gapped := scene.Without(steady, func(i int) bool { return i%50 == 7 || i > 400 && i < 440 })
	for _, c := range []struct {
		name  string
		place func(t float64) (x, y float64)
		want  []Peak
	}{
		{"noise and drift", func(t float64) (x, y float64) { return 3 * t, 80 }, nil},
		{"faint", func(t float64) (x, y float64) { return 0.05 * tone(t, 137.3), t }, []Peak{{137.3, 0.05}}},
		{"slanted", func(t float64) (x, y float64) { return 3 * tone(t, 20.33), 4 * tone(t, 20.33) }, []Peak{{20.33, 5}}},
		{"orbit", func(t float64) (x, y float64) { return math.Sincos(2 * math.Pi * 411 * t) }, []Peak{{411, 1}}},
		{"two", func(t float64) (x, y float64) { return 0.1 * tone(t, 50), 0.5 * tone(t, 61.7) }, []Peak{{61.7, 0.5}, {50, 0.1}}},
	} {
		for _, info := range []*frame.Info{steady.Info(), gapped.Info()} {
			m, _ := motion.Of(info, scene.Traced(info, 0.02, c.place), gauge.Scale{})
			s, err := Of(m)
			if err != nil || len(s.Peaks) != len(c.want) {
				t.Errorf("%s in %d frames: got %v, %v", c.name, info.Frames, s.Peaks, err)
				continue
			}
			for i, want := range c.want {
				if got := s.Peaks[i]; math.Abs(got.Hz-want.Hz) > 0.05 || math.Abs(got.Amplitude-want.Amplitude) > 0.004+want.Amplitude/100 {
					t.Errorf("%s in %d frames: got %v, want %v", c.name, info.Frames, got, want)
				}
			}
		}
	}
}

func TestUnsuitableTimesAreRefused(t *testing.T) {
	jump := make([]float64, 40)
	for i := range jump {
		jump[i] = float64(i + i/20*1e9)
	}
	for _, seconds := range [][]float64{nil, {0, 1, 2}, make([]float64, 40), jump} {
		if _, err := newSampling(seconds); err == nil {
			t.Errorf("%v was accepted", seconds)
		}
	}
}

func TestMapShowsWhichPartMoves(t *testing.T) {
	src := scene.Grey(48, 16, 600).Film(func(i int) scene.Light {
		at := float64(i) / 1000
		parts := []scene.Light{scene.Speckle(0.05*tone(at, 137.3), 0), scene.Speckle(0, 0), scene.Speckle(0, 0.2*tone(at, 60))}
		return scene.Light(func(x, y float64) float64 { return parts[int(x)/16](x, y) }).Times(1 + 0.1*tone(at, 100))
	})
	m, err := NewMap(t.Context(), scene.Open(t, src), src.Info().All(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for cell, got := range m.Peaks {
		want := []Peak{{137.3, 0.05}, {}, {60, 0.2}}[m.Cell(cell).Min.X/16]
		if math.Abs(got.Hz-want.Hz) > 0.2 || math.Abs(got.Amplitude-want.Amplitude) > want.Amplitude/4 {
			t.Errorf("cell %v: got %v, want %v", m.Cell(cell), got, want)
		}
	}
	if len(m.Bands) != 2 || len(m.Bands[0].Cells) != 4 || math.Abs(m.Bands[1].Hz-137.3) > 0.2 {
		t.Errorf("got bands %v", m.Bands)
	}
	if m.Doubt() != "" {
		t.Error(m.Doubt())
	}
}

func TestMapWarnsOfMotionThatIsTooLargeForIt(t *testing.T) {
	for name, show := range map[string]func(shift float64) scene.Light{
		"speckle": func(shift float64) scene.Light { return scene.Speckle(shift, 0) },
		"a disc":  func(shift float64) scene.Light { return scene.Flat(150).Disc(16, 12+shift, 7, 40) },
	} {
		for pixels, warns := range map[float64]bool{0: false, 0.4: false, 2: true, 9: true} {
			src := scene.Grey(32, 24, 64).Film(func(i int) scene.Light { return show(pixels * tone(float64(i)/1000, 137.3)) })
			m, err := NewMap(t.Context(), scene.Open(t, src), src.Info().All(), nil)
			if err != nil {
				t.Fatal(err)
			}
			if (m.Doubt() != "") != warns {
				t.Errorf("%s that swings by %v pixels: the doubt is %q", name, pixels, m.Doubt())
			}
		}
	}
}

func TestSegmentsBoundMemoryAndKeepThePeak(t *testing.T) {
	info := scene.Grey(1, 1, 5003).Film(nil).Info()
	segments, err := segment(info, info.All(), 1000)
	if err != nil {
		t.Fatal(err)
	}
	w := newWelch(segments, 2)
	for _, fix := range scene.Traced(info, 0.1, func(t float64) (x, y float64) { return 0, 0.05 * tone(t, 137.3) }).Fixes {
		w.add([]float32{float32(fix.X), float32(fix.Y)})
	}
	if got := w.dominant(0); cap(w.signals[0]) > 1001 || math.Abs(got.Hz-137.3) > 0.2 || math.Abs(got.Amplitude-0.05) > 0.006 {
		t.Errorf("got %v, holding %d frames", got, cap(w.signals[0]))
	}
}
