package container_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

// benchmarkOpen times what the info command does.
func benchmarkOpen(b *testing.B, path string) {
	b.ReportAllocs()
	for b.Loop() {
		src, err := container.Open(path)
		must(b, err)
		info := src.Info()
		info.Time(0)
		info.Time(info.Frames / 3)
		info.Time(info.Frames - 1)
		must(b, src.Close())
	}
}

func BenchmarkOpen100GB(b *testing.B) {
	for name, create := range hugeFiles(1000) {
		b.Run(name, func(b *testing.B) { benchmarkOpen(b, create(b)) })
	}
}

func BenchmarkOpenTinyFrames(b *testing.B) {
	for _, frames := range []int{20_000, 200_000, 5_000_000} {
		r := Recording{Layout: frame.Layout{Width: 4, Height: 2, Bits: 8, Pixel: frame.Grey}, Frames: frames, Rate: 100_000}
		for name, f := range map[string]File{
			"cine": Cine{Recording: r}, "ser": SER{Recording: r}, "seq": Seq{Recording: r}, "avi": AVI{Recording: r, PerRIFF: 100_000},
			"tiff-pages": TIFF{Recording: sized(r, 4, 2, min(frames, 200_000))},
		} {
			if f.Content().Frames == frames {
				b.Run(fmt.Sprint(name, "/", frames), func(b *testing.B) { benchmarkOpen(b, save(b, f)) })
			}
		}
	}
}

func BenchmarkOpenFolder(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			dir := b.TempDir()
			// Links are far quicker to make than files, but a file takes only so many.
			const links = 1000
			name := func(i int) string { return filepath.Join(dir, fmt.Sprintf("shot_%d.pgm", i)) }
			for i := range count {
				if i%links == 0 || os.Link(name(i-i%links), name(i)) != nil {
					write(b, name(i), dot(i))
				}
			}
			benchmarkOpen(b, dir)
		})
	}
}

// BenchmarkPackedCine reads and unpacks a file on one core. ffmpeg does less:
// it reads no packed 12 bits, and leaves 10-bit codes non-linear. The time that
// it takes to start is left out.
func BenchmarkPackedCine(b *testing.B) {
	for _, depth := range []int{10, 12} {
		r := sized(scene(depth, frame.Grey), 1280, 800, 100)
		path, pixels := save(b, Cine{Recording: r, Packed: depth}), float64(r.Width*r.Height*r.Frames)
		b.Run(fmt.Sprint("packed", depth, "/jlx"), func(b *testing.B) {
			src := open(b, path)
			batch := []frame.Request{{Frame: frame.New(src.Info().Layout)}}
			for b.Loop() {
				for batch[0].Index = range r.Frames {
					src.Read(context.Background(), batch)
					must(b, batch[0].Err)
				}
			}
			b.ReportMetric(float64(b.N)*pixels/b.Elapsed().Seconds()/1e9, "Gpixel/s")
		})
		if depth == 12 {
			continue
		}
		b.Run("packed10/ffmpeg", func(b *testing.B) {
			decode := func(frames string) time.Duration {
				start := time.Now()
				run(b, nil, "ffmpeg", "-v", "error", "-threads", "1", "-i", path, "-frames:v", frames, "-f", "null", "-")
				return time.Since(start)
			}
			var spent time.Duration
			for b.Loop() {
				spent += decode(fmt.Sprint(r.Frames)) - decode("1")
			}
			b.ReportMetric(float64(b.N)*pixels/spent.Seconds()/1e9, "Gpixel/s")
		})
	}
}
