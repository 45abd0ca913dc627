// Package camerafile writes made-up camera files from the formats'
// descriptions, for tests and benchmarks.
package camerafile

import (
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"os"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Epoch is the Unix time of every file's trigger.
const Epoch = 1_700_000_000

// A Recording is what a file holds.
type Recording struct {
	frame.Layout
	Frames int
	// Rate is the header's, and also spaces the stamps if Stamp is nil.
	Rate float64
	// Stamp gives the seconds from Epoch to a frame.
	Stamp func(index int) float64
	// Paint overwrites a picture, top row first and before any flip that the
	// header asks for. If it is nil, the file is sparse and the pictures black.
	Paint func(index int, f *frame.Frame)
}

// Scene paints a picture that differs in each row, column, colour and frame, and
// is smooth enough to compress. It uses the whole depth.
func Scene(index int, f *frame.Frame) {
	noise := uint32(index + 1)
	for y := range f.Height {
		for x := range f.Width {
			for c := range f.Channels() {
				noise = noise*1664525 + 1013904223
				level := (3*x+5*y+7*index+40*c)<<8 + int(noise>>23)
				f.SetSample(x, y, c, uint16(level)>>(16-f.Bits))
			}
		}
	}
}

// Content returns r, for the file that embeds it.
func (r Recording) Content() Recording { return r }

// Picture returns what Paint paints.
func (r Recording) Picture(index int) *frame.Frame {
	f := frame.New(r.Layout)
	if r.Paint != nil {
		r.Paint(index, f)
	}
	return f
}

// ticks returns a frame's stamp, counted from 1970.
func (r Recording) ticks(index int, perSecond int64) int64 {
	seconds := float64(index) / cmp.Or(r.Rate, 1)
	if r.Stamp != nil {
		seconds = r.Stamp(index)
	}
	return Epoch*perSecond + int64(math.Round(seconds*float64(perSecond)))
}

// A File is a recording in one format.
type File interface {
	Content() Recording
	write(w *writer)
}

// Save writes a file, and returns its path.
func Save(tb testing.TB, path string, f File) string {
	tb.Helper()
	out, err := os.Create(path)
	if err != nil {
		tb.Fatal(err)
	}
	w := &writer{to: out}
	f.write(w)
	w.flush()
	if err := cmp.Or(w.err, out.Truncate(w.at), out.Close()); err != nil {
		tb.Fatal(err)
	}
	return path
}

// Bytes returns the content of a file.
func Bytes(f File) []byte {
	w := new(writer)
	f.write(w)
	return w.held
}

// A writer writes in order, to memory if to is nil. It keeps the first error.
type writer struct {
	to   io.WriterAt
	at   int64
	held []byte
	err  error
}

func (w *writer) flush() {
	if w.to != nil {
		_, err := w.to.WriteAt(w.held, w.at-int64(len(w.held)))
		w.held, w.err = w.held[:0], cmp.Or(w.err, err)
	}
}

func (w *writer) bytes(b []byte) {
	w.held, w.at = append(w.held, b...), w.at+int64(len(b))
	if len(w.held) > 1<<20 {
		w.flush()
	}
}

// skip writes zeros, as a hole if there are many.
func (w *writer) skip(n int) {
	if w.to == nil || n < 1<<12 {
		w.bytes(make([]byte, n))
		return
	}
	w.flush()
	w.at += int64(n)
}

func (w *writer) int(size int, v int64) {
	w.bytes(binary.LittleEndian.AppendUint64(nil, uint64(v))[:size])
}

func (w *writer) picture(r Recording, p packing.Packing, index int) {
	if r.Paint == nil {
		w.skip(p.Size(r.Layout))
		return
	}
	stored := make([]byte, p.Size(r.Layout))
	p.Pack(stored, r.Picture(index))
	w.bytes(stored)
}

// fields maps offsets in a header to their 32-bit values.
type fields map[int]int

// record returns a header. A field that lies beyond its size is left out.
func (f fields) record(size int) []byte {
	b := make([]byte, size)
	for offset, v := range f {
		if offset+4 <= size {
			binary.LittleEndian.PutUint32(b[offset:], uint32(v))
		}
	}
	return b
}

func flag(on bool) int {
	if on {
		return 1
	}
	return 0
}
