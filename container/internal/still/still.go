// Package still reads files that hold one picture: PNG, JPEG, BMP, PGM and PPM.
package still

import (
	"bytes"
	"context"

	"example.org/jlx/container/internal/dib"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// HeadSize is the number of bytes that Recognise needs.
const HeadSize = 32

func parserFor(head []byte) func(*storage.File) (*picture.Picture, error) {
	switch size := storage.Record(head).U32(14); {
	case bytes.HasPrefix(head, []byte("\x89PNG\r\n\x1a\n")):
		return parsePNG
	case bytes.HasPrefix(head, []byte("\xff\xd8\xff")):
		return JPEG
	case bytes.HasPrefix(head, []byte("BM")) && size >= 40 && size <= 124:
		return parseBMP
	case netpbmStart.Match(head):
		return parseNetpbm
	}
	return nil
}

// Recognise reports whether head is the start of a file that Parse reads.
func Recognise(head []byte) bool { return parserFor(head) != nil }

// Parse reads the header of a picture, which stays valid while f is open.
func Parse(f *storage.File) (*picture.Picture, error) {
	head, err := f.Head(HeadSize)
	if err != nil {
		return nil, err
	}
	parse := parserFor(head)
	if parse == nil {
		return nil, storage.Damaged("this is not a TIFF, PNG, BMP, JPEG or PGM image")
	}
	return parse(f)
}

func parseBMP(f *storage.File) (*picture.Picture, error) {
	const fileHeader = 14
	head, err := f.Head(fileHeader + dib.MaxHeader)
	if err != nil {
		return nil, err
	}
	start := head.U32(10)
	bitmap, err := dib.Parse(head[fileHeader:max(fileHeader, min(start, len(head)))])
	if err != nil {
		return nil, err
	}
	p, err := uncompressed(f, "bmp", bitmap.Layout, int64(start), bitmap.StoredSize(), bitmap.Decode)
	if err != nil {
		return nil, err
	}
	p.Place = func() packing.Place { return bitmap.Place(int64(start)) }
	return p, nil
}

// uncompressed returns the picture that decode makes of size bytes at start.
func uncompressed(f *storage.File, format string, l frame.Layout, start int64, size int, decode func(*frame.Frame, []byte)) (*picture.Picture, error) {
	if !f.Holds(start, int64(size)) {
		return nil, tooShort(l)
	}
	return &picture.Picture{Layout: l, Format: format, Codec: "raw", Decode: func(_ context.Context, dst *frame.Frame) error {
		block := spare.Bytes(size)
		defer spare.Return(block)
		if err := f.Fill(block.Pix, start); err != nil {
			return err
		}
		decode(dst, block.Pix)
		return nil
	}}, nil
}

func tooShort(l frame.Layout) error {
	return storage.Damaged("the file is cut short: it is too small for a picture of %v", l)
}
