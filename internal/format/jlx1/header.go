// Package jlx1 reads and writes JLX1 files: a short header, then each frame's
// block followed by its length.
package jlx1

import (
	"bytes"
	"encoding/binary"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

const (
	magic       = "JLX1"
	countOffset = 8
	headerSize  = 13
	// lengthSize is the size of the length that follows each block.
	lengthSize = 4

	// MaxFrames bounds the index, which is held in memory.
	MaxFrames = 1 << 24
)

// Recognise reports whether a file that starts with head is a JLX1 file.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

type header struct {
	layout frame.Layout
	// count is 0 until the recording has ended properly.
	count    int
	segments int
}

func readHeader(f blockfile.File) (header, error) {
	if f.Size < headerSize {
		return header{}, blockfile.Damaged("the file ends inside its JLX1 header; copy the recording again")
	}
	b, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return header{}, err
	}
	h := header{
		layout: frame.Layout{
			Width:  int(binary.LittleEndian.Uint16(b[4:])),
			Height: int(binary.LittleEndian.Uint16(b[6:])),
			Bits:   8, Pixel: frame.Grey,
		},
		count:    int(binary.LittleEndian.Uint32(b[countOffset:])),
		segments: int(b[12]),
	}
	if !Recognise(b) || h.layout.Width == 0 || h.layout.Height == 0 || h.segments == 0 {
		return h, blockfile.Damaged("the JLX1 header (%d×%d pixels in %d segments) is impossible; copy the recording again", h.layout.Width, h.layout.Height, h.segments)
	}
	return h, nil
}

func (h header) bytes() []byte {
	b := binary.LittleEndian.AppendUint16([]byte(magic), uint16(h.layout.Width))
	b = binary.LittleEndian.AppendUint16(b, uint16(h.layout.Height))
	b = binary.LittleEndian.AppendUint32(b, uint32(h.count))
	return append(b, byte(h.segments))
}
