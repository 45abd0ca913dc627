package fast

import (
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// A picture is a layout, and its painter at each time.
type picture struct {
	frame.Layout
	at func(time int) painter
}

func pictureOf(width, height, bits int, pixel frame.Pixel, f func(time, x, y, c int) int) picture {
	return picture{frame.Layout{Width: width, Height: height, Bits: bits, Pixel: pixel}, func(time int) painter {
		return func(x, y, c int) int { return f(time, x, y, c) }
	}}
}

// sizes returns the size of the picture's block, coded alone and with a key.
func (p picture) sizes(t *testing.T) [2]float64 {
	pix, key := paint(p.Layout, p.at(1)), paint(p.Layout, p.at(0))
	return [2]float64{float64(len(roundTrip(t, p.Layout, cpu.Active(), pix, nil))), float64(len(roundTrip(t, p.Layout, cpu.Active(), pix, key)))}
}

func TestRedundancyCostsNextToNothing(t *testing.T) {
	const w, h = 512, 256
	grey := func(time, x, y, _ int) int { return scene(time)(x, y, 0) }
	// Only noise is left once a channel or a Bayer plane is predicted as it should be.
	grain := func(time, x, y, c int) int { return noise(time+3*c, x, y, 4) + noise(time+3*c+20, x, y, 4) }
	beside := func(flat func(time int) int) func(time, x, y, c int) int {
		return func(time, x, y, c int) int {
			if x >= w {
				return flat(time)
			}
			return grey(time, x, y, c)
		}
	}
	plain := pictureOf(w, h, 8, frame.Grey, grey)
	for name, c := range map[string]struct {
		picture, worth picture
		most           float64
	}{
		"unused low bits":  {pictureOf(w, h, 16, frame.Grey, func(time, x, y, c int) int { return grey(time, x, y, c) << 6 }), plain, 1.002},
		"unused high bits": {pictureOf(w, h, 16, frame.Grey, grey), plain, 1.002},
		"a few stray bits": {pictureOf(w, h, 16, frame.Grey, func(time, x, y, c int) int { return grey(time, x, y, c)<<4 | 9*(noise(5, x, y, 500)/499) }), plain, 1.02},
		"equal channels":   {pictureOf(w, h, 8, frame.RGB, grey), plain, 1.01},
		"a flat area":      {pictureOf(2*w, h, 8, frame.Grey, beside(func(time int) int { return 30 * time })), plain, 1.03},
		"a saturated area": {pictureOf(2*w, h, 8, frame.Grey, beside(func(int) int { return 255 })), plain, 1.03},
		"offset channels":  {pictureOf(w, h, 10, frame.RGB, func(time, x, y, c int) int { return grey(time, x, y, c) + 100*c }), plain, 1.03},
		"Bayer plane gains": {
			pictureOf(w, h, 12, frame.BayerRGGB, func(time, x, y, c int) int { return (x&1+y&1+1)*(500+x+y) + grain(time, x, y, c) }),
			pictureOf(w, h, 12, frame.Grey, func(time, x, y, c int) int { return 500 + x + y + grain(time, x, y, c) }), 1.07,
		},
	} {
		got, worth := c.picture.sizes(t), c.worth.sizes(t)
		for keyed := range got {
			if ratio := got[keyed] / worth[keyed]; ratio > c.most {
				t.Errorf("%s, in mode %d: %.3f times the size without, want at most %v", name, keyed+1, ratio, c.most)
			}
		}
	}
}

func TestFlatOrRepeatedFrameTakesAFewBitsARow(t *testing.T) {
	for _, l := range layouts([2]int{640, 128}) {
		flat, still := paint(l, func(_, _, _ int) int { return int(l.Max()) }), paint(l, scene(0))
		for name, b := range map[string][]byte{"flat": roundTrip(t, l, cpu.Active(), flat, nil), "repeated": roundTrip(t, l, cpu.Active(), still, still)} {
			if len(b) > l.Size()/200 {
				t.Errorf("a %s frame of %v takes %d bytes", name, l, len(b))
			}
		}
	}
}

func TestKeyFrameIsUsedOnlyWhereItHelps(t *testing.T) {
	l := frame.Layout{Width: 400, Height: 200, Bits: 8, Pixel: frame.BayerGBRG}
	pix := paint(l, scene(1))
	for want, key := range map[mode]painter{modeKeyed: scene(0), modeAlone: func(x, y, _ int) int { return noise(9, x, y, 256) }} {
		if got := mode(roundTrip(t, l, cpu.Active(), pix, paint(l, key))[0]); got != want {
			t.Errorf("the mode is %d, want %d", got, want)
		}
	}
}

func TestPureNoiseGrowsByUnderOnePercent(t *testing.T) {
	for _, l := range layouts([2]int{40, 30}, [2]int{300, 100}) {
		for _, bits := range []int{l.Bits, 8 * l.SampleBytes()} {
			p := pictureOf(l.Width, l.Height, bits, l.Pixel, func(time, x, y, c int) int { return noise(3*time+c, x, y, 1<<bits) })
			for _, size := range p.sizes(t) {
				if packed := float64(l.Width*l.Height*l.Channels()*bits) / 8; size >= 1.01*packed {
					t.Errorf("noise of %v takes %v bytes, and %v packed", p.Layout, size, packed)
				}
			}
		}
	}
}
