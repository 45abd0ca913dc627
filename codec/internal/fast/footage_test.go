//go:build !race

package fast_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/fast"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// scenes returns the paths of the real scenes.
func scenes(tb testing.TB) (paths []string) {
	dir := fixture.Shared(tb, "footage")
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	if len(paths) == 0 {
		tb.Fatalf("%s has no scenes: error %v", dir, err)
	}
	return paths
}

// firstFrames returns at most n.
func firstFrames(tb testing.TB, path string, n int) (frames []*frame.Frame) {
	src, err := container.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer src.Close()
	for i := range min(n, src.Info().Frames) {
		f, err := frame.Read(tb.Context(), src, i)
		if err != nil {
			tb.Fatal(err)
		}
		frames = append(frames, f)
	}
	return frames
}

// coded returns the job that decodes f, having checked that it does.
func coded(tb testing.TB, c *block.Keyed, f *frame.Frame, key []byte) []block.Job {
	b, err := c.Encode(tb.Context(), nil, f.Pix, key)
	if err != nil {
		tb.Fatal(err)
	}
	jobs := []block.Job{{Block: b, Key: key, Pix: make([]byte, len(f.Pix))}}
	c.Decode(tb.Context(), jobs)
	if jobs[0].Err != nil || !bytes.Equal(jobs[0].Pix, f.Pix) {
		tb.Fatalf("a frame of %v did not come back: error %v", f.Layout, jobs[0].Err)
	}
	return jobs
}

func TestEverySceneComesBackAlikeAtEveryLevel(t *testing.T) {
	for _, path := range scenes(t) {
		frames := firstFrames(t, path, 2)
		for i, key := range [][]byte{nil, frames[0].Pix} {
			var want []byte
			for _, level := range cpu.Supported() {
				got := coded(t, fast.New(frames[i].Layout, level), frames[i], key)[0].Block
				if want != nil && !bytes.Equal(got, want) {
					t.Errorf("%s, frame %d: the %s block differs", path, i, level)
				}
				want = got
			}
		}
	}
}

// BenchmarkKeyedFrame is for profiling one kernel on one scene.
func BenchmarkKeyedFrame(b *testing.B) {
	for _, path := range scenes(b) {
		frames := firstFrames(b, path, 2)
		f, key := frames[1], frames[0].Pix
		for _, level := range cpu.Supported() {
			c, name := fast.New(f.Layout, level), filepath.Base(path)+"/"+string(level)
			b.Run(name+"/decode", func(b *testing.B) {
				b.SetBytes(int64(f.Size()))
				for jobs := coded(b, c, f, key); b.Loop(); {
					c.Decode(b.Context(), jobs)
				}
			})
			b.Run(name+"/encode", func(b *testing.B) {
				b.SetBytes(int64(f.Size()))
				for out := coded(b, c, f, key)[0].Block; b.Loop(); {
					out, _ = c.Encode(b.Context(), out[:0], f.Pix, key)
				}
			})
		}
	}
}
