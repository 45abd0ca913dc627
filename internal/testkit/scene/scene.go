// Package scene films made-up scenes with a made-up camera, so that tests and
// benchmarks know the right answer.
package scene

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// Light is the brightness of a scene at a place, from 0 to 255.
type Light func(x, y float64) float64

// A Camera records light with the faults of a real sensor.
type Camera struct {
	frame.Layout
	Frames int
	Rate   frame.Rate
	// Noise is the deviation of the read noise, and Shot the variance that each
	// level of light adds, both on the scale of Light.
	Noise, Shot float64
	Seed        uint64
}

// Grey returns an 8-bit camera with ordinary noise, at 1,000 frames a second.
func Grey(width, height, frames int) Camera {
	return Camera{
		Layout: frame.Layout{Width: width, Height: height, Bits: 8, Pixel: frame.Grey},
		Frames: frames, Rate: 1000, Noise: 1.5, Shot: 0.03,
	}
}

// Film returns the recording of the scene that show gives for each index.
func (c Camera) Film(show func(index int) Light) *fixture.Source {
	return fixture.NewSource(c.Layout, c.Frames, c.Rate, func(index int, f *frame.Frame) error {
		c.expose(f, show(index), rand.New(rand.NewPCG(c.Seed, uint64(index))))
		return nil
	})
}

func (c Camera) expose(f *frame.Frame, light Light, random *rand.Rand) {
	// The scene is tinted, so that a mosaic shows its pattern.
	tint := [3]float64{0.6, 1, 0.8}
	redX, redY := c.Pixel.Red()
	top := float64(c.Max())
	for y := range c.Height {
		for x := range c.Width {
			level := light(float64(x), float64(y))
			for channel := range c.Channels() {
				v := level
				if c.Pixel == frame.RGB {
					v *= tint[channel]
				} else if c.Pixel.IsBayer() {
					v *= tint[(x^redX)&1+(y^redY)&1]
				}
				v += random.NormFloat64() * math.Sqrt(c.Noise*c.Noise+c.Shot*max(v, 0))
				f.SetSample(x, y, channel, uint16(max(0, min(top, v*top/255+0.5))))
			}
		}
	}
}

// Flat is an empty scene.
func Flat(level float64) Light { return func(_, _ float64) float64 { return level } }

// Spot is a Gaussian spot in front of a scene.
func (l Light) Spot(cx, cy, sigma, height float64) Light {
	return func(x, y float64) float64 {
		r2 := ((x-cx)*(x-cx) + (y-cy)*(y-cy)) / (sigma * sigma)
		if r2 > 36 {
			return l(x, y)
		}
		return l(x, y) + height*math.Exp(-r2/2)
	}
}

// Disc is a round object with a slightly soft edge in front of a scene.
func (l Light) Disc(cx, cy, radius, level float64) Light {
	return func(x, y float64) float64 {
		if math.Abs(x-cx) > radius+4 || math.Abs(y-cy) > radius+4 {
			return l(x, y)
		}
		cover := math.Erfc(math.Hypot(x-cx, y-cy)-radius) / 2
		return l(x, y)*(1-cover) + level*cover
	}
}

// Times is the scene under a lamp of another strength.
func (l Light) Times(gain float64) Light {
	return func(x, y float64) float64 { return gain * l(x, y) }
}

// Speckle is a surface with texture everywhere, moved by dx and dy.
func Speckle(dx, dy float64) Light {
	return func(x, y float64) float64 {
		x, y = x-dx, y-dy
		return 120 + 25*(math.Sin(0.83*x+0.21*y)+math.Sin(0.31*x-0.97*y+1)+math.Sin(0.47*x+0.59*y+2)+math.Sin(0.19*y-0.13*x))
	}
}

// Open returns the stream of a recording, which ends with the test.
func Open(tb testing.TB, src frame.Source) *scheduler.Stream {
	s := scheduler.New(scheduler.Config{Memory: 64 << 20})
	stream := s.Open(src)
	tb.Cleanup(func() {
		stream.Close()
		s.Close()
	})
	return stream
}

// Without returns src less the frames that drop names, with the numbers and
// times that the others had.
func Without(src *fixture.Source, drop func(index int) bool) *fixture.Source {
	kept := gapped{Timeline: src.Facts.Timeline}
	for i := range src.Facts.Frames {
		if !drop(i) {
			kept.indices = append(kept.indices, i)
		}
	}
	out := fixture.NewSource(src.Facts.Layout, len(kept.indices), src.Facts.Rate, func(i int, f *frame.Frame) error {
		return src.Paint(kept.indices[i], f)
	})
	out.Facts.Timeline, out.Facts.Stamped = kept, true
	return out
}

type gapped struct {
	frame.Timeline
	indices []int
}

func (g gapped) Number(i int) frame.Number     { return g.Timeline.Number(g.indices[i]) }
func (g gapped) Time(i int) (frame.Time, bool) { return g.Timeline.Time(g.indices[i]) }

// Looped returns src repeated from memory to so many frames, which then cost
// next to nothing to read.
func Looped(tb testing.TB, src *fixture.Source, frames int) *fixture.Source {
	var held []*frame.Frame
	for i := range src.Facts.Frames {
		f, err := frame.Read(tb.Context(), src, i)
		if err != nil {
			tb.Fatal(err)
		}
		held = append(held, f)
	}
	return fixture.NewSource(src.Facts.Layout, frames, src.Facts.Rate, func(i int, f *frame.Frame) error {
		copy(f.Pix, held[i%len(held)].Pix)
		return nil
	})
}

// Traced returns the track of a feature whose
// place at each time is known, with errors of so many pixels.
func Traced(info *frame.Info, noise float64, place func(seconds float64) (x, y float64)) (track marks.Track) {
	random := rand.New(rand.NewPCG(7, uint64(info.Frames)))
	for i := range info.Frames {
		t, _ := info.Time(i)
		x, y := place(t.Seconds())
		at := marks.Point{X: x + noise*random.NormFloat64(), Y: y + noise*random.NormFloat64()}
		track.Fixes = append(track.Fixes, marks.Fix{Spot: marks.Spot{Frame: info.Number(i), Point: at}, Quality: 1})
	}
	return track
}

// Vibrating is a speckled part under a flickering lamp. Its left half moves by
// 0.05 pixel at 137.3 Hz.
func Vibrating(width, height, frames int) *fixture.Source {
	camera := Grey(width, height, frames)
	return camera.Film(func(i int) Light {
		turns := 2 * math.Pi * float64(i) / float64(camera.Rate)
		halves := [2]Light{Speckle(0, 0.05*math.Sin(137.3*turns)), Speckle(0, 0)}
		return Light(func(x, y float64) float64 { return halves[2*int(x)/width](x, y) }).Times(1 + 0.05*math.Sin(100*turns))
	})
}
