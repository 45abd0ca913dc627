// Package avi reads uncompressed AVI files, of any length.
package avi

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/dib"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// ErrCompressed is the failure of an AVI that needs a video decoder.
var ErrCompressed = errors.New("the AVI is compressed")

// Recognise reports whether head is the start of an AVI file.
func Recognise(head []byte) bool {
	return storage.Record(head).ID(0) == "RIFF" && storage.Record(head).ID(8) == "AVI "
}

// Open finds the frames of an AVI file's first video stream.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	info := f.Facts("avi")
	s, err := readHeaders(f, info)
	if err != nil {
		return nil, err
	}
	bitmap, err := s.bitmap()
	if err != nil {
		return nil, err
	}
	info.Layout = bitmap.Layout
	stored := bitmap.Layout
	if bitmap.Palette != nil {
		stored.Pixel = frame.Grey
	}
	frames := &index{stream: s, minSize: int64(bitmap.Packing.RowSize(stored) * info.Height)}
	if err := frames.build(ctx); err != nil {
		return nil, err
	}
	if err := frames.describe(info); err != nil {
		return nil, err
	}
	if bitmap.Packing.Stride == 0 || frames.size < int64(bitmap.StoredSize()) {
		bitmap.Packing.Stride = max(blocks.Stride(bitmap.Packing, stored, int(frames.size)), bitmap.Packing.RowSize(stored))
	}
	if bitmap.Palette == nil {
		return blocks.Packed(f, info, bitmap.Packing, func(i int) (int64, error) { return frames.offsets.At(i), nil }), nil
	}
	return &blocks.Source{
		File: f, Base: storage.Base{Facts: info},
		Locate: func(i int) (packing.Extent, error) {
			return packing.Extent{Offset: frames.offsets.At(i), Size: bitmap.StoredSize()}, nil
		},
		Decode: func(_ context.Context, dst *frame.Frame, block []byte) error {
			bitmap.Decode(dst, block)
			return nil
		},
	}, nil
}

// A stream is what the headers say about the video.
type stream struct {
	*storage.File
	// id is the two digits that its chunks begin with.
	id                         string
	header, format, superIndex storage.Record
	// movi is the place of the word "movi" before the first frames, and
	// moviEnd the end of that list.
	movi, moviEnd int64
}

const (
	chunkHeader = 8
	// The most chunks before the frames, and the largest one that is read.
	maxHeaders    = 4096
	maxHeaderSize = 1 << 22
)

// readHeaders reads the chunks before the frames. It steps into lists without
// minding their sizes, which are wrong in a file that was not finished.
func readHeaders(f *storage.File, info *storage.Facts) (*stream, error) {
	s, streams, ours := &stream{File: f}, 0, false
	for n, at := 0, int64(0); n < maxHeaders; n++ {
		head, err := f.Bytes(nil, at, chunkHeader+4)
		if err != nil {
			return nil, err
		}
		size := head.U32(4)
		body := func() storage.Record { b, _ := f.Bytes(nil, at+chunkHeader, min(size, maxHeaderSize)); return b }
		switch id := head.ID(0); {
		case id == "LIST" && head.ID(8) == "movi":
			s.movi, s.moviEnd = at+chunkHeader, at+chunkHeader+int64(size+size&1)
			if s.format == nil {
				return nil, storage.Unsupported("this AVI holds no video")
			}
			return s, nil
		case id == "RIFF" || id == "LIST":
			size = 4
		case id == "strh":
			ours = s.header == nil && (head.ID(8) == "vids" || head.ID(8) == "iavs")
			if ours {
				s.header, s.id = body(), fmt.Sprintf("%02d", streams)
			}
			streams++
		case id == "strf" && ours && s.format == nil:
			s.format = body()
		case id == "indx" && ours && s.superIndex == nil:
			s.superIndex = body()
		case textChunks[id] != "" && size < 1<<12:
			info.Note(textChunks[id], storage.Brief(body().Text(0, size)))
		}
		at += chunkHeader + int64(size+size&1)
	}
	return nil, storage.Damaged("the AVI's frames do not begin within its first %d chunks", maxHeaders)
}

var textChunks = map[string]string{"INAM": "Title", "ICMT": "Comment", "ISFT": "Software", "ICRD": "Date", "IDIT": "Date"}

func (s *stream) bitmap() (*dib.Bitmap, error) {
	height := s.format.I32(8)
	b := &dib.Bitmap{
		Layout:  frame.Layout{Width: s.format.I32(4), Height: max(height, -height), Bits: 8, Pixel: frame.Grey},
		Packing: packing.Packing{Depth: 8},
	}
	switch coding := s.format.ID(16); {
	case s.header.ID(0) != "vids":
		return nil, ErrCompressed
	case coding == "Y800" || coding == "GREY" || coding == "Y8  ":
	case coding == "Y16 ":
		b.Bits, b.Packing = 16, packing.Packing{Depth: 16, FlipV: height > 0}
	case strings.Trim(coding, "\x00") == "" && s.format.U16(14) != 16:
		return dib.Parse(s.format)
	default:
		return nil, ErrCompressed
	}
	return b, b.Validate()
}
