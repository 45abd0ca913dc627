// Package ser reads SER files, which astronomy and machine-vision programs write.
package ser

import (
	"bytes"
	"encoding/binary"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/packing"
)

// The fields of the header.
const (
	headerSize   = 178
	atColour     = 18
	atEndian     = 22
	atWidth      = 26
	atHeight     = 30
	atBits       = 34
	atCount      = 38
	atObserver   = 42
	atInstrument = 82
	atTelescope  = 122
	atLocalStart = 162
	atUTCStart   = 170
)

const bgr = 101

const stampSize = 8

var pixels = map[int]frame.Pixel{
	0: frame.Grey, 8: frame.BayerRGGB, 9: frame.BayerGRBG, 10: frame.BayerGBRG, 11: frame.BayerBGGR,
	100: frame.RGB, bgr: frame.RGB,
}

func layoutOf(header storage.Record) frame.Layout {
	return frame.Layout{Width: header.I32(atWidth), Height: header.I32(atHeight), Bits: header.I32(atBits), Pixel: pixels[header.I32(atColour)]}
}

// Recognise reports whether head is the start of a SER file. Some programs put
// their own name in place of the signature, so a sound header is enough.
func Recognise(head []byte) bool {
	if bytes.HasPrefix(head, []byte("LUCAM-RECORDER")) {
		return true
	}
	header := storage.Record(head)
	name := header.Text(0, 14)
	return len(head) > headerSize && len(name) > 2 && printable.Line(name) == name &&
		header.U32(atEndian) <= 1 && header.I32(atCount) >= 0 && layoutOf(header).Validate() == nil
}

// Open reads the header of a SER file. A nil order is found from the file.
func Open(f *storage.File, order binary.ByteOrder) (frame.Source, error) {
	header, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return nil, err
	}
	info := f.Facts("ser")
	info.Layout = layoutOf(header)
	switch {
	case header.I32(atColour) >= 16 && header.I32(atColour) <= 19:
		return nil, storage.Unsupported("this SER holds a cyan, magenta and yellow mosaic (colour id %d); save it as RGB", header.I32(atColour))
	case info.Pixel == "":
		return nil, storage.Unsupported("this SER has the unknown colour id %d", header.I32(atColour))
	}
	if err := info.Validate(); err != nil {
		return nil, err
	}
	size, stated := int64(info.Size()), int64(header.I32(atCount))
	if err := info.Count(stated, (f.Size-headerSize)/size); err != nil {
		return nil, err
	}
	info.Note("Observer", header.Text(atObserver, 40))
	info.Note("Instrument", header.Text(atInstrument, 40))
	info.Note("Telescope", header.Text(atTelescope, 40))
	if err := readTimes(f, info, header); err != nil {
		return nil, err
	}
	p := packing.Plain(info.Layout)
	p.BGR = header.I32(atColour) == bgr
	if info.Bits > 8 {
		if order == nil {
			order = findOrder(f, info, header.U32(atEndian) != 0)
		}
		p.BigEndian = order == binary.BigEndian
		info.Note("Byte order", orderName(p.BigEndian)+"-endian")
	}
	return blocks.Packed(f, info, p, blocks.Every(headerSize, size)), nil
}

func readTimes(f *storage.File, info *storage.Facts, header storage.Record) error {
	clock := stamps.Stamps{PerSecond: 1e7, Epoch: 621355968000000000}
	info.Note("Start time", clock.Date(header.I64(atUTCStart)))
	end := headerSize + int64(info.Frames)*int64(info.Size())
	rest, size, stampBytes := f.Size-end, int64(info.Size()), int64(info.Frames)*stampSize
	if rest >= stampBytes+size || rest > stampBytes && rest%size == 0 {
		info.OmitSurplus(rest / size)
		return nil
	}
	if header.I64(atLocalStart) == 0 || header.I32(atCount) != info.Frames || end == f.Size {
		return nil
	}
	trailer := storage.NewTable(f, end, info.Frames, stampSize)
	if trailer.Len() < info.Frames {
		info.Fault("the file is cut short within its time stamps, so they are not used")
		return nil
	}
	clock.At = trailer.At
	return clock.Apply(info, frame.Steady{})
}
