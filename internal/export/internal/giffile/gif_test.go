package giffile

import (
	"bytes"
	"image/gif"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export/internal/scene"
)

func TestClipKeepsItsColoursAndItsLength(t *testing.T) {
	for _, c := range []struct {
		name      string
		pixel     frame.Pixel
		paint     scene.Painter
		tolerance float64
	}{
		{"grey", frame.Grey, func(_, _, _ int, r *rand.Rand) int { return r.Int() }, 0},
		{"few colours", frame.RGB, func(x, y, c int, _ *rand.Rand) int { return (x%5 + y%7*c) * 37 }, 0},
		{"many colours", frame.RGB, func(x, y, c int, _ *rand.Rand) int { return []int{4 * x, 5 * y, 2 * (x + y)}[c] }, 5},
	} {
		f := scene.Paint(frame.Layout{Width: 61, Height: 47, Bits: 8, Pixel: c.pixel}, c.paint)
		var e Encoder
		file := Header(f.Width, f.Height)
		for k := range 3 {
			file = e.Append(file, f, k, 30)
		}
		clip, err := gif.DecodeAll(bytes.NewReader(append(file, Trailer...)))
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if len(clip.Image) != 3 || clip.Delay[0]+clip.Delay[1]+clip.Delay[2] != 10 {
			t.Fatalf("%s: delays %v, want three that make a tenth of a second", c.name, clip.Delay)
		}
		got := scene.Paint(f.Layout, func(x, y, channel int, _ *rand.Rand) int {
			r, g, b, _ := clip.Image[2].At(x, y).RGBA()
			return int([]uint32{r, g, b}[channel])
		})
		var off float64
		for i, v := range got.Pix {
			off += math.Abs(float64(v)-float64(f.Pix[i])) / float64(len(f.Pix))
		}
		if off > c.tolerance {
			t.Errorf("%s: samples are off by %.2f on average", c.name, off)
		}
	}
}
