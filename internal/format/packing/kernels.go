package packing

import (
	"encoding/binary"

	"example.org/jlx/internal/base/cpu"
)

// An unpacker fills as many whole groups of dst as it can without reading beyond
// src, and returns the number of samples, which end on a byte.
type unpacker func(dst []uint16, src []byte) int

// kernels are the inner loops for one instruction set.
type kernels struct {
	unpack10, unpack12 unpacker
	schemes            [schemeCount]unpacker
	// shiftDown shifts whole groups of samples, and returns their number.
	shiftDown func(samples []uint16, by int) int
	// lookUp replaces whole groups of codes, and returns their number.
	lookUp func(codes []uint16, table *codeTable) int
}

var (
	generic = kernels{unpack10, unpack12, plainSchemes(), shiftDown, lookUp}
	active  = kernelsFor(cpu.Active())
)

func plainSchemes() (schemes [schemeCount]unpacker) {
	for s, g := range groups {
		schemes[s] = g.unpack
	}
	return schemes
}

// readWords fills dst from the bit stream that begins skip bits into src.
func (k *kernels) readWords(dst []uint16, src []byte, skip, depth int) {
	head := 0
	for head < len(dst) && (skip+head*depth)%8 != 0 {
		head++
	}
	readBits(dst[:head], src, skip, depth)
	dst, src = dst[head:], src[(skip+head*depth)/8:]
	for _, k := range [...]*kernels{k, &generic} {
		done := 0
		switch depth {
		case 10:
			done = k.unpack10(dst, src)
		case 12:
			done = k.unpack12(dst, src)
		}
		dst, src = dst[done:], src[done*depth/8:]
	}
	readBits(dst, src, 0, depth)
}

func (k *kernels) linearise(codes []uint16) {
	lookUp(codes[k.lookUp(codes, linear):], linear)
}

func (k *kernels) alignRight(samples []uint16, by int) {
	shiftDown(samples[k.shiftDown(samples, by):], by)
}

func shiftDown(samples []uint16, by int) int {
	for i := range samples {
		samples[i] >>= by & 15
	}
	return len(samples)
}

func unpack10(dst []uint16, src []byte) int {
	all := len(dst)
	for ; len(dst) >= 4 && len(src) >= 8; dst, src = dst[4:], src[5:] {
		v := binary.BigEndian.Uint64(src)
		dst[0], dst[1], dst[2], dst[3] = uint16(v>>54), uint16(v>>44)&1023, uint16(v>>34)&1023, uint16(v>>24)&1023
	}
	return all - len(dst)
}

func unpack12(dst []uint16, src []byte) int {
	all := len(dst)
	for ; len(dst) >= 4 && len(src) >= 8; dst, src = dst[4:], src[6:] {
		v := binary.BigEndian.Uint64(src)
		dst[0], dst[1], dst[2], dst[3] = uint16(v>>52), uint16(v>>40)&4095, uint16(v>>28)&4095, uint16(v>>16)&4095
	}
	return all - len(dst)
}

func lookUp(codes []uint16, table *codeTable) int {
	rest := codes
	for ; len(rest) >= 4 && rest[0]|rest[1]|rest[2]|rest[3] <= maxCode; rest = rest[4:] {
		rest[0], rest[1], rest[2], rest[3] = table[rest[0]&maxCode], table[rest[1]&maxCode], table[rest[2]&maxCode], table[rest[3]&maxCode]
	}
	for i, code := range rest {
		rest[i] = table[min(code, maxCode)]
	}
	return len(codes)
}
