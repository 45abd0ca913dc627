package packing

import (
	"encoding/binary"
	"unsafe"
)

type sample interface{ uint8 | uint16 }

// Words returns the memory of a row as its 16-bit samples.
func Words(row []byte) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(row))), len(row)/2)
}

// readBits fills dst from the bit stream that begins skip bits into src.
func readBits[S sample](dst []S, src []byte, skip, depth int) {
	var window uint32
	held := -skip
	for i := range dst {
		for ; held < depth; held += 8 {
			window, src = window<<8|uint32(src[0]), src[1:]
		}
		held -= depth
		dst[i] = S(window >> held & (1<<depth - 1))
	}
}

// writeBits adds src to the zeros that begin skip bits into dst.
func writeBits[S sample](dst []byte, src []S, skip, depth int) {
	window, held := uint64(dst[0])>>(8-skip), skip
	for _, s := range src {
		window = window<<(depth&63) | uint64(s)&(1<<(depth&63)-1)
		held += depth
		if held >= 32 {
			held -= 32
			binary.BigEndian.PutUint32(dst, uint32(window>>(held&63)))
			dst = dst[4:]
		}
	}
	for i := range (held + 7) / 8 {
		dst[i] = byte(window << (64 - held) >> (56 - 8*i))
	}
}

// swapBytes fills dst with the 16-bit samples of src in the other byte order.
func swapBytes(dst, src []byte) {
	const low = 0x00ff00ff00ff00ff
	for ; len(dst) >= 8 && len(src) >= 8; dst, src = dst[8:], src[8:] {
		v := binary.LittleEndian.Uint64(src)
		binary.LittleEndian.PutUint64(dst, v&low<<8|v>>8&low)
	}
	for ; len(dst) >= 2; dst, src = dst[2:], src[2:] {
		dst[0], dst[1] = src[1], src[0]
	}
}
