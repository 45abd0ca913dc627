// Package raw reads files that are nothing but frames, back to back.
package raw

import (
	"fmt"
	"math/bits"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/packing"
)

// Fits reports whether f is a whole number of such frames.
func Fits(f *storage.File, spec bare.Spec) bool {
	size := spec.FrameSize()
	return size > 0 && f.Size%size == 0
}

// Open returns f as such frames.
func Open(f *storage.File, spec bare.Spec) (frame.Source, error) {
	l, p, err := spec.Resolve()
	if err != nil {
		return nil, err
	}
	info, size := f.Facts(bare.Format), int64(p.Size(l))
	info.Layout = l
	if f.Size < size {
		return nil, &bare.UnknownError{Path: f.Path, Err: storage.Damaged(
			"the file has %d bytes, and one frame of %v takes %d; check --size, --bits and --packing", f.Size, l, size)}
	}
	if err := info.Count(f.Size/size, f.Size/size); err != nil {
		return nil, err
	}
	if rest := f.Size % size; rest != 0 {
		info.Fault("%d bytes are left after the last whole frame: the file is cut short, or --size, --bits or --packing is wrong", rest)
	}
	if spec.Packing != bare.Plain {
		info.Note("Packing", spec.Packing.Title())
	}
	if err := checkUnusedBits(f, info, p, spec.Packing); err != nil {
		return nil, err
	}
	src := blocks.Packed(f, info, p, blocks.Every(0, size))
	if spec.Packing.SharesBytes() {
		info.Codec = fmt.Sprint("packed", l.Bits)
	}
	return src, nil
}

// checkUnusedBits tells of data in the bits that a packing passes over. It looks at a
// part of the first, the middle and the last frame.
func checkUnusedBits(f *storage.File, info *storage.Facts, p packing.Packing, name bare.Packing) error {
	// A part is whole words and pairs. Some cameras write a counter into a dozen pixels.
	const partSize, strays = 6 << 13, 16
	if p.Shift == 0 && name != bare.Mono10Packed {
		return nil
	}
	size := p.Size(info.Layout)
	length := min(size, partSize)
	row := frame.Layout{Width: length * 8 / p.Depth, Height: 1, Bits: info.Bits, Pixel: frame.Grey}
	samples, again := frame.New(row), make([]byte, p.Size(row))
	for _, index := range []int{0, info.Frames / 2, info.Frames - 1} {
		stored, err := f.Bytes(nil, int64(index)*int64(size)+int64((size-length)/12*6), length)
		if err != nil {
			return err
		}
		p.Unpack(samples, stored)
		p.Pack(again, samples)
		dropped := 0
		for i, b := range again {
			dropped += bits.OnesCount8(b ^ stored[i])
		}
		if dropped > min(strays, row.Width/4) {
			info.Inexact = fmt.Sprintf("bits that %s passes over are not zero", name)
			info.Warn("the file has data in bits that %s passes over, so the samples lack them; check --size, --bits and --packing", name)
			return nil
		}
	}
	return nil
}
