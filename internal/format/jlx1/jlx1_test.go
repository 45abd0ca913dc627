package jlx1

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/testkit/fixture"
)

type memoryFile struct{ bytes.Buffer }

func (m *memoryFile) WriteAt(p []byte, offset int64) (int, error) {
	return copy(m.Bytes()[offset:], p), nil
}

func open(ctx context.Context, data []byte) (*Reader, error) {
	return Open(ctx, blockfile.File{ReaderAt: bytes.NewReader(data), Size: int64(len(data))})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// write returns a file of these frames, and the boundary after each.
func write(tb testing.TB, l frame.Layout, segments int, frames [][]byte) (data []byte, ends []int) {
	tb.Helper()
	var file memoryFile
	c, w := must(codec.New(codec.JLX, l, segments)), must(NewWriter(&file, l, segments))
	for _, pix := range frames {
		if err := w.WriteBlock(must(c.Encode(tb.Context(), nil, pix, nil))); err != nil {
			tb.Fatal(err)
		}
		ends = append(ends, file.Len())
	}
	if err := w.Finish(&file); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes(), ends
}

var small = frame.Layout{Width: 16, Height: 8, Bits: 8, Pixel: frame.Grey}

func noisyFrames(n int) [][]byte {
	random := rand.New(rand.NewPCG(1, 2))
	frames := make([][]byte, n)
	for i := range frames {
		for range small.Size() {
			frames[i] = append(frames[i], byte(100+i+random.IntN(12)))
		}
	}
	return frames
}

// readAll returns each frame's samples, or nil for a damaged one.
func readAll(tb testing.TB, r *Reader) [][]byte {
	tb.Helper()
	requests := make([]frame.Request, r.Info().Frames)
	for i := range requests {
		requests[i] = frame.Request{Index: i, Frame: frame.New(r.Info().Layout)}
	}
	r.Read(tb.Context(), requests)
	frames := make([][]byte, len(requests))
	for i, request := range requests {
		if request.Err == nil {
			frames[i] = request.Frame.Pix
		} else if !errors.Is(request.Err, frame.ErrDamaged) {
			tb.Fatalf("frame %d: %v", i, request.Err)
		}
	}
	return frames
}

func sameFrames(a, b [][]byte) bool { return slices.EqualFunc(a, b, bytes.Equal) }

func TestVectorsReadAndWriteExactly(t *testing.T) {
	paths := must(filepath.Glob(fixture.Root(t, "testdata", "vectors", "*.jlx")))
	if len(paths) == 0 {
		t.Fatal("no vectors")
	}
	for _, path := range paths {
		data := must(os.ReadFile(path))
		r := must(open(t.Context(), data))
		frames := readAll(t, r)
		if !bytes.Equal(bytes.Join(frames, nil), must(os.ReadFile(strings.TrimSuffix(path, "jlx")+"raw"))) || len(r.Info().Warnings) > 0 {
			t.Errorf("%s reads wrongly; warnings: %q", path, r.Info().Warnings)
		}
		if again, _ := write(t, r.Info().Layout, int(data[12]), frames); !bytes.Equal(again, data) && !strings.Contains(path, "escape-only") {
			t.Errorf("%s is written differently", path)
		}
	}
}

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.bytes += len(p)
	return c.ReaderAt.ReadAt(p, offset)
}

func TestOpeningReadsTheIndexOnly(t *testing.T) {
	data, _ := write(t, small, 2, noisyFrames(20))
	for _, count := range []uint32{20, 0} {
		binary.LittleEndian.PutUint32(data[countOffset:], count)
		counter := &countingReader{ReaderAt: bytes.NewReader(data)}
		info := must(Open(t.Context(), blockfile.File{ReaderAt: counter, Size: int64(len(data))})).Info()
		if info.Frames != 20 || counter.bytes > headerSize+21*lengthSize || (len(info.Warnings) > 0) != (count == 0) {
			t.Errorf("count %d: %d frames from %d bytes; warnings: %q", count, info.Frames, counter.bytes, info.Warnings)
		}
	}
}

