package export

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

// BenchmarkPNG gives the same frames of each real scene to this package and to
// ffmpeg, from memory to files, on one thread. It leaves out the time that
// ffmpeg takes to start.
func BenchmarkPNG(b *testing.B) {
	needFFmpeg(b)
	scenes, err := filepath.Glob(fixture.Shared(b, "footage", "*_*x*"))
	check(b, err)
	for _, scene := range scenes {
		b.Run(filepath.Base(scene), func(b *testing.B) {
			src, raw := inMemory(b, scene)
			var ours, theirs cost
			for b.Loop() {
				ours.add(b, func(folder string) { exportPNG(b, src, folder) })
				theirs.add(b, func(folder string) { ffmpegPNG(b, src.Info(), raw, folder, src.Info().Frames) })
				start := time.Now()
				ffmpegPNG(b, src.Info(), raw, b.TempDir(), 0)
				theirs.time -= time.Since(start)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.N*src.Info().Frames)/ours.time.Seconds(), "frames/s")
			b.ReportMetric(theirs.time.Seconds()/ours.time.Seconds(), "x-ffmpeg")
			b.ReportMetric(float64(ours.bytes)/float64(theirs.bytes), "size/ffmpeg")
		})
	}
}

type cost struct {
	time  time.Duration
	bytes int64
}

func (c *cost) add(b *testing.B, write func(folder string)) {
	folder, start := b.TempDir(), time.Now()
	write(folder)
	c.time += time.Since(start)
	files, err := os.ReadDir(folder)
	check(b, err)
	for _, file := range files {
		stat, err := file.Info()
		check(b, err)
		c.bytes += stat.Size()
	}
	check(b, os.RemoveAll(folder))
}

// inMemory repeats a scene up to 16 MB, as a source and as a raw file.
func inMemory(b *testing.B, scene string) (src frame.Source, raw string) {
	original, err := container.Open(scene)
	check(b, err)
	defer original.Close()
	info := original.Info()
	frames := 16 << 20 / info.Size()
	var samples []byte
	for i := range frames {
		f, err := frame.Read(b.Context(), original, i%info.Frames)
		check(b, err)
		samples = append(samples, f.Pix...)
	}
	raw = filepath.Join(b.TempDir(), "scene.raw")
	check(b, os.WriteFile(raw, samples, 0o666))
	return fixture.NewSource(info.Layout, frames, 0, func(index int, f *frame.Frame) error {
		copy(f.Pix, samples[index*info.Size():])
		return nil
	}), raw
}

func exportPNG(b *testing.B, src frame.Source, folder string) {
	s := scheduler.New(scheduler.Config{Threads: 1})
	defer s.Close()
	j := Job{Input: Input{Stream: s.Open(src)}, Range: src.Info().All(), Target: Target{Format: PNG, Path: folder, Sequence: true}}
	check(b, j.Run(b.Context(), nil))
}

func ffmpegPNG(b *testing.B, info *frame.Info, raw, folder string, frames int) {
	pixel := [2][2]string{{"gray", "gray16le"}, {"rgb24", "rgb48le"}}[info.Channels()/3][info.SampleBytes()-1]
	check(b, exec.Command("ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", pixel, "-s", fmt.Sprintf("%dx%d", info.Width, info.Height),
		"-i", raw, "-threads", "1", "-frames", strconv.Itoa(frames), filepath.Join(folder, "%05d.png")).Run())
}
