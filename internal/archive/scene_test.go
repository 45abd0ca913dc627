package archive

import (
	"bytes"
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/scheduler"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

var grey8 = frame.Layout{Width: 24, Height: 10, Bits: 8, Pixel: frame.Grey}

// uneven is a timeline with a gap in its numbers, and jitter.
type uneven struct{}

func (uneven) Number(i int) frame.Number { return frame.Number(i - 7 + i/5*3) }
func (uneven) Exposure(i int) frame.Time { return frame.Microsecond + frame.Time(i%3) }
func (u uneven) Time(i int) (frame.Time, bool) {
	return frame.Time(u.Number(i))*111*frame.Microsecond + frame.Time(i*i%97)*frame.Nanosecond, true
}

// scene returns a still texture with noise and a moving spot, and every kind of fact.
func scene(l frame.Layout, frames int) *fixture.Source {
	src := fixture.NewSource(l, frames, 9003.2, func(index int, f *frame.Frame) error {
		texture, noise := rand.NewPCG(1, 1), rand.NewPCG(2, uint64(index))
		for i := range l.Width * l.Height * l.Channels() {
			x, y := i/l.Channels()%l.Width, i/l.Channels()/l.Width
			v := int(l.Max())/4 + x + 2*y + int(texture.Uint64()%32+noise.Uint64()%4)
			if x/3 == index && y/3 == 1 {
				v = int(l.Max())
			}
			f.SetSample(x, y, i%l.Channels(), uint16(v))
		}
		return nil
	})
	facts := &src.Facts
	facts.Timeline, facts.HeaderRate, facts.Stamped, facts.Triggered = uneven{}, 90000, true, true
	facts.RedGain, facts.BlueGain, facts.Metadata = 1.5, 1.25, []frame.Field{{Name: "Camera", Value: "Modèle 7"}}
	return src
}

func newScheduler(tb testing.TB, threads int) *scheduler.Scheduler {
	fixture.Watchdog(tb)
	s := scheduler.New(scheduler.Config{Threads: threads, Memory: 256 << 20})
	tb.Cleanup(func() {
		if leases := s.Usage().Leases; leases != 0 {
			tb.Errorf("%d leases are left", leases)
		}
		s.Close()
	})
	return s
}

func whole(tb testing.TB, src frame.Source) Input {
	return Input{Source: src, Stream: newScheduler(tb, 2).Open(src), Frames: src.Info().All()}
}

func open(tb testing.TB, path string) frame.Source {
	tb.Helper()
	src, err := container.Open(path)
	check(tb, err)
	tb.Cleanup(func() { src.Close() })
	return src
}

func convert(tb testing.TB, in Input, name codec.Name) (path string, result Result) {
	tb.Helper()
	fixture.Watchdog(tb)
	path = filepath.Join(tb.TempDir(), "-é 100% 'a'.jlx")
	result, err := Convert(tb.Context(), in, path, Options{Codec: name})
	check(tb, err)
	return path, result
}

// checkFrames fails unless got holds just these frames of want.
func checkFrames(tb testing.TB, got, want frame.Source, indices []int) {
	tb.Helper()
	if got.Info().Frames != len(indices) || got.Info().Layout != want.Info().Layout {
		tb.Fatalf("got %d frames of %v, want %d of %v", got.Info().Frames, got.Info().Layout, len(indices), want.Info().Layout)
	}
	for i, index := range indices {
		if !bytes.Equal(must(frame.Read(tb.Context(), got, i)).Pix, must(frame.Read(tb.Context(), want, index)).Pix) {
			tb.Fatalf("frame %d has wrong samples", i)
		}
		_, gotTimed := got.Info().Time(i)
		_, wantTimed := want.Info().Time(index)
		a, b := jlx2.StampOf(got.Info().Timeline, i), jlx2.StampOf(want.Info().Timeline, index)
		if got.Info().Format == "jlx2" && (a != b || gotTimed != wantTimed) {
			tb.Fatalf("frame %d is stamped %+v, want %+v", i, a, b)
		}
	}
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// checkSame fails unless got holds all of want that its format can.
func checkSame(tb testing.TB, got, want frame.Source) {
	tb.Helper()
	checkFrames(tb, got, want, upTo(want.Info().Frames))
	a, b := got.Info(), want.Info()
	if a.Format == "jlx2" && (a.Rate != b.Rate || a.HeaderRate != b.HeaderRate || a.Stamped != b.Stamped || a.Triggered != b.Triggered ||
		a.RedGain != b.RedGain || a.BlueGain != b.BlueGain || !slices.Equal(a.Metadata[:len(b.Metadata)], b.Metadata)) {
		tb.Fatalf("got %+v, want %+v", a, b)
	}
}

// checkRestores fails unless an archive gives these files back.
func checkRestores(tb testing.TB, archive string, originals []string) {
	tb.Helper()
	paths, err := Restore(tb.Context(), newScheduler(tb, 2), open(tb, archive), tb.TempDir(), Options{})
	if err != nil || len(paths) != len(originals) {
		tb.Fatalf("restored %q, want %q: %v", paths, originals, err)
	}
	for i, path := range paths {
		if filepath.Base(path) != filepath.Base(originals[i]) || !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(originals[i]))) {
			tb.Errorf("%s differs from %s", path, originals[i])
		}
	}
}

func checkEmpty(tb testing.TB, folder string) {
	tb.Helper()
	if left := must(os.ReadDir(folder)); len(left) > 0 {
		tb.Errorf("%s is left behind", left[0].Name())
	}
}

func writeFile(tb testing.TB, name string, data []byte) string {
	path := filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, data, 0o666))
	return path
}

func rawSamples(tb testing.TB, src frame.Source) (raw []byte) {
	for i := range src.Info().Frames {
		raw = append(raw, must(frame.Read(tb.Context(), src, i)).Pix...)
	}
	return raw
}

// recorded returns a scene for a made-up camera file.
func recorded(l frame.Layout, frames int) camerafile.Recording {
	paint := scene(l, frames).Paint
	return camerafile.Recording{Layout: l, Frames: frames, Rate: 1000, Paint: func(index int, f *frame.Frame) { _ = paint(index, f) }}
}

func serFile(l frame.Layout, frames int) []byte {
	return camerafile.Bytes(camerafile.SER{Recording: recorded(l, frames)})
}

func flip(tb testing.TB, path string, offset int) {
	data := must(os.ReadFile(path))
	data[(offset+len(data))%len(data)] ^= 4
	check(tb, os.WriteFile(path, data, 0o666))
}

// convertBare writes an archive without repair data.
func convertBare(tb testing.TB, in Input) (path string, result Result) {
	tb.Helper()
	path = filepath.Join(tb.TempDir(), "bare.jlx")
	return path, must(Convert(tb.Context(), in, path, Options{Parity: new(0.0)}))
}

// opened returns a whole recording as the workspace hands it over.
func opened(tb testing.TB, path string) Input {
	in := whole(tb, open(tb, path))
	in.Path, in.Stamp = path, identity.Of(in.Source).Stamp
	in.Reopen = func(context.Context) (frame.Source, error) { return container.Open(path) }
	return in
}
