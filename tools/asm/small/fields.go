package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// The fields of four samples are dealt out by PDEP, or collected by PEXT. The first
// of them has the highest bits, so every four lanes are reversed.
func reverseFours(v Op) reg.VecVirtual {
	const reversed = U8(0b00_01_10_11)
	return apply(VPSHUFHW, reversed, apply(VPSHUFLW, reversed, v))
}

// eachFour reverses the arrays in place, and then visits each four samples.
func (b batch) eachFour(arrays []array, visit func(i reg.Register)) {
	namedLoop("reverse", count(), lanes, func(i reg.Register) {
		for _, a := range arrays {
			b.store(reverseFours(b.at(a, i)), a, i)
		}
	})
	namedLoop("four", count(), 4, visit)
}

func takeFields() {
	avx2.Begin("takeFields", "b *int, count int, in []byte, position uint) (ret uint")
	b, in, position := openBatch(), vector.Base("in"), Load(Param("position"), GP64())
	three, mask, width, at, shift, window := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	MOVL(U32(3), three.As32())
	b.eachFour([]array{fieldMasks}, func(i reg.Register) {
		SHRXQ(three, position, at)
		BZHIQ(three, position, shift)
		MOVQ(vector.At(in, at, 1), window)
		BSWAPQ(window)
		SHLXQ(shift, window, window)
		MOVQ(b.at(fieldMasks, i), mask)
		POPCNTQ(mask, width)
		CMPL(width.As32(), U8(64-7))
		JA(LabelRef("ninthByte"))
		Label("deal")
		ADDQ(width, position)
		NEGL(width.As32())
		SHRXQ(width, window, window)
		PDEPQ(mask, window, window)
		MOVQ(window, b.at(fieldMasks, i))
	})
	loop(count(), lanes, func(i reg.Register) {
		b.store(apply(VPADDW, b.at(away, i), reverseFours(b.at(fieldMasks, i))), away, i)
	})
	finish(position)

	// Four fields have up to 60 bits.
	Label("ninthByte")
	more := loadByte(vector.At(in, at, 1).Offset(8))
	SHLXQ(shift, more, more)
	SHRL(U8(8), more.As32())
	ORQ(more, window)
	JMP(LabelRef("deal"))
}

func putFields() {
	avx2.Begin("putFields", "b *int, count int, out *int) (ret uint")
	// Pending is the last 64 bits, which are filled from the top.
	b, out, position, at, pending := openBatch(), Load(Param("out"), GP64()), GP64(), GP64(), GP64()
	for _, r := range []reg.GPVirtual{position, at, pending} {
		XORL(r.As32(), r.As32())
	}
	flush := func() {
		swapped := GP64()
		MOVQ(pending, swapped)
		BSWAPQ(swapped)
		MOVQ(swapped, vector.At(out, at, 8))
	}
	b.eachFour([]array{fieldMasks, distances}, func(i reg.Register) {
		fields, width, part := GP64(), GP64(), GP64()
		MOVQ(b.at(distances, i), fields)
		PEXTQ(b.at(fieldMasks, i), fields, fields)
		POPCNTQ(b.at(fieldMasks, i), width)
		MOVQ(width, part)
		NEGL(part.As32())
		SHLXQ(part, fields, fields)
		SHRXQ(position, fields, part)
		ORQ(part, pending)
		flush()
		MOVQ(position, part)
		NEGL(part.As32())
		SHLXQ(part, fields, fields)
		ADDQ(width, position)
		MOVQ(at, part)
		MOVQ(position, at)
		SHRQ(U8(6), at)
		CMPQ(at, part)
		CMOVQNE(fields, pending)
	})
	flush()
	finish(position)
}
