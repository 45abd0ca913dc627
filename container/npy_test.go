package container_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/container/internal/npy"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func samplesIn(t *testing.T, src frame.Source) (all []int) {
	for i := range src.Info().Frames {
		f := read(t, src, i)
		for at := range f.Width * f.Height * f.Channels() {
			all = append(all, int(f.Sample(at/f.Channels()%f.Width, at/f.Channels()/f.Width, at%f.Channels())))
		}
	}
	return all
}

// NumPy 1.24 wrote these. Each counts from 0, and its name has its type, shape, order and version.
func writtenByNumPy(tb testing.TB) []string {
	paths, _ := filepath.Glob("testdata/npy/*.npy")
	equal(tb, "files", len(paths), 7)
	return paths
}

func TestArraysWrittenByNumPyGiveTheirValues(t *testing.T) {
	for _, path := range writtenByNumPy(t) {
		src := open(t, path)
		info, shape := src.Info(), strings.Split(filepath.Base(path), "_")[1]
		equal(t, path+": shape", strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%dx%dx%dx%d", info.Frames, info.Height, info.Width, info.Channels()), "1x"), "x1"), shape)
		for i, sample := range samplesIn(t, src) {
			equal(t, path+": sample", sample, i)
		}
		wantNoWarning(t, info)
		equal(t, "rate", info.Rate, 0)
	}
}

// array returns a file of bytes that count from 0 in the order in which they are stored.
func array(kind, order, shape string, size int) []byte {
	data := NPYHeader(fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }", kind, order, shape))
	for i := range size {
		data = append(data, byte(i))
	}
	return data
}

func TestAxesOfAnArrayAreFramesSeriesAndColours(t *testing.T) {
	for _, c := range []struct {
		order, shape string
		size, series int
		want         []int
		warning      string
	}{
		{"False", "2L, 3L", 6, 0, []int{0, 1, 2, 3, 4, 5}, ""},
		{"True", "2, 3", 6, 0, []int{0, 2, 4, 1, 3, 5}, ""},
		{"False", "2, 1, 1, 4", 8, 0, []int{0, 1, 2, 4, 5, 6}, "the fourth channel"},
		{"True", "2, 1, 1, 4", 8, 0, []int{0, 2, 4, 1, 3, 5}, "the fourth channel"},
		{"False", "2, 1, 2, 2", 8, 1, []int{1, 3, 5, 7}, "1 of 2 channels"},
		{"False", "1, 3, 1, 5", 15, 2, []int{10, 11, 12, 13, 14}, "2 of 3 channels"},
		{"True", "1, 3, 1, 5", 15, 2, []int{2, 5, 8, 11, 14}, "2 of 3 channels"},
		{"False", "3, 1, 2", 5, 0, []int{0, 1, 2, 3}, "2 of its 3 frames"},
		{"True", "3, 1, 2", 5, 0, []int{0, 3, 1, 4}, "2 of its 3 frames"},
		{"False", "1, 2", 9, 0, []int{0, 1}, "7 B after the array"},
	} {
		src := openWith(t, write(t, temp(t, "a"), array("'|u1'", c.order, c.shape, c.size)), container.Options{Series: c.series})
		if got := samplesIn(t, src); !slices.Equal(got, c.want) {
			t.Errorf("(%s), Fortran %s: got %v, want %v", c.shape, c.order, got, c.want)
		}
		if c.warning != "" {
			wantWarning(t, src.Info(), c.warning)
		}
	}
}

func TestFramesOfALargeFortranArrayAreFoundOnBothSidesOfASlab(t *testing.T) {
	const frames, pixels = 9 << 20, 6
	start := array("'|u1'", "True", fmt.Sprint(frames, ", 1, ", pixels), 0)
	data := make([]byte, len(start)+frames*pixels)
	copy(data, start)
	indices := []int{frames - 1, 0, 8<<20 - 1, 8 << 20}
	for n, index := range indices {
		data[len(start)+index+4*frames] = byte(n + 1)
	}
	src := openBytes(t, data)
	wantWarning(t, src.Info(), "Fortran order")
	for n, index := range indices {
		equal(t, "frame", string(read(t, src, index).Pix), string([]byte{0, 0, 0, 0, byte(n + 1), 0}))
	}
}

func TestArrayOf100GBOpensWithoutBeingRead(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a file system with sparse files")
	}
	src := open(t, save(t, NPY{Recording: Recording{Layout: frame.Layout{Width: 5000, Height: 10000, Bits: 16, Pixel: frame.Grey}, Frames: 1000}}))
	equal(t, "frames", src.Info().Frames, 1000)
	wantNoWarning(t, src.Info())
}

func TestCutOrShrinkingArrayKeepsItsWholeFrames(t *testing.T) {
	for _, file := range []NPY{{Recording: scene(8, frame.RGB)}, {Recording: scene(16, frame.Grey), BigEndian: true}} {
		data, want := Bytes(file), file.Recording
		path := write(t, temp(t, "a"), data)
		whole := open(t, path)
		wantFrames(t, whole, want)
		must(t, os.Truncate(path, int64(len(data)-want.Size()/2)))
		wantError(t, readError(whole, want.Frames-1), frame.ErrDamaged, "shorter")
		want.Frames--
		cut := open(t, path)
		wantFrames(t, cut, want)
		wantWarning(t, cut.Info(), "cut short")
	}
}

func TestArrayThatIsNoRecordingIsRefusedByName(t *testing.T) {
	for words, data := range map[string][]byte{
		"Python objects":         array("'|O'", "False", "2, 2", 40),
		"named fields":           array("[('x', '<f4')]", "False", "2, 2", 40),
		"complex":                array("'<c8'", "False", "2, 2", 40),
		"not pictures (M8[ns])":  array("'<M8[ns]'", "False", "2, 2", 40),
		"the shape (40)":         array("'|u1'", "False", "40,", 40),
		"the shape (0, 4, 4)":    array("'|u1'", "False", "0, 4, 4", 40),
		"limit of 512 MiB":       array("'|u1'", "False", "60000, 60000", 40),
		"version 4":              []byte("\x93NUMPY\x04\x00\x10\x00\x00\x00"),
		"past the limit of 1 Mi": []byte("\x93NUMPY\x02\x00\x00\x00\x00\x01"),
	} {
		_, err := container.Open(write(t, temp(t, "a.npy"), data))
		wantError(t, err, frame.ErrUnsupported, "a.npy", words)
	}
	_, err := container.Open(write(t, temp(t, "a.npy"), array("'<u8'", "False", "4294967296, 4294967296, 8, 8", 40)))
	wantError(t, err, frame.ErrDamaged, "too large")
}

func FuzzNPY(f *testing.F) {
	for _, path := range writtenByNumPy(f) {
		data, err := os.ReadFile(path)
		must(f, err)
		f.Add(data)
	}
	f.Add(array("'|b1'", "True", "2, 2, 2, 4", 32))
	fuzzReader(f, "npy", func(file *storage.File) (frame.Source, error) { return npy.Open(context.Background(), file, 0) })
}
