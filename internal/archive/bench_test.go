package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
)

var (
	strip  = frame.Layout{Width: 128, Height: 16, Bits: 8, Pixel: frame.Grey}
	square = frame.Layout{Width: 1024, Height: 1024, Bits: 12, Pixel: frame.Grey}
)

// BenchmarkOpen times opening a file and reading its last frame.
func BenchmarkOpen(b *testing.B) {
	for _, name := range []codec.Name{codec.JLX, codec.LX2} {
		for _, frames := range []int{20_000, 200_000} {
			path, result := convert(b, whole(b, scene(grey8, frames)), name)
			for _, state := range []string{"whole", "cut"} {
				b.Run(fmt.Sprintf("%s/%d/%s", name, frames, state), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						src := must(container.Open(path))
						must(frame.Read(b.Context(), src, src.Info().Frames-1))
						src.Close()
					}
				})
				check(b, os.Truncate(path, result.Bytes-100))
			}
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, name := range CodecsFor(strip) {
		path, _ := convert(b, whole(b, scene(strip, 1000)), name)
		src, batch := open(b, path), []frame.Request{{Frame: frame.New(strip)}}
		b.Run(string(name), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				batch[0].Index = (batch[0].Index + 1) % src.Info().Frames
				src.Read(b.Context(), batch)
			}
			check(b, batch[0].Err)
		})
	}
}

// BenchmarkConvert includes the read-back and both SHA-256 passes.
func BenchmarkConvert(b *testing.B) {
	for _, l := range []frame.Layout{strip, square} {
		data := serFile(l, 64<<20/l.Size())
		in, path := whole(b, open(b, writeFile(b, "a.ser", data))), filepath.Join(b.TempDir(), "a.jlx")
		b.Run(fmt.Sprintf("%dx%d", l.Width, l.Height), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				must(Convert(b.Context(), in, path, Options{Policy: atomicfile.Policy{Force: true}}))
			}
		})
	}
}
