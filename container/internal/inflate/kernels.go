package inflate

import (
	"encoding/binary"
	"hash/adler32"

	"example.org/jlx/internal/base/cpu"
)

// The room that expand needs in each buffer, since it reads and writes whole registers.
const inputMargin, outputMargin = 32, maxMatch + 32

type kernels struct {
	// expand takes literals and matches, from a bit of src and a byte of dst, and returns how
	// far it came. It stops at a margin, before an isOther entry, and before a match that
	// begins outside dst. It may spoil the rest of dst.
	expand   func(dst, src []byte, t *tables, written, bit int) (int, int)
	checksum func([]byte) uint32
}

var (
	plainKernels = kernels{expand, adler32.Checksum}
	active       = kernelsFor(cpu.Active())
)

func expand(dst, src []byte, t *tables, written, bit int) (int, int) {
	const wordSize = 8
	le := binary.LittleEndian
	for written+outputMargin < len(dst) && bit>>3+inputMargin < len(src) {
		window := le.Uint64(src[bit>>3:]) >> (bit & 7)
		e := t.literalTable[window%(1<<literalBits)]
		if e&(isOther|isRange) == 0 {
			for left := 4; left > 0 && e&(isOther|isRange) == 0; left-- {
				le.PutUint16(dst[written:], uint16(e>>16))
				written += int(uint8(e >> 8))
				bit += int(e.bitCount())
				window >>= e.bitCount()
				e = t.literalTable[window%(1<<literalBits)]
			}
			continue
		}
		rest := window >> e.bitCount()
		d := t.distanceTable[rest%(1<<distanceBits)]
		length, distance := e.value(window), d.value(rest)
		if (e|d)&isOther != 0 || distance > written {
			break
		}
		if length <= min(distance, wordSize) {
			le.PutUint64(dst[written:], le.Uint64(dst[written-distance:]))
		} else {
			repeat(dst[written-distance:written+length], distance)
		}
		written += length
		bit += int(e.bitCount() + d.bitCount())
	}
	return written, bit
}
