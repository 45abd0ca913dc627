// Package pco reads the .b16 files of pco's cameras, which hold one picture each.
package pco

import (
	"bytes"
	"context"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/internal/base/units"
)

// The fields of the header.
const (
	atHeaderSize = 8
	atWidth      = 12
	atHeight     = 16
	atExtended   = 20
	atColour     = 24
	atSaved      = 128

	shortestHeader = 24
	usedHeader     = atSaved + 16
)

// Recognise reports whether head is the start of a .b16.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("PCO-")) }

type file struct {
	*picture.Picture
	header storage.Record
	// stamp is nil unless the first pixels are one.
	stamp *stamp
}

func parse(f *storage.File) (*file, error) {
	header, err := f.Head(usedHeader)
	if err != nil {
		return nil, err
	}
	start := header.U32(atHeaderSize)
	if len(header) < shortestHeader || start < shortestHeader {
		return nil, storage.Damaged("the header of this .b16 is cut short; copy or save it again")
	}
	form := strided.Samples(header.I32(atWidth), header.I32(atHeight), 16)
	if err := form.Validate(); err != nil {
		return nil, err
	}
	p, err := form.At(f, int64(start))
	if err != nil {
		return nil, err
	}
	first, err := f.Bytes(nil, int64(start), min(2*stampPixels, form.Size()))
	if err != nil {
		return nil, err
	}
	p.Format = "b16"
	b := &file{Picture: p, header: header[:min(start, len(header))], stamp: findStamp(first)}
	if b.stamp != nil {
		p.Stamp = func() (picture.Stamp, error) { return b.stamp.time(), nil }
	}
	return b, nil
}

// Parse reads the header of a file that is one frame among others.
func Parse(_ context.Context, f *storage.File, _ picture.Options) (*picture.Picture, error) {
	b, err := parse(f)
	if err != nil {
		return nil, err
	}
	return b.Picture, nil
}

// Read describes a file.
func Read(_ context.Context, f *storage.File, _ picture.Options) (*picture.Stack, error) {
	b, err := parse(f)
	if err != nil {
		return nil, err
	}
	info := f.Facts(b.Format)
	info.Layout, info.Frames = b.Layout, 1
	info.Note("Saved", storage.SystemTime(b.header.Part(atSaved, 16)))
	if b.stamp != nil {
		b.stamp.describe(info)
	}
	if rest := f.Size - int64(b.header.U32(atHeaderSize)+b.Size()); rest >= int64(b.Size()) {
		info.Omit(units.Bytes(rest)+" after the first picture", "")
	}
	if b.header.I32(atExtended) == -1 && b.header.U32(atColour) == 1 {
		info.Warn("the sensor has a colour filter whose pattern the file does not name, so the mosaic is shown in grey")
	}
	return &picture.Stack{Facts: info, Pages: page{}}, nil
}

type page struct{}

func (page) File(int) int    { return 0 }
func (page) Name(int) string { return "" }

func (page) Picture(f *storage.File, _ int) (*picture.Picture, error) {
	return Parse(context.Background(), f, picture.Options{})
}
