package blocks

import (
	"math/bits"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/format/packing"
)

// checkDepth raises the stated depth of 16-bit words that hold more, which would
// otherwise show as white. It looks at the middle of a few frames.
func checkDepth(f *storage.File, info *storage.Facts, p packing.Packing, locate func(index int) (int64, error)) {
	// Some cameras write a counter into a dozen pixels, and one frame may be damaged.
	const mostFrames, partSize, strays, enoughFrames = 6, 1 << 17, 16, 2
	if p.Depth != 16 || p.Shift != 0 || info.Bits == 16 {
		return
	}
	rowSize, rows := p.RowSize(info.Layout), p.Stored(info.Layout).Height
	stride := max(p.Stride, rowSize)
	taken, frames := max(1, min(rows, partSize/stride)), min(info.Frames, mostFrames)
	var part storage.Record
	var used uint16
	deeper := 0
	for k := range frames {
		offset, err := locate(k * (info.Frames - 1) / max(frames-1, 1))
		if err != nil {
			continue
		}
		part, _ = f.Bytes(part, offset+int64((rows-taken)/2*stride), taken*stride)
		above := 0
		for start := 0; start < len(part); start += stride {
			for i := start; i < start+rowSize; i += 2 {
				sample := uint16(part.U16(i))
				if p.BigEndian {
					sample = bits.ReverseBytes16(sample)
				}
				used |= sample
				if sample > info.Max() {
					above++
				}
			}
		}
		if above > min(strays, taken*rowSize/8) {
			deeper++
		}
	}
	if deeper == 0 || deeper < min(enoughFrames, frames) {
		return
	}
	depth := (bits.Len16(used) + 1) &^ 1
	if leftAligned := bits.TrailingZeros16(used) >= 16-info.Bits; leftAligned {
		depth = 16
	}
	info.Warn("the samples exceed the stated depth of %d bits, so they are taken as %d bits; their values are unchanged", info.Bits, depth)
	info.Bits, info.Black, info.White = depth, 0, 0
}
