// Package jlsfile encodes frames as lossless JPEG-LS files, ITU-T T.87.
package jlsfile

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"example.org/jlx/frame"
)

// The markers of annex C.
const (
	startOfImage = 0xd8
	endOfImage   = 0xd9
	startOfScan  = 0xda
	startOfFrame = 0xf7
	comment      = 0xfe
)

// Append appends the file of f to dst, with text as its comment. A mosaic is
// stored as grey, and RGB interleaved by line.
func Append(dst []byte, f *frame.Frame, text string) []byte {
	depth, channels := precision(f), byte(f.Channels())
	header := binary.BigEndian.AppendUint16([]byte{byte(depth)}, uint16(f.Height))
	header = append(binary.BigEndian.AppendUint16(header, uint16(f.Width)), channels)
	scan := []byte{channels}
	for id := byte(1); id <= channels; id++ {
		header = append(header, id, 0x11, 0)
		scan = append(scan, id, 0)
	}
	const near, pointTransform = 0, 0
	scan = append(scan, near, min(channels-1, 1), pointTransform)

	dst = append(dst, 0xff, startOfImage)
	dst = appendSegment(dst, startOfFrame, header)
	dst = appendSegment(dst, comment, []byte(text))
	dst = appendSegment(dst, startOfScan, scan)
	return append(appendScan(dst, f, depth), 0xff, endOfImage)
}

// precision is the stated depth, or more where a sample exceeds it.
func precision(f *frame.Frame) int {
	if f.Bits <= 8 {
		return 8
	}
	return max(f.Bits, bits.Len16(slices.Max(f.Pix16())))
}

func appendSegment(dst []byte, marker byte, data []byte) []byte {
	return append(binary.BigEndian.AppendUint16(append(dst, 0xff, marker), uint16(len(data)+2)), data...)
}

// A plane is what the coder remembers of one channel. Its lines have one more
// sample at each end, for the neighbours outside the picture.
type plane struct {
	line, above []int32
	runIndex    int
}

func appendScan(dst []byte, f *frame.Frame, depth int) []byte {
	c := newCoder(dst, depth)
	planes := make([]plane, f.Channels())
	for i := range planes {
		planes[i] = plane{line: make([]int32, f.Width+2), above: make([]int32, f.Width+2)}
	}
	for y := range f.Height {
		for channel := range planes {
			p := &planes[channel]
			p.line, p.above = p.above, p.line
			if start := y*f.Width*len(planes) + channel; f.Bits <= 8 {
				gather(p.line[1:f.Width+1], f.Pix[start:], len(planes))
			} else {
				gather(p.line[1:f.Width+1], f.Pix16()[start:], len(planes))
			}
			p.line[0], p.above[f.Width+1] = p.above[1], p.above[f.Width]
			c.encodeLine(p)
		}
	}
	return c.finish()
}

func gather[T uint8 | uint16](line []int32, samples []T, step int) {
	for x := range line {
		line[x] = int32(samples[x*step])
	}
}
