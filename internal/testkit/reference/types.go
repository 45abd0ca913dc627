package reference

import (
	"encoding/binary"
	"math"
)

// byteReader reads the "Types" of jlx-formats.md.
type byteReader struct{ rest []byte }

func (r *byteReader) bytes(n int) []byte {
	require(n <= len(r.rest), "the bytes must not run out")
	b := r.rest[:n]
	r.rest = r.rest[n:]
	return b
}

func (r *byteReader) u8() int { return int(r.bytes(1)[0]) }

func (r *byteReader) u32() uint32 { return binary.LittleEndian.Uint32(r.bytes(4)) }

func (r *byteReader) u64() uint64 { return binary.LittleEndian.Uint64(r.bytes(8)) }

func (r *byteReader) f64() float64 {
	v := math.Float64frombits(r.u64())
	require(v >= 0 && !math.IsInf(v, 0), "an f64 is finite and not negative")
	return v
}

func (r *byteReader) uint() uint64 {
	var v uint64
	for shift := 0; ; shift += 7 {
		b := uint64(r.u8())
		require(shift < 63 || b <= 1, "a uint has up to 64 bits")
		v |= (b & 0x7F) << shift
		if b < 0x80 {
			return v
		}
	}
}

func (r *byteReader) int() int64 {
	u := r.uint()
	if u%2 == 0 {
		return int64(u / 2)
	}
	return -int64(u/2) - 1
}

// uintTo reads a uint that must not exceed limit.
func (r *byteReader) uintTo(limit int) int { return atMost(r.uint(), limit) }

func (r *byteReader) text() string { return string(r.bytes(r.uintTo(len(r.rest)))) }

func atMost(v uint64, limit int) int {
	require(v <= uint64(limit), "a number is within its limit")
	return int(v)
}
