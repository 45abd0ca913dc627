package pngfile

import (
	"bytes"
	"compress/flate"
	"image/png"
	"io"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export/internal/scene"
)

func TestStandardDecoderReadsTheSameSamples(t *testing.T) {
	var e Encoder
	for name, f := range scene.All() {
		picture, err := png.Decode(bytes.NewReader(e.Append(nil, f, "Key", "text")))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got := scene.Paint(f.Layout, func(x, y, channel int, _ *rand.Rand) int {
			r, g, b, _ := picture.At(x, y).RGBA()
			return int([]uint32{r, g, b}[channel])
		})
		if !bytes.Equal(got.Pix, f.Pix) {
			t.Errorf("%s: the samples differ", name)
		}
	}
}

func TestRepeatsAreSearchedForOnlyWhereTheyAre(t *testing.T) {
	l := frame.Layout{Width: 512, Height: 256, Bits: 8, Pixel: frame.Grey}
	for want, paint := range map[bool]scene.Painter{
		true:  func(x, y, _ int, _ *rand.Rand) int { return (x%29 + y) * (x%29 + 3*y) * 2654435761 >> 7 },
		false: func(x, y, _ int, r *rand.Rand) int { return x/4 + y/4 + r.IntN(9) },
	} {
		var e Encoder
		f := scene.Paint(l, paint)
		e.rows.reset(f)
		if _, search := e.choose(f); search != want {
			t.Errorf("search is %v, want %v", search, want)
		}
	}
}

func FuzzBlocksInflate(f *testing.F) {
	// Counts that grow as Fibonacci's numbers make the deepest tree.
	var skewed []byte
	for symbol, a, b := byte(0), 1, 1; symbol < 20; symbol, a, b = symbol+1, b, a+b {
		skewed = append(skewed, bytes.Repeat([]byte{symbol, 255}, a)...)
	}
	f.Add(skewed)
	f.Add(append(make([]byte, 600), 1, 2, 3))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = append(data, 0)
		var h huffmanCoder
		h.writeBlock(data, false)
		h.writeBlock(data, true)
		got, err := io.ReadAll(flate.NewReader(bytes.NewReader(h.finish())))
		if err != nil || !bytes.Equal(got, bytes.Repeat(data, 2)) {
			t.Errorf("%d bytes came back as %d: %v", 2*len(data), len(got), err)
		}
	})
}

func BenchmarkAppend(b *testing.B) {
	for _, l := range []frame.Layout{
		{Width: 176, Height: 128, Bits: 8, Pixel: frame.Grey},
		{Width: 1696, Height: 1710, Bits: 8, Pixel: frame.Grey},
		{Width: 1024, Height: 1024, Bits: 12, Pixel: frame.Grey},
	} {
		f := scene.Paint(l, func(x, y, _ int, r *rand.Rand) int { return x/3 + y/5 + int(4*r.NormFloat64()) })
		b.Run(l.String(), func(b *testing.B) {
			var e Encoder
			var file []byte
			b.SetBytes(int64(l.Size()))
			for b.Loop() {
				file = e.Append(file[:0], f, "Key", "text")
			}
		})
	}
}
