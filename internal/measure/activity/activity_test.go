package activity

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
)

// A lamp turns the light of a place into that of one frame.
type lamp func(x, y, light float64) float64

func jitter(t int, salt uint64) float64 { return rand.New(rand.NewPCG(salt, uint64(t))).NormFloat64() }

func wave(t int, period float64) float64 { return math.Sin(2 * math.Pi * float64(t) / period) }

// lamps makes each kind of lamp for one frame.
var lamps = map[string]func(t int) lamp{
	"steady":   func(int) lamp { return gain(1, 0) },
	"mains":    func(t int) lamp { return gain(1+0.1*wave(t, 10.3), 0) },
	"slow":     func(t int) lamp { return gain(1+0.15*wave(t, 213), 0) },
	"arc":      func(t int) lamp { return gain(1+0.05*jitter(t, 1), 0) },
	"pedestal": func(t int) lamp { return gain(1+0.05*wave(t, 50), jitter(t, 2)) },
	"square":   func(t int) lamp { return gain(1+math.Copysign(0.1, wave(t, 97)), 0) },
	"dips":     func(t int) lamp { return gain(1-0.2*float64(t%171/168), 0) },
	"deep":     func(t int) lamp { return gain(0.6+0.4*wave(t, 33), 0) },
	"warming":  func(t int) lamp { return gain(0.8+0.3*(1-math.Exp(-float64(t)/300)), 0) },
	"clipping": func(t int) lamp { return gain(1.5+0.15*wave(t, 120), 0) },
	"dark surround": func(t int) lamp {
		g := 1 + 0.1*wave(t, 400)
		return func(x, y, light float64) float64 { return g * light * within(int(x), 0, 39) }
	},
	"one side": func(t int) lamp {
		w := wave(t, 41)
		return func(x, _, light float64) float64 { return light * (1 + 0.2*w*min(1, x/64)) }
	},
	"rolling": func(t int) lamp {
		var gains [256]float64
		for y := range gains {
			gains[y] = 1 + 0.04*math.Sin(float64(t)*0.7+float64(y)/15)
		}
		return func(_, y, light float64) float64 { return light * gains[int(y)] }
	},
	"row noise": func(t int) lamp {
		var offsets [256]float64
		random := rand.New(rand.NewPCG(3, uint64(t)))
		for y := range offsets {
			offsets[y] = random.NormFloat64()
		}
		return func(_, y, light float64) float64 { return light + offsets[int(y)] }
	},
}

func gain(g, offset float64) lamp {
	return func(_, _, light float64) float64 { return g*light + offset }
}

// A take is a recording of a still, unevenly lit scene, with or without an event
// of 5 frames and 12×12 pixels.
type take struct {
	scene.Camera
	lamp     string
	contrast float64
	first    int
	x, y     float64
}

func (k take) film() *fixture.Source {
	var still []float64
	for i := range k.Width * k.Height {
		x, y := float64(i%k.Width), float64(i/k.Width)
		still = append(still, scene.Speckle(0, 0)(x/3, y/3)*(0.3+0.6*y/float64(k.Height)))
	}
	return k.Film(func(t int) scene.Light {
		lit := lamps[k.lamp](t)
		return func(x, y float64) float64 {
			light := lit(x, y, still[int(y)*k.Width+int(x)])
			if t >= k.first && t < k.first+5 && x >= k.x && x < k.x+12 && y >= k.y && y < k.y+12 {
				light += k.contrast
			}
			return light
		}
	})
}

