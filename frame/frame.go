// Package frame defines the words that every other package shares: the samples
// of a picture, the facts of a recording, and the sources and stages that
// produce pictures.
package frame

import "unsafe"

// A Frame is one picture, with its samples as they were recorded.
type Frame struct {
	Layout
	// Pix holds the rows, top first and unpadded. A sample is one byte up to
	// 8 bits, else two bytes little-endian, right-aligned and unscaled. RGB is
	// interleaved and Bayer data is the mosaic.
	Pix []byte
}

// New returns a black frame.
func New(l Layout) *Frame {
	// Allocating words keeps the smallest frames aligned for Pix16.
	words := make([]uint64, (l.Size()+7)/8+1)
	return &Frame{Layout: l, Pix: unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), l.Size())}
}

// Pix16 returns the memory of Pix as the 16-bit samples of a frame deeper than
// 8 bits.
func (f *Frame) Pix16() []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(f.Pix))), len(f.Pix)/2)
}

// Row returns the bytes of row y.
func (f *Frame) Row(y int) []byte {
	stride := f.Stride()
	return f.Pix[y*stride : (y+1)*stride]
}

// Sample returns one channel of the pixel at (x, y).
func (f *Frame) Sample(x, y, channel int) uint16 {
	i := (y*f.Width+x)*f.Channels() + channel
	if f.Bits <= 8 {
		return uint16(f.Pix[i])
	}
	return f.Pix16()[i]
}

// SetSample sets one channel of the pixel at (x, y).
func (f *Frame) SetSample(x, y, channel int, v uint16) {
	i := (y*f.Width+x)*f.Channels() + channel
	if f.Bits <= 8 {
		f.Pix[i] = uint8(v)
		return
	}
	f.Pix16()[i] = v
}
