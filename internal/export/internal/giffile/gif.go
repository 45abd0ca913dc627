// Package giffile writes an animated GIF piece by piece. The standard library's
// encoder wants all frames in memory at once.
package giffile

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"math"
	"slices"

	"example.org/jlx/frame"
)

// MaxRate is the fastest that browsers play: they slow shorter delays down.
const MaxRate = 50

// Trailer ends a file.
const Trailer = ";"

// Header begins a file that repeats for ever.
func Header(width, height int) []byte {
	const eightBitsNoGlobalPalette = 0x70
	b := append(appendSize([]byte("GIF89a"), width, height), eightBitsNoGlobalPalette, 0, 0)
	return append(b, "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"...)
}

func appendSize(dst []byte, width, height int) []byte {
	return binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(dst, uint16(width)), uint16(height))
}

// delay returns the hundredths of a second for which picture k is shown. They
// vary, so that rounding does not add up.
func delay(k int, rate frame.Rate) uint16 {
	start := func(k int) float64 { return math.Round(100 * float64(k) / float64(rate)) }
	return uint16(min(start(k+1)-start(k), math.MaxUint16))
}

// An Encoder keeps its working memory from picture to picture. Its zero value
// is ready for use.
type Encoder struct {
	quantiser quantiser
	lzw       lzw.Writer
	packed    bytes.Buffer
}

// Append appends picture k of a clip, in 8-bit grey or RGB, with its own palette.
func (e *Encoder) Append(dst []byte, f *frame.Frame, k int, rate frame.Rate) []byte {
	const localPaletteOf256, indexBits = 0x87, 8
	indices, colours := f.Pix, &greys
	if f.Pixel == frame.RGB {
		indices, colours = e.quantiser.reduce(f.Pix)
	}
	dst = append(binary.LittleEndian.AppendUint16(append(dst, "\x21\xf9\x04\x00"...), delay(k, rate)), 0, 0)
	dst = append(appendSize(append(dst, ",\x00\x00\x00\x00"...), f.Width, f.Height), localPaletteOf256)
	for _, c := range colours {
		dst = append(dst, c[:]...)
	}

	e.packed.Reset()
	e.lzw.Reset(&e.packed, lzw.LSB, indexBits)
	_, _ = e.lzw.Write(indices) // a Buffer takes everything
	_ = e.lzw.Close()
	dst = append(dst, indexBits)
	for block := range slices.Chunk(e.packed.Bytes(), 255) {
		dst = append(append(dst, byte(len(block))), block...)
	}
	return append(dst, 0)
}