func search(tb testing.TB, src frame.Source) []Event {
	tb.Helper()
	fixture.Watchdog(tb)
	curve, err := Search{Pass: digest.Pass{Stream: scene.Open(tb, src), Range: src.Info().All(), Damaged: func(error) {}}}.Run(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return curve.Events()
}

// found reports whether events are the take's own and no other.
func (k take) found(events []Event) bool {
	if k.contrast == 0 || len(events) != 1 {
		return k.contrast == 0 && len(events) == 0
	}
	e := events[0]
	return max(e.First-k.first, k.first-e.First, e.Last-k.first-4, k.first+4-e.Last) <= 2 && e.Peak >= k.first && e.Peak < k.first+5
}

func TestEventsHaveTheirOwnFrames(t *testing.T) {
	const first = 470
	for _, c := range []struct {
		name        string
		show        func(t int) scene.Light
		first, last int
	}{
		{"one frame", func(t int) scene.Light { return scene.Flat(60).Spot(9, 9, 2, 90*within(t, first, first)) }, first, first},
		{"across two chunks", func(t int) scene.Light { return scene.Flat(60).Spot(9, 9, 3, -50*within(t, 297, 304)) }, 297, 304},
		{"a thing that stays", func(t int) scene.Light { return scene.Flat(60).Spot(9, 9, 3, 90*within(t, first, 999)) }, first - 1, first},
		{"a third of the picture", func(t int) scene.Light { return scene.Flat(60).Disc(0, 0, 17, 60+15*within(t, first, first+19)) }, first, first + 19},
		{"a flash", func(t int) scene.Light { return scene.Flat(60 + 120*within(t, first, first+2)) }, first, first + 2},
		{"at the border", func(t int) scene.Light { return scene.Flat(60).Spot(34, 26, 1, 150*within(t, 3, 5)) }, 3, 5},
	} {
		events := search(t, scene.Grey(35, 27, 600).Film(c.show))
		if len(events) != 1 || events[0].First != c.first || events[0].Last != c.last {
			t.Errorf("%s: got %+v, want %d to %d", c.name, events, c.first, c.last)
		}
	}
}

func within(t, first, last int) float64 {
	if t < first || t > last {
		return 0
	}
	return 1
}

func TestStrongestEventIsFirst(t *testing.T) {
	events := search(t, scene.Grey(48, 48, 400).Film(func(t int) scene.Light {
		return scene.Flat(80).Spot(9, 9, 3, 30*within(t, 100, 104)+170*within(t, 300, 304)).Times(1 + 0.1*wave(t, 213))
	}))
	if len(events) != 2 || events[0].First != 300 || events[0].Last != 304 || events[1].First != 100 {
		t.Errorf("got %+v", events)
	}
}

func TestSlowThingIsOneEvent(t *testing.T) {
	events := search(t, scene.Grey(48, 48, 900).Film(func(t int) scene.Light {
		return scene.Flat(150).Disc(24, -8+float64(t-200)/8, 6, 40)
	}))
	if len(events) != 1 || events[0].First > 240 || events[0].First < 195 || events[0].Last < 670 || events[0].Last > 715 {
		t.Errorf("got %+v", events)
	}
}

func TestFlashingPixelIsNoEvent(t *testing.T) {
	k := take{Camera: scene.Grey(64, 48, 600), lamp: "mains", contrast: 9, first: 300, x: 30, y: 20}
	src := k.film()
	paint := src.Paint
	src.Paint = func(i int, f *frame.Frame) error {
		err := paint(i, f)
		for _, hot := range []struct{ x, y, first, last int }{{9, 9, 50, 50}, {50, 40, 60, 60}, {63, 0, 120, 123}, {24, 8, 200, 209}, {3, 3, 302, 302}, {40, 3, 500, 599}} {
			if i >= hot.first && i <= hot.last {
				f.SetSample(hot.x, hot.y, 0, 255)
			}
		}
		return err
	}
	if events := search(t, src); !k.found(events) {
		t.Errorf("got %+v", events)
	}
}

func TestNoiselessFlickerIsNoEvent(t *testing.T) {
	camera := scene.Grey(32, 32, 400)
	camera.Noise, camera.Shot = 0, 0
	events := search(t, camera.Film(func(t int) scene.Light {
		return scene.Flat(40).Disc(10, 10, 12, 170).Times(1 + 0.02*wave(t, 300))
	}))
	if len(events) != 0 {
		t.Errorf("got %+v", events)
	}
}

func TestTinyRecordingsHaveNoEvents(t *testing.T) {
	for _, frames := range []int{1, 2, 8, 9, 40} {
		for _, side := range []int{1, 9, 90} {
			if events := search(t, take{Camera: scene.Grey(side, side, frames), lamp: "mains"}.film()); len(events) != 0 {
				t.Errorf("%d frames of %d pixels a side: got %+v", frames, side, events)
			}
		}
	}
}

func TestDamagedFramesArePassedOver(t *testing.T) {
	k := take{Camera: scene.Grey(32, 32, 1000), lamp: "mains", contrast: 9, first: 800, x: 2, y: 2}
	src := k.film()
	paint := src.Paint
	src.Paint = func(i int, f *frame.Frame) error {
		if i == 0 || i > 200 && i < 700 || i == 999 {
			return frame.ErrDamaged
		}
		return paint(i, f)
	}
	if events := search(t, src); !k.found(events) {
		t.Errorf("got %+v", events)
	}
}

func TestSearchStopsWhenCancelled(t *testing.T) {
	fixture.Watchdog(t)
	ctx, cancel := context.WithCancel(t.Context())
	src := take{Camera: scene.Grey(16, 16, 50000), lamp: "steady"}.film()
	s := Search{Pass: digest.Pass{Stream: scene.Open(t, src), Range: src.Info().All()}, Partial: func(Curve) { cancel() }}
	if _, err := s.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	// The error alone proves nothing, since a search that ran to its end gives it too.
	if reads := src.Reads.Load(); reads > int64(src.Info().Frames/2) {
		t.Errorf("%d frames were read, though the first chunk cancelled the search", reads)
	}
}
