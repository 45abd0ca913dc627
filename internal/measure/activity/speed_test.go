package activity

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/testkit/scene"
)

// BenchmarkSearch reports the speed of a search as a share of that of decoding
// the same file.
func BenchmarkSearch(b *testing.B) {
	for _, name := range []codec.Name{"fast", "jlx"} {
		for side, frames := range map[int]int{256: 5000, 1024: 600} {
			b.Run(fmt.Sprintf("%s/%d", name, side), func(b *testing.B) {
				src := stored(b, scene.Looped(b, take{Camera: scene.Grey(side, side, 103), lamp: "mains"}.film(), frames), name)
				decoding, searching := time.Hour, time.Hour
				for b.Loop() {
					start := time.Now()
					if err := scene.Open(b, src).Each(b.Context(), src.Info().All(), func(int, *frame.Frame) error { return nil }); err != nil {
						b.Fatal(err)
					}
					decoding, start = min(decoding, time.Since(start)), time.Now()
					search(b, src)
					searching = min(searching, time.Since(start))
				}
				b.ReportMetric(float64(frames)/searching.Seconds(), "frames/s")
				b.ReportMetric(decoding.Seconds()/searching.Seconds(), "of-decoding")
			})
		}
	}
}

func stored(b *testing.B, src frame.Source, name codec.Name) frame.Source {
	path := filepath.Join(b.TempDir(), "take.jlx")
	in := archive.Input{Source: src, Stream: scene.Open(b, src), Frames: src.Info().All()}
	if _, err := archive.Convert(b.Context(), in, path, archive.Options{Codec: name}); err != nil {
		b.Fatal(err)
	}
	file, err := container.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { file.Close() })
	return file
}
