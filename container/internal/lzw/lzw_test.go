package lzw

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	library "golang.org/x/image/tiff/lzw"

	"example.org/jlx/internal/testkit/fixture"
)

// A habit is how a made-up stream chooses its codes.
type habit struct {
	name string
	// literals and newest are shares of the codes. The rest are any defined string.
	literals, newest float64
	clearEvery       int
}

var habits = []habit{
	{"noise", 0.6, 0, 3836},
	{"flat", 0.002, 0.99, 700},
	{"long strings", 0.05, 0.4, 3000},
	{"frequent clears", 0.3, 0.3, 5},
	{"a table that stays full", 0.5, 0.1, 5000},
}

func (h habit) stream(random *rand.Rand, count int) (stream []byte) {
	var pending uint64
	held, newest, width := 0, endCode, minWidth
	for i := range count {
		code := random.IntN(clearCode)
		switch draw := random.Float64(); {
		case i%h.clearEvery == 0:
			code = clearCode
		case newest == endCode || draw < h.literals:
		case draw < h.literals+h.newest:
			code = newest
		default:
			code = newest - random.IntN(newest-endCode)
		}
		pending = pending<<width | uint64(code)
		for held += width; held >= 8; held -= 8 {
			stream = append(stream, byte(pending>>(held-8)))
		}
		newest = min(newest+1, lastCode)
		if code == clearCode {
			newest, width = endCode, minWidth
		} else if newest+1 == 1<<width {
			width++
		}
	}
	return stream
}

func libraryReader(stream []byte) io.Reader {
	return library.NewReader(bytes.NewReader(stream), library.MSB, 8)
}

func compare(t *testing.T, stream []byte, size int) {
	t.Helper()
	want, got := make([]byte, size), bytes.Repeat([]byte{0xa5}, size)
	_, wantErr := io.ReadFull(libraryReader(stream), want)
	if wantErr == io.EOF {
		wantErr = io.ErrUnexpectedEOF
	}
	err := Expand(t.Context(), got, stream)
	if (err == nil) != (wantErr == nil) || err != nil && err.Error() != wantErr.Error() {
		t.Fatalf("%d bytes: %v, but the library says %v", size, err, wantErr)
	}
	if err == nil && !bytes.Equal(got, want) {
		t.Fatalf("%d bytes differ from the library's", size)
	}
}

func TestBytesAndErrorsAreTheLibrarys(t *testing.T) {
	fixture.SkipUnderRace(t)
	for _, h := range habits {
		t.Run(h.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 3 {
				count := 6000 + random.IntN(4000)
				stream := h.stream(random, count)
				whole, _ := io.ReadAll(libraryReader(stream))
				if len(whole) < count/2 {
					t.Fatalf("%d codes make only %d bytes", count, len(whole))
				}
				for _, size := range []int{0, 1, random.IntN(len(whole)), len(whole) - 1, len(whole), len(whole) + 1} {
					compare(t, stream, size)
				}
				stream[random.IntN(len(stream))] ^= 1 << random.IntN(8)
				compare(t, stream, len(whole))
			}
		})
	}
}

func TestCancellingStopsExpansion(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Expand(ctx, make([]byte, 10), habits[0].stream(rand.New(rand.NewPCG(1, 2)), 100)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzExpand(f *testing.F) {
	for _, h := range habits {
		f.Add(h.stream(rand.New(rand.NewPCG(1, 2)), 600), uint16(700))
	}
	f.Fuzz(func(t *testing.T, stream []byte, size uint16) { compare(t, stream, int(size)) })
}
