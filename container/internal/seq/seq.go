// Package seq reads the .seq files of NorPix StreamPix.
package seq

import (
	"context"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// The fields of the header.
const (
	headerSize    = 1024
	atVersion     = 28
	atDescription = 36
	atWidth       = 548
	atHeight      = 552
	atDepth       = 556
	atRealBits    = 560
	atImageSize   = 564
	atFormat      = 568
	atCount       = 572
	atDistance    = 580
	atRate        = 584
	atBayer       = 608
	atCompression = 620
	atOldest      = 656
)

// From this version on, frames usually begin later, and stamps always have microseconds.
const (
	modernVersion = 5
	modernStart   = 8192
)

// The image formats that are read.
const (
	grey       = 100
	mosaic     = 101
	greyJPEG   = 102
	mosaicJPEG = 103
	bgr        = 200
	colourJPEG = 201
	rgb        = 400
	bgrx       = 500
)

// Recognise reports whether head is the start of a seq file.
func Recognise(head []byte) bool { return storage.Record(head).ID(0) == "\xed\xfe\x00\x00" }

type file struct {
	*storage.File
	header storage.Record
	info   *storage.Facts
}

// Open reads the header of a seq file.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	header, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return nil, err
	}
	s := &file{f, header, f.Facts("seq")}
	if err := s.describe(); err != nil {
		return nil, err
	}
	switch format, compression := header.U32(atFormat), header.U32(atCompression); {
	case format == greyJPEG || format == mosaicJPEG || format == colourJPEG || compression == 1:
		return s.openJPEG(ctx)
	case compression != 0:
		return nil, storage.Unsupported("this seq has compression %d; export it from StreamPix uncompressed or as JPEG", compression)
	}
	return s.openRaw()
}

func (s *file) describe() error {
	h, info := s.header, s.info
	info.Layout = frame.Layout{Width: h.U32(atWidth), Height: h.U32(atHeight), Bits: 8, Pixel: frame.Grey}
	switch format := h.U32(atFormat); format {
	case grey, greyJPEG:
	case mosaic, mosaicJPEG:
		info.Warn("this is a Bayer mosaic whose pattern (code %d) is not known, so it is shown in grey", h.U32(atBayer))
	case bgr, colourJPEG, rgb, bgrx:
		info.Pixel = frame.RGB
	default:
		return storage.Unsupported("this seq has image format %d, such as planar, YUV or packed; export it from StreamPix as grey or BGR", format)
	}
	info.Rate = storage.Rate(h.F64(atRate))
	info.Timeline = frame.Steady{Rate: info.Rate}
	info.Notef("Version", "%d", h.I32(atVersion))
	info.Note("Description", storage.Brief(s.description()))
	return info.Validate()
}

// description is UTF-16, or bytes if its second byte is a character too.
func (s *file) description() string {
	raw := s.header.Part(atDescription, 512)
	if raw[1] >= ' ' && raw[1] < 0x7f && raw[0] >= ' ' && raw[0] < 0x7f {
		return raw.Text(0, len(raw))
	}
	decoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Bytes(raw)
	text, _, _ := strings.Cut(string(decoded), "\x00")
	return text
}

func (s *file) packing() (packing.Packing, error) {
	format, depth, info := s.header.U32(atFormat), s.header.U32(atDepth), s.info
	p := packing.Packing{Depth: depth / info.Channels(), BGR: format == bgr || format == bgrx}
	if info.Pixel == frame.RGB && depth == 32 {
		p.Depth, p.Filler = 8, true
	}
	if p.Depth != 8 && p.Depth != 16 {
		return p, storage.Unsupported("this seq has %d bits a pixel in image format %d", depth, format)
	}
	info.Bits = p.Depth
	if stated := s.header.U32(atRealBits); stated > 8 && stated < p.Depth {
		info.Bits = stated
	}
	p.Stride = blocks.Stride(p, info.Layout, s.header.U32(atImageSize))
	return p, p.Validate(info.Layout)
}

func (s *file) openRaw() (frame.Source, error) {
	p, err := s.packing()
	if err != nil {
		return nil, err
	}
	size, distance := int64(s.header.U32(atImageSize)), int64(s.header.U32(atDistance))
	if size < int64(p.Size(s.info.Layout)) || distance < size {
		return nil, storage.Damaged("pictures of %v cannot take %d bytes and lie %d bytes apart", s.info.Layout, size, distance)
	}
	start, room := s.firstFrame(size, distance), distance-size
	var stampAt locator
	if room >= s.stampSize() {
		stampAt = blocks.Every(start+size, distance)
	}
	whole := min(distance, size+s.stampSize())
	if err := s.count(max(0, s.Size-start+distance-whole)/distance, stampAt); err != nil {
		return nil, err
	}
	place := s.inOrder(stampAt)
	if stampAt != nil {
		if err := s.readTimes(func(index int) (int64, error) { return stampAt(place(index)) }, room); err != nil {
			return nil, err
		}
	}
	return blocks.Packed(s.File, s.info, p, func(index int) (int64, error) { return start + int64(place(index))*distance, nil }), nil
}

func (s *file) isModern() bool { return s.header.I32(atVersion) >= modernVersion }

// stampSize is the least room that a stamp takes.
func (s *file) stampSize() int64 {
	if s.isModern() {
		return longStamp
	}
	return shortStamp
}
