// Package tifffile writes the parts of an uncompressed TIFF stack that surround
// its samples.
//
// The order is ImageJ's, which reads only the first directory: that directory,
// the samples of all pages back to back, then the other directories.
package tifffile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"example.org/jlx/frame"
)

// A Stack describes a file. Write its Head, each page's samples as they are in
// a frame, and then its tail.
type Stack struct {
	Layout frame.Layout
	Pages  int
	// Rate is that of the pages, and MetresPerPixel their scale; zero is unknown.
	Rate           frame.Rate
	MetresPerPixel float64
	// Aspect is a pixel's width over its height, which the scale gives; 0 means 1.
	Aspect float64
	// Describe returns the ImageDescription of a page, in ASCII.
	Describe func(page int) string
}

// maxDirectory is more than a directory takes with its description.
const maxDirectory = 1024

// big reports whether the file needs BigTIFF's 64-bit offsets.
func (s Stack) big() bool {
	return int64(s.Pages+1)*int64(s.Layout.Size()+maxDirectory) > math.MaxUint32
}

func (s Stack) signature() []byte {
	if s.big() {
		return []byte("II\x2b\x00\x08\x00\x00\x00\x10\x00\x00\x00\x00\x00\x00\x00")
	}
	return []byte("II\x2a\x00\x08\x00\x00\x00")
}

// span returns where the samples start and end.
func (s Stack) span() (start, end int64) {
	start = int64(len(s.signature())) + s.directory(0, 0).size()
	return start, start + int64(s.Pages)*int64(s.Layout.Size())
}

// Head returns what comes before the samples.
func (s Stack) Head() []byte {
	head := s.signature()
	start, end := s.span()
	return s.directory(0, start).append(head, int64(len(head)), s.link(0, end+end&1))
}

// WriteTail writes what comes after the samples.
func (s Stack) WriteTail(w io.Writer) error {
	out := bufio.NewWriter(w)
	start, at := s.span()
	if at&1 != 0 {
		_ = out.WriteByte(0) // Flush reports the first failure
		at++
	}
	for page := 1; page < s.Pages; page++ {
		d := s.directory(page, start+int64(page)*int64(s.Layout.Size()))
		next := at + d.size()
		_, _ = out.Write(d.append(out.AvailableBuffer(), at, s.link(page, next)))
		at = next
	}
	return out.Flush()
}

func (s Stack) imageJ() string {
	text := fmt.Sprintf("ImageJ=1.11a\nimages=%d\nframes=%[1]d\n", s.Pages)
	if s.Rate > 0 {
		text += fmt.Sprintf("finterval=%v\n", 1/s.Rate)
	}
	if s.MetresPerPixel > 0 {
		text += "unit=mm\n"
	}
	return text + "loop=false\n"
}

// link returns what the directory of a page says of the next one.
func (s Stack) link(page int, next int64) int64 {
	if page == s.Pages-1 {
		return 0
	}
	return next
}

// directory describes a page whose samples are at an offset.
func (s Stack) directory(page int, samples int64) *directory {
	const uncompressed, blackIsZero, rgb, noUnit = 1, 1, 2, 1
	description, photometric := s.Describe(page), blackIsZero
	if page == 0 {
		description = s.imageJ() + description
	}
	l := s.Layout
	if l.Pixel == frame.RGB {
		photometric = rgb
	}
	d := &directory{big: s.big(), fields: make([]field, 0, 13)}
	d.long(imageWidth, l.Width)
	d.long(imageLength, l.Height)
	depth := 8 * l.SampleBytes()
	d.shorts(bitsPerSample, []int{depth, depth, depth}[:l.Channels()]...)
	d.shorts(compression, uncompressed)
	d.shorts(photometricInterpretation, photometric)
	d.add(imageDescription, typeASCII, len(description)+1, append([]byte(description), 0))
	d.offset(stripOffsets, samples)
	d.shorts(samplesPerPixel, l.Channels())
	d.long(rowsPerStrip, l.Height)
	d.long(stripByteCounts, l.Size())
	d.add(xResolution, typeRational, 1, s.pixelsPerUnit(cmp.Or(s.Aspect, 1)))
	d.add(yResolution, typeRational, 1, s.pixelsPerUnit(1))
	d.shorts(resolutionUnit, noUnit)
	return d
}

// pixelsPerUnit returns the rational number of pixels in a millimetre, or else in
// a pixel's height, along a side that is so many heights long.
func (s Stack) pixelsPerUnit(side float64) []byte {
	above, below := 1.0, 1.0
	if perUnit := 1e-3 / cmp.Or(s.MetresPerPixel, 1e-3) / side; perUnit != 1 {
		below = max(1, math.Floor(math.MaxInt32/max(perUnit, 1)))
		above = max(1, min(math.Round(perUnit*below), math.MaxUint32))
	}
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, uint32(above)), uint32(below))
}
