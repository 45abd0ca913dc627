// Package still reads PNG, JPEG, BMP, PGM and PPM files. Most hold one picture.
package still

import (
	"bytes"
	"context"
	"io"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// HeadSize is the number of bytes that Recognise needs.
const HeadSize = 32

// A tail is a file from the start of one of its pictures.
type tail struct {
	file  *storage.File
	start int64
}

func (t tail) size() int64 { return t.file.Size - t.start }

// head returns the first size bytes, or all that there are.
func (t tail) head(size int) (storage.Record, error) {
	return t.file.Bytes(nil, t.start, int(min(int64(size), t.size())))
}

func (t tail) reader() io.Reader { return io.NewSectionReader(t.file, t.start, t.size()) }

// A header is a picture, and what else its format says.
type header struct {
	*picture.Picture
	pixelSize picture.PixelSize
	// end is the offset after the picture, if the header tells. Otherwise findEnd
	// is nil, or reads the picture through.
	end     int64
	findEnd func() (int64, error)
	// describe is nil, or adds to the stack that the picture is the first of. It
	// may give the stack its pages.
	describe func(context.Context, *picture.Stack) error
}

func parserFor(head []byte) func(tail) (*header, error) {
	switch size := storage.Record(head).U32(14); {
	case bytes.HasPrefix(head, []byte(pngSignature)):
		return parsePNG
	case bytes.HasPrefix(head, []byte("\xff\xd8\xff")):
		return parseJPEG
	case bytes.HasPrefix(head, []byte("BM")) && size >= 40 && size <= 124:
		return parseBMP
	case netpbmStart.Match(head):
		return parseNetpbm
	}
	return nil
}

// Recognise reports whether head is the start of a file that Parse reads.
func Recognise(head []byte) bool { return parserFor(head) != nil }

// Parse reads the header of the picture in a file that is one frame.
func Parse(f *storage.File) (*picture.Picture, error) {
	h, err := tail{f, 0}.parse()
	if err != nil {
		return nil, err
	}
	if h.end > 0 && !h.More {
		_, h.More = tail{f, h.end}.nextPicture()
	}
	return h.Picture, nil
}

func (t tail) parse() (*header, error) {
	head, err := t.head(HeadSize)
	if err != nil {
		return nil, err
	}
	parse := parserFor(head)
	if parse == nil {
		return nil, storage.Damaged("this is not a TIFF, PNG, BMP, JPEG or PGM image")
	}
	return parse(t)
}

// raw returns the picture that decode makes of size bytes at an offset in the file.
func (t tail) raw(format string, l frame.Layout, offset int64, size int, decode func(*frame.Frame, []byte)) (*header, error) {
	if !t.file.Holds(offset, int64(size)) {
		return nil, tooShort(l)
	}
	p := &picture.Picture{Layout: l, Format: format, Codec: "raw", Decode: func(_ context.Context, dst *frame.Frame) error {
		return t.withBytes(offset, size, func(stored []byte) error {
			decode(dst, stored)
			return nil
		})
	}}
	return &header{Picture: p, end: offset + int64(size)}, nil
}

// withBytes lends size bytes at an offset in the file to use.
func (t tail) withBytes(offset int64, size int, use func([]byte) error) error {
	block := spare.Bytes(size)
	defer spare.Return(block)
	if err := t.file.Fill(block.Pix, offset); err != nil {
		return err
	}
	return use(block.Pix)
}

func tooShort(l frame.Layout) error {
	return storage.Damaged("the file is cut short: it is too small for a picture of %v", l)
}
