package bayer

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// The paper's filters, in eighths.
var (
	greenElsewhere = [5][5]float64{{2: -1}, {2: 2}, {-1, 2, 4, 2, -1}, {2: 2}, {2: -1}}
	besideGreen    = [5][5]float64{{2: 0.5}, {1: -1, 3: -1}, {-1, 4, 5, 4, -1}, {1: -1, 3: -1}, {2: 0.5}}
	aboveGreen     = [5][5]float64{{2: -1}, {1: -1, 2: 4, 3: -1}, {0.5, 0, 5, 0, 0.5}, {1: -1, 2: 4, 3: -1}, {2: -1}}
	diagonal       = [5][5]float64{{2: -1.5}, {1: 2, 3: 2}, {-1.5, 0, 6, 0, -1.5}, {1: 2, 3: 2}, {2: -1.5}}
)

func channelAt(p frame.Pixel, x, y int) int {
	redX, redY := p.Red()
	return (x^redX)&1 + (y^redY)&1
}

func byThePaper(f *frame.Frame, x, y, channel int) uint16 {
	weights := diagonal
	switch here := channelAt(f.Pixel, x, y); {
	case here == channel:
		return f.Sample(x, y, 0)
	case channel == 1:
		weights = greenElsewhere
	case here == 1 && channelAt(f.Pixel, x+1, y) == channel:
		weights = besideGreen
	case here == 1:
		weights = aboveGreen
	}
	sum, limit := 0.0, float64(f.Max())
	for dy := -2; dy <= 2; dy++ {
		for dx := -2; dx <= 2; dx++ {
			v := float64(f.Sample(Mirror(x+dx, f.Width), Mirror(y+dy, f.Height), 0))
			sum += v * weights[dy+2][dx+2] / 8
			if dx*dx+dy*dy <= 2 {
				limit = max(limit, v)
			}
		}
	}
	return uint16(max(0, min(math.Floor(sum+0.5), limit)))
}

func newPlanes(t *testing.T, n int, atEnd bool) (p Planes) {
	for c := range p {
		p[c] = (&frame.Frame{Pix: fixture.Guarded(t, 2*n, atEnd)}).Pix16()
	}
	return p
}

func TestEveryKernelGivesThePapersValues(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for round := range 120 {
			l := frame.Layout{Width: 1 + random.IntN(70), Height: 1 + random.IntN(6), Bits: []int{6, 8, 12, 16}[round%4], Pixel: frame.Bayer(round/4, round/8)}
			f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), round%3 == 0)}
			for i := range l.Width * l.Height {
				// Some samples exceed the stated depth.
				f.SetSample(i%l.Width, i/l.Width, 0, uint16(random.Uint32())&[]uint16{l.Max(), l.Max(), l.Max(), 0, 0xFFFF}[random.IntN(4+round%5/4)])
			}
			left := random.IntN(l.Width) * (round % 2)
			out := newPlanes(t, l.Width-left, round%3 == 0)
			for y := range l.Height {
				method{level: level}.row(out, f, left, y)
				for c, plane := range out {
					for x, got := range plane {
						if want := byThePaper(f, left+x, y, c); got != want {
							t.Fatalf("%v: channel %d at (%d, %d) is %d, want %d", l, c, left+x, y, got, want)
						}
					}
				}
			}
		}
	})
}

func TestAnEvenColourStaysEvenUpToTheEdges(t *testing.T) {
	colour := [3]uint16{3000, 1200, 70}
	for pattern := range 4 {
		f := frame.New(frame.Layout{Width: 5, Height: 2 + pattern, Bits: 12, Pixel: frame.Bayer(pattern, pattern/2)})
		for i := range f.Pix16() {
			f.Pix16()[i] = colour[channelAt(f.Pixel, i%f.Width, i/f.Width)]
		}
		out := newPlanes(t, f.Width, true)
		for y := range f.Height {
			Row(out, f, 0, y)
			for x := range f.Width {
				if got := [3]uint16{out[0][x], out[1][x], out[2][x]}; got != colour {
					t.Fatalf("%s at (%d, %d): %v, want %v", f.Pixel, x, y, got, colour)
				}
			}
		}
	}
}

// Black beside white makes the largest sums, and a lone sample beyond the stated depth is the easiest to miss.
func TestExtremeSamplesOverflowNoKernel(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(3, 4))
		for round := range 400 {
			f := frame.New(frame.Layout{Width: 40, Height: 5, Bits: []int{12, 12, 13, 7}[round%4], Pixel: frame.Bayer(round/4, round/8)})
			for i := range f.Width * f.Height {
				f.SetSample(i%f.Width, i/f.Width, 0, f.Max()*uint16(random.IntN(2)))
			}
			if round%2 == 1 {
				f.SetSample(random.IntN(f.Width), random.IntN(f.Height), 0, math.MaxUint16)
			}
			out := newPlanes(t, f.Width, true)
			method{level: level}.row(out, f, 0, 2)
			for i := range 3 * f.Width {
				if got, want := out[i%3][i/3], byThePaper(f, i/3, 2, i%3); got != want {
					t.Fatalf("%v: channel %d at column %d is %d, want %d", f.Layout, i%3, i/3, got, want)
				}
			}
		}
	})
}

func TestLinearKernelsAgree(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(5, 6))
		for round := range 120 {
			l := frame.Layout{Width: 1 + random.IntN(70), Height: 1 + random.IntN(6), Bits: []int{8, 16}[round%2], Pixel: frame.Bayer(round/2, round/4)}
			f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), round%3 == 0)}
			for i := range f.Pix {
				f.Pix[i] = byte(random.Uint32())
			}
			left, saturated := random.IntN(l.Width)*random.IntN(2), (l.Max()-l.Max()/20)*uint16(random.IntN(2))
			got, want := newPlanes(t, l.Width-left, round%3 == 0), newPlanes(t, l.Width-left, true)
			for y := range l.Height {
				method{level, true, saturated}.row(got, f, left, y)
				method{cpu.Generic, true, saturated}.row(want, f, left, y)
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("%v: row %d is %v, want %v", l, y, got, want)
				}
			}
		}
	})
}
