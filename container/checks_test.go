package container_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// scene returns a small recording, whose sides differ.
func scene(bits int, pixel frame.Pixel) camerafile.Recording {
	return camerafile.Recording{Layout: frame.Layout{Width: 36, Height: 10, Bits: bits, Pixel: pixel}, Frames: 5, Rate: 1000, Paint: camerafile.Scene}
}

func sized(r camerafile.Recording, width, height, frames int) camerafile.Recording {
	r.Width, r.Height, r.Frames = width, height, frames
	return r
}

func temp(tb testing.TB, name string) string { return filepath.Join(tb.TempDir(), name) }

// save writes a file under a name that says nothing about its format.
func save(tb testing.TB, f camerafile.File) string {
	return camerafile.Save(tb, temp(tb, "shot.dat"), f)
}

func write(tb testing.TB, path string, data []byte) string {
	tb.Helper()
	must(tb, os.MkdirAll(filepath.Dir(path), 0o777))
	must(tb, os.WriteFile(path, data, 0o666))
	return path
}

// patched returns a file's bytes with other 32-bit values at some offsets.
func patched(f camerafile.File, values map[int]int) []byte {
	data := camerafile.Bytes(f)
	for offset, v := range values {
		binary.LittleEndian.PutUint32(data[offset:], uint32(v))
	}
	return data
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func open(tb testing.TB, path string) frame.Source {
	tb.Helper()
	return openWith(tb, path, container.Options{})
}

func openBytes(tb testing.TB, data []byte) frame.Source {
	tb.Helper()
	return open(tb, write(tb, temp(tb, "shot.dat"), data))
}

func openWith(tb testing.TB, path string, options container.Options) frame.Source {
	tb.Helper()
	fixture.Watchdog(tb)
	src, err := container.OpenWith(context.Background(), path, options)
	must(tb, err)
	tb.Cleanup(func() { src.Close() })
	return src
}

func read(tb testing.TB, src frame.Source, index int) *frame.Frame {
	tb.Helper()
	fixture.Watchdog(tb)
	f, err := frame.Read(context.Background(), src, index)
	if err != nil {
		tb.Fatalf("frame %d: %v", index, err)
	}
	return f
}

func readError(src frame.Source, index int) error {
	_, err := frame.Read(context.Background(), src, index)
	return err
}

func allSamples(tb testing.TB, src frame.Source) (pix []byte) {
	tb.Helper()
	for i := range src.Info().Frames {
		pix = append(pix, read(tb, src, i).Pix...)
	}
	return pix
}

// seconds returns the time of a frame, or NaN if it is unknown.
func seconds(info *frame.Info, index int) float64 {
	if t, known := info.Time(index); known {
		return t.Seconds()
	}
	return math.NaN()
}

func field(info *frame.Info, name string) string {
	for _, f := range info.Metadata {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

func equal[T comparable](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Fatalf("%s: got %.12g, want %.12g", what, got, want)
	}
}

func wantFrames(tb testing.TB, src frame.Source, want camerafile.Recording) {
	tb.Helper()
	if info := src.Info(); info.Layout != want.Layout || info.Frames != want.Frames {
		tb.Fatalf("got %d frames of %v, want %d of %v; warnings %q", info.Frames, info.Layout, want.Frames, want.Layout, info.Warnings)
	}
	for i := range want.Frames {
		if !bytes.Equal(read(tb, src, i).Pix, want.Picture(i).Pix) {
			tb.Fatalf("the samples of frame %d differ", i)
		}
	}
}

// wantSimilar allows for the few levels by which JPEG decoders differ.
func wantSimilar(tb testing.TB, got, want []byte) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("got %d samples, want %d", len(got), len(want))
	}
	total := 0
	for i := range got {
		total += int(max(got[i], want[i]) - min(got[i], want[i]))
	}
	near(tb, "mean difference", float64(total)/float64(len(got)), 0, 2)
}

func wantWarning(tb testing.TB, info *frame.Info, words string) {
	tb.Helper()
	if !strings.Contains(strings.Join(info.Warnings, "\n"), words) {
		tb.Errorf("no warning says %q: %q", words, info.Warnings)
	}
}

func wantNoWarning(tb testing.TB, info *frame.Info) {
	tb.Helper()
	if len(info.Warnings) > 0 {
		tb.Errorf("warnings: %q", info.Warnings)
	}
}

// wantError checks the words of an error and, unless that is nil, its kind.
func wantError(tb testing.TB, err, kind error, words ...string) {
	tb.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) {
		tb.Fatalf("got the error %v, want one of the kind %v", err, kind)
	}
	for _, w := range words {
		if !strings.Contains(err.Error(), w) {
			tb.Errorf("%q does not say %q", err, w)
		}
	}
}

func run(tb testing.TB, input []byte, program string, args ...string) []byte {
	tb.Helper()
	if _, err := exec.LookPath(program); err != nil {
		tb.Skip("needs " + program)
	}
	var log bytes.Buffer
	cmd := fixture.Command(tb, program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &log
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%v: %v\n%s", cmd, err, &log)
	}
	return out
}

func decodedByFFmpeg(tb testing.TB, path, pixelFormat string) []byte {
	tb.Helper()
	return run(tb, nil, "ffmpeg", "-v", "error", "-i", "file:"+path, passthrough(tb), "passthrough", "-pix_fmt", pixelFormat, "-f", "rawvideo", "-")
}

// wantAsFFmpeg checks that ffmpeg finds the same samples in the file of src.
func wantAsFFmpeg(tb testing.TB, src frame.Source, pixelFormat string) {
	tb.Helper()
	// ffmpeg rounds on the way from a palette to grey, but not to RGB.
	var want []byte
	if pixelFormat == "grey palette" {
		for rgb := range slices.Chunk(decodedByFFmpeg(tb, src.Info().Files[0], "rgb24"), 3) {
			want = append(want, rgb[0])
		}
	} else {
		want = decodedByFFmpeg(tb, src.Info().Files[0], pixelFormat)
	}
	if !bytes.Equal(allSamples(tb, src), want) {
		tb.Error("ffmpeg finds other samples")
	}
}
