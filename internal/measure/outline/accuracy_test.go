//go:build !race

package outline

import (
	"errors"
	"fmt"
	"image"
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestDiameterIsWithinATenthOfAPixel(t *testing.T) {
	const frames = 6
	type look struct {
		name   string
		change func(*set)
		level  float64
		// centre is the share of the diameter that is bright, and pace the pixels moved in a frame.
		centre, pace float64
	}
	for _, l := range []look{
		{"dark", func(*set) {}, 30, 0, 2.37},
		{"still", func(*set) {}, 30, 0, 0},
		{"bright", func(s *set) { s.behind = scene.Flat(25) }, 220, 0, 2.37},
		{"clear", func(*set) {}, 30, 0.4, 2.37},
		{"mosaic", func(s *set) { s.Pixel, s.Bits = frame.BayerGRBG, 12 }, 30, 0, 2.37},
		{"uneven and flickering", func(s *set) {
			s.lamp = func(i int, x, y float64) float64 {
				u, v := x/float64(s.Width), y/float64(s.Height)-0.5
				return (0.6 + 0.5*u - 0.4*v*v) * (1 + 0.08*math.Sin(float64(2*i)))
			}
		}, 30, 0, 2.37},
	} {
		t.Run(l.name, func(t *testing.T) {
			var worst, squares, n float64
			for _, diameter := range []float64{8.3, 15.1, 31.7, 90.4} {
				for _, blur := range []float64{0, 0.7, 1, 1.6} {
					if diameter*(1-l.centre) < 8*blur || l.centre > 0 && diameter < 16*blur {
						continue
					}
					s := backlit(int(diameter)+64, int(diameter)+48, frames)
					s.blur = blur
					l.change(&s)
					x, y := diameter/2+24.2, diameter/2+23.6
					life := followed(t, s.input(t, func(i float64) []body {
						bodies := []body{disc(x+l.pace*i, y, diameter, l.level)}
						if l.centre > 0 {
							bodies = append(bodies, disc(x+l.pace*i, y, l.centre*diameter, 230))
						}
						return bodies
					}), 0, x, y)
					if life.course.Seen != frames || life.course.Fitted {
						t.Fatalf("%g px, blur %g: %+v", diameter, blur, life.course)
					}
					for i := range frames {
						got, of := life.shapes[i][0], fmt.Sprintf(" of %g px with blur %g", diameter, blur)
						near(t, "the diameter"+of, i, got.Diameter(), diameter, 0.1)
						near(t, "the width"+of, i, got.Width, diameter, 0.4)
						near(t, "the miss"+of, i, math.Hypot(got.Centre.X-x-l.pace*float64(i), got.Centre.Y-y), 0, 0.15)
						miss := got.Diameter() - diameter
						worst, squares, n = max(worst, math.Abs(miss)), squares+miss*miss, n+1
					}
				}
			}
			t.Logf("%.3f px RMS, %.3f px at worst", math.Sqrt(squares/n), worst)
		})
	}
}

func TestNoiseHasNoObjects(t *testing.T) {
	in := backlit(96, 64, 3).input(t, func(float64) []body { return nil })
	for i, shapes := range found(t, in, Search{}) {
		if len(shapes) > 0 {
			t.Errorf("frame %d has %+v", i, shapes)
		}
	}
	if _, _, err := Follow(t.Context(), in, Seed{At: marks.Point{X: 40, Y: 30}}); !errors.Is(err, ErrNoObject) {
		t.Errorf("got %v", err)
	}
}

func TestOddPicturesDoNoHarm(t *testing.T) {
	for _, size := range [][3]int{{1, 1, 1}, {1, 20, 2}, {20, 2, 3}, {4, 4, 1}, {17, 16, 2}} {
		for _, light := range []scene.Light{scene.Flat(0), scene.Flat(999), scene.Speckle(0, 0), scene.Flat(0).Spot(0, 0, 0.3, 255)} {
			camera := scene.Camera{Layout: frame.Layout{Width: size[0], Height: size[1], Bits: 8}, Frames: size[2]}
			camera.Pixel = frame.Grey
			in := inputOf(t, camera.Film(func(int) scene.Light { return light }))
			check := func(_ int, shapes []Shape) error {
				for _, s := range shapes {
					if !(s.Area > 0) || math.IsNaN(s.Centre.X+s.Width+s.Degrees) {
						t.Errorf("%v: %+v", size, s)
					}
				}
				return nil
			}
			if err := All(t.Context(), in, Search{}, check); err != nil && !errors.Is(err, ErrTooSmall) {
				t.Error(err)
			}
			course, err := one(t.Context(), in, Seed{})
			if err != nil && !errors.Is(err, ErrNoObject) {
				t.Error(err)
			}
			_ = check(0, course.shapes[0])
		}
	}
}

// A lower level joins all of such a picture, and trying it for each speck would take hours.
func TestMendingASpeckDoesNotFloodTheHaze(t *testing.T) {
	r := image.Rect(0, 0, 64, 64)
	s := &segmenter{background: &background{plate: newGrid(r)}, soft: *newGrid(r), owners: make([]int32, 64*64)}
	for i := range s.soft.pix {
		s.soft.pix[i] = 40
	}
	if _, isAlone := s.claim(100, 20, 1, 50); isAlone || len(s.pixels) > 51 {
		t.Errorf("it took %d pixels", len(s.pixels))
	}
}
