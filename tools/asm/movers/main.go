// Movers generates the AVX2 kernels that move a row's bits and bytes as a table says:
// they pack samples of 10 and 12 bits, and swap colours.
package main

//go:generate go run . -out ../../../internal/format/packing/movers_amd64.s

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	halfSize = 16 // of a vector, in bytes
	// fetchAhead is for a frame that has left the cache.
	fetchAhead = 2048
)

func main() {
	moveBits()
	moveBytes()
	Generate()
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

func pointer(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

// inBothHalves loads a table of 16 bytes.
func inBothHalves(table Mem) reg.VecVirtual {
	v := YMM()
	VBROADCASTI128(table, v)
	return v
}

// repeat runs body as often as the argument steps says, which is at least once.
func repeat(body func()) {
	steps := param("steps")
	Label("step")
	body()
	DECQ(steps)
	JNZ(LabelRef("step"))
	VZEROUPPER()
	RET()
}

// storeHalves stores the second half size bytes after the first, and advances past both.
func storeHalves(v reg.VecVirtual, dst Mem, size reg.Register) {
	VMOVDQU(v.AsX(), dst)
	VEXTRACTI128(U8(1), v, dst.Idx(size, 1))
	LEAQ(dst.Idx(size, 2), dst.Base)
}

func moveBits() {
	TEXT("moveBitsAVX2", NOSPLIT, "func(dst []byte, src []uint16, moves *struct{}, size, steps int)")
	dst, src, tables, size := pointer("dst"), pointer("src"), Mem{Base: param("moves")}, param("size")
	var masks, factors, shuffles [2]reg.VecVirtual
	for i := range masks {
		move := tables.Offset(3 * halfSize * i)
		masks[i], factors[i], shuffles[i] = inBothHalves(move), inBothHalves(move.Offset(halfSize)), inBothHalves(move.Offset(2*halfSize))
	}
	repeat(func() {
		samples, parts := YMM(), [2]reg.VecVirtual{YMM(), YMM()}
		PREFETCHT0(src.Offset(fetchAhead))
		VMOVDQU(src, samples)
		for i, part := range parts {
			VPAND(masks[i], samples, part)
			VPMULLW(factors[i], part, part)
			VPSHUFB(shuffles[i], part, part)
		}
		VPOR(parts[0], parts[1], samples)
		storeHalves(samples, dst, size)
		ADDQ(U8(2*halfSize), src.Base)
	})
}

func moveBytes() {
	TEXT("moveBytesAVX2", NOSPLIT, "func(dst, src []byte, order *[16]byte, size, steps int)")
	dst, src, size := pointer("dst"), pointer("src"), param("size")
	order := inBothHalves(Mem{Base: param("order")})
	repeat(func() {
		v := YMM()
		VMOVDQU(src, v.AsX())
		VINSERTI128(U8(1), src.Idx(size, 1), v, v)
		VPSHUFB(order, v, v)
		storeHalves(v, dst, size)
		LEAQ(src.Idx(size, 2), src.Base)
	})
}