func TestCutFileOpensWithItsWholeFrames(t *testing.T) {
	frames := noisyFrames(5)
	data, ends := write(t, small, 2, frames)
	for size := range len(data) {
		whole, _ := slices.BinarySearch(ends, size+lengthSize+1)
		r, err := open(t.Context(), data[:size])
		switch {
		case whole == 0 && errors.Is(err, frame.ErrDamaged):
		case err != nil:
			t.Fatalf("cut at %d: %v", size, err)
		case !sameFrames(readAll(t, r), frames[:whole]) || len(r.Info().Warnings) == 0:
			t.Fatalf("cut at %d: %d frames, want %d; warnings: %q", size, r.Info().Frames, whole, r.Info().Warnings)
		}
	}
}

func TestDamagedLengthLosesNoFrame(t *testing.T) {
	frames := noisyFrames(6)
	data, ends := write(t, small, 2, frames)
	for i, end := range ends {
		length := binary.LittleEndian.Uint32(data[end-lengthSize:])
		// The first leads to a true boundary, one block too far.
		wrong := []uint32{uint32(end - lengthSize - ends[max(0, i-2)]), 0}
		for bit := range 32 {
			wrong = append(wrong, length^1<<bit)
		}
		for _, value := range wrong {
			if value == length {
				continue
			}
			damaged := slices.Clone(data)
			binary.LittleEndian.PutUint32(damaged[end-lengthSize:], value)
			r := must(open(t.Context(), damaged))
			if !sameFrames(readAll(t, r), frames) || len(r.Info().Warnings) == 0 {
				t.Fatalf("length %d for frame %d: %d frames; warnings: %q", value, i, r.Info().Frames, r.Info().Warnings)
			}
		}
	}
}

func TestFramesKeepTheirNumbersAroundAHole(t *testing.T) {
	frames := noisyFrames(10)
	data, ends := write(t, small, 2, frames)
	for _, test := range []struct {
		name                  string
		from, to, first, last int
	}{
		{"inside a block", ends[2] + 10, ends[2] + 30, 3, 3},
		{"a block and its length", ends[2] + 10, ends[3], 3, 3},
		{"three blocks", ends[2] + 10, ends[4] + 20, 3, 5},
		{"the first blocks", headerSize, ends[1], 0, 1},
	} {
		damaged, want := slices.Clone(data), slices.Clone(frames)
		clear(damaged[test.from:test.to])
		clear(want[test.first : test.last+1])
		if got := readAll(t, must(open(t.Context(), damaged))); !sameFrames(got, want) {
			t.Errorf("%s: wrong frames among %d", test.name, len(got))
		}
	}
}

func TestImpossibleHeadersAreRefused(t *testing.T) {
	for _, test := range []struct {
		data string
		want error
	}{
		{"JLX1", frame.ErrDamaged},
		{"JLX1\x00\x00\x02\x00\x01\x00\x00\x00\x01", frame.ErrDamaged},
		{"JLX1\x03\x00\x02\x00\x01\x00\x00\x00\x00", frame.ErrDamaged},
		{"JLX1\x03\x00\x02\x00\x00\x00\x00\x00\x01", frame.ErrDamaged},
		{"JLX1\x00\x50\x00\x50\xff\xff\xff\xff\x01data\x04\x00\x00\x00", frame.ErrDamaged},
		{"JLX1\xff\xff\xff\xff\x01\x00\x00\x00\x01", frame.ErrUnsupported},
	} {
		if _, err := open(t.Context(), []byte(test.data)); !errors.Is(err, test.want) {
			t.Errorf("%q: got %v, want %v", test.data, err, test.want)
		}
	}
}

func TestOpeningCanBeCancelled(t *testing.T) {
	data, _ := write(t, small, 2, noisyFrames(3))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(ctx, data[:len(data)-9]); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzOpen(f *testing.F) {
	data, _ := write(f, small, 2, noisyFrames(3))
	f.Add(data)
	f.Add(data[:len(data)-20])
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := open(t.Context(), data); err == nil && r.Info().Frames*r.Info().Size() < 1<<22 {
			readAll(t, r)
		}
	})
}

func TestTooManyFramesAreRefusedByTheHeaderAlone(t *testing.T) {
	h := header{layout: small, segments: 1, count: MaxFrames + 1}
	_, err := Open(t.Context(), blockfile.File{ReaderAt: bytes.NewReader(h.bytes()), Size: int64(h.count * small.Size())})
	if !errors.Is(err, errTooManyFrames) {
		t.Errorf("got %v", err)
	}
}
