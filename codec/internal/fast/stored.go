package fast

import (
	"context"
	"math/bits"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/pace"
)

// storedHeaderSize covers the mode and the field.
const storedHeaderSize = 2

// A field is the bits that a stored block keeps of each sample.
type field struct{ shift, width int }

// fieldOf returns the narrowest field that holds the used bits.
func fieldOf(used uint16) field {
	if used == 0 {
		return field{0, 1}
	}
	shift := bits.TrailingZeros16(used)
	return field{shift, bits.Len16(used) - shift}
}

func (s *shape) storedSize(f field) int {
	return storedHeaderSize + ceilDiv(s.Size()/s.sampleSize*f.width, 8)
}

func (s *shape) store(ctx context.Context, dst, pix []byte, f field) ([]byte, error) {
	size := s.sampleSize
	dst = append(dst, byte(modeStored), byte(f.shift<<4|(f.width-1)))
	if f.width == 8*size {
		return append(dst, pix...), nil
	}
	w := expgolomb.NewWriter(dst)
	err := s.eachSample(ctx, func(i int) { w.Bits(uint32(sampleAt(pix, i, size)>>f.shift), f.width) })
	return w.Bytes(), err
}

func (s *shape) unstore(ctx context.Context, pix, block []byte) error {
	size, f := s.sampleSize, field{int(block[1] >> 4), int(block[1]&15) + 1}
	if f.shift+f.width > 8*size || len(block) != s.storedSize(f) {
		return damaged("its stored samples do not fit the picture")
	}
	if f.width == 8*size {
		copy(pix, block[storedHeaderSize:])
		return nil
	}
	r := expgolomb.NewReader(block[storedHeaderSize:])
	return s.eachSample(ctx, func(i int) { setSample(pix, i, size, uint16(r.Bits(f.width))<<f.shift) })
}

func (s *shape) eachSample(ctx context.Context, visit func(i int)) error {
	for i := range s.Size() / s.sampleSize {
		if i%samplesPerYield == 0 {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
		visit(i)
	}
	return nil
}
