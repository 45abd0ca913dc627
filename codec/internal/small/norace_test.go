//go:build !race

package small

import (
	"bytes"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

func TestEveryLayoutComesBackFromTheSameBytesAtEveryLevel(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 2}, {1, 200}, {3, 197}, {2100, 1}, {1100, 5}, {35, 33}, {261, 99}} {
		for i, pixel := range []frame.Pixel{frame.Grey, frame.Grey, frame.BayerGBRG, frame.RGB} {
			l := frame.Layout{Width: size[0], Height: size[1], Bits: 8 + (i+size[1])%2*4, Pixel: pixel}
			t.Run(l.String(), func(t *testing.T) {
				pix, plain, best := rough(1).in(l), New(l, cpu.Generic), New(l, cpu.Active())
				for _, key := range [][]byte{rough(2).in(l), nil} {
					if !bytes.Equal(blockOf(t, plain, pix, key), blockOf(t, best, pix, key)) {
						t.Error("the blocks differ")
					}
				}
			})
		}
	}
}

func TestBlockDoesNotDependOnEarlierFrames(t *testing.T) {
	l := frame.Layout{Width: 75, Height: 101, Bits: 16, Pixel: frame.RGB}
	pix, key := hills(1).in(l), hills(2).in(l)
	used := newEncoder(l, cpu.Active())
	_, err := used.encode(t.Context(), nil, rough(1).in(l), rough(3).in(l))
	second, err2 := used.encode(t.Context(), nil, pix, key)
	if err != nil || err2 != nil || !bytes.Equal(second, blockOf(t, New(l, cpu.Active()), pix, key)) {
		t.Errorf("a used encoder wrote another block; errors %v and %v", err, err2)
	}
}

func TestRedundancyCostsNextToNothing(t *testing.T) {
	const width, height = 320, 192
	base, other := hills(1), hills(2)
	size := func(l frame.Layout, p, key picture) float64 {
		var keyPix []byte
		if key != nil {
			keyPix = key.in(l)
		}
		return float64(len(blockOf(t, New(l, cpu.Active()), p.in(l), keyPix)))
	}
	narrow, deep := grey(width, height, 8), grey(width, height, 16)
	rgb, mosaic := narrow, grey(width, height, 12)
	rgb.Pixel, mosaic.Pixel = frame.RGB, frame.BayerRGGB
	plain := size(narrow, base, nil)
	for _, test := range []struct {
		name   string
		layout frame.Layout
		picture
		key  picture
		most float64 // as a multiple of the plain grey picture
	}{
		{"unused high bits", deep, base, nil, 1.001},
		{"unused low bits", deep, func(x, y, c int) int { return base(x, y, c) << 6 }, nil, 1.001},
		{"low bits in a few samples", deep, func(x, y, c int) int { return base(x, y, c)<<6 | 32>>(6*grain(5, x, y, 500)) }, nil, 1.01},
		{"companded values", deep, func(x, y, c int) int { v := base(x, y, c); return v*v + v }, nil, 1.01},
		{"Bayer gains", mosaic, func(x, y, c int) int { return base(x, y, c) * (3 + 2*(x%2) + 4*(y%2)) }, nil, 1.03},
		{"equal channels", rgb, base, nil, 1.03},
		{"channels with offsets", rgb, func(x, y, c int) int { return base(x, y, c) + 9*c }, nil, 1.03},
		{"black", narrow, func(_, _, _ int) int { return 0 }, nil, 0.01},
		{"the key frame again", narrow, base, base, 0.03},
		{"a still scene", narrow, base, other, 0.65},
		{"a moving scene", narrow, func(x, y, c int) int { return base(x+9, y+5, c) }, other, 0.72},
	} {
		got := size(test.layout, test.picture, test.key) / plain
		if got > test.most {
			t.Errorf("%s takes %.4f of the plain picture's bytes, want at most %v", test.name, got, test.most)
		}
	}
}

func TestFlatAreasCostNextToNothing(t *testing.T) {
	const width, rows = 200, 96
	for _, value := range []int{0, 90, 255} {
		// The two pictures share the cost of the area's edges, and differ in its size.
		scene := picture(func(x, y, c int) int {
			if x < 150 && y < rows || y < 4 {
				return hills(1)(x, y, c)
			}
			return value
		})
		var sizes [2]int
		for i, l := range []frame.Layout{grey(width, 2*rows, 8), grey(width, 5*rows, 8)} {
			sizes[i] = len(blockOf(t, New(l, cpu.Active()), scene.in(l), nil))
		}
		if bits := float64(8*(sizes[1]-sizes[0])) / (3 * width * rows); bits > 0.01 {
			t.Errorf("each further sample of %d costs %.3f bits", value, bits)
		}
	}
}
