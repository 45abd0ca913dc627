package ser

import (
	"encoding/binary"
	"math/bits"

	"example.org/jlx/container/internal/storage"
)

// findOrder follows the flag as most programs mean it, 1 for big-endian, unless
// the picture is far smoother in the other order.
func findOrder(f *storage.File, info *storage.Facts, flag bool) binary.ByteOrder {
	const farSmoother = 3
	little, big, used := roughness(f, info)
	bigEndian := flag
	switch {
	case flag:
		bigEndian = farSmoother*little >= big
	// Eight bits at the top of sixteen are smoother when swapped, yet sound.
	case used&0xff != 0:
		bigEndian = farSmoother*big < little
	}
	if bigEndian != flag {
		info.Warn("the samples are read as %s-endian, as they make no picture in the order that the header's flag usually means; --byte-order %s overrides this",
			orderName(bigEndian), orderName(flag))
	}
	if bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func orderName(bigEndian bool) string {
	if bigEndian {
		return "big"
	}
	return "little"
}

// roughness adds up the differences between nearby samples of one colour, in
// both orders, over parts of a few frames. Used has each bit that is ever set.
func roughness(f *storage.File, info *storage.Facts) (little, big int, used uint16) {
	const frames, partSize = 8, 1 << 15
	size, apart := min(info.Size(), partSize), 2*info.Channels()
	if info.Pixel.IsBayer() {
		apart = 4
	}
	distance := func(a, b uint16) int { return int(max(a, b) - min(a, b)) }
	var part storage.Record
	for k := range frames {
		index := int64(k * (info.Frames - 1) / (frames - 1))
		part, _ = f.Bytes(part, headerSize+index*int64(info.Size())+int64((info.Size()-size)/4*2), size)
		for i := apart; i < len(part); i += 2 {
			a, b := uint16(part.U16(i-apart)), uint16(part.U16(i))
			little += distance(a, b)
			big += distance(bits.ReverseBytes16(a), bits.ReverseBytes16(b))
			used |= a | b
		}
	}
	return little, big, used
}
