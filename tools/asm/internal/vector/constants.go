package vector

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"encoding/binary"
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

var constants = map[[32]byte]Mem{}

// Bytes returns a constant of 32 bytes in memory: the low bits of a number for each.
func Bytes(of func(i int) int) Mem {
	var bytes [32]byte
	for i := range bytes {
		bytes[i] = byte(of(i))
	}
	if _, ok := constants[bytes]; !ok {
		constants[bytes] = GLOBL("constant"+strconv.Itoa(len(constants)), RODATA|NOPTR)
		for i := 0; i < len(bytes); i += 8 {
			DATA(i, U64(binary.LittleEndian.Uint64(bytes[i:])))
		}
	}
	return constants[bytes]
}

// EachByte returns a constant with n in each of 32 bytes.
func EachByte(n int) Mem { return Bytes(func(int) int { return n }) }
