// Inflate writes the kernels that expand Deflate's literals and matches, and that sum bytes for Adler-32.
package main

//go:generate go run . -out ../../../container/internal/inflate/kernels_amd64.s -stubs ../../../container/internal/inflate/stubs_amd64.go -pkg inflate

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Set{Name: "AVX2", Bytes: 32}

// These are as in the package, which describes the tables.
const (
	literalBits, distanceBits = 12, 10
	isOther, isRange          = 1 << 6, 1 << 7
	inputMargin, outputMargin = 32, 258 + 32
)

const copySize = 16

func main() {
	expand()
	sums()
	Generate()
}

// A bitReader holds the next bits, the first one lowest. Only the lowest six bits of
// count mean anything, so that a whole entry can be subtracted from it.
type bitReader struct{ next, window, count reg.GPVirtual }

// refill makes the count 56 or more.
func (r bitReader) refill() {
	fresh, room := GP64(), GP64()
	SHLXQ(r.count, Mem{Base: r.next}, fresh)
	ORQ(fresh, r.window)
	MOVL(r.count.As32(), room.As32())
	NOTL(room.As32())
	ANDL(U8(56), room.As32())
	SHRL(U8(3), room.As32())
	ADDQ(room, r.next)
	ORL(U8(56), r.count.As32())
}

func (r bitReader) skip(entry reg.GPVirtual) {
	SHRXQ(entry, r.window, r.window)
	SUBL(entry.As32(), r.count.As32())
}

func lookUp(table Mem, bits int, window, entry reg.GPVirtual) {
	MOVL(window.As32(), entry.As32())
	ANDL(U32(1<<bits-1), entry.As32())
	MOVL(table.Idx(entry, 4), entry.As32())
}

// value returns the length or distance that begins window, and spoils entry.
func value(entry, window reg.GPVirtual) reg.GPVirtual {
	v := GP64()
	MOVL(entry.As32(), v.As32())
	ANDL(U8(isOther-1), v.As32())
	BZHIQ(v, window, v)
	SHRL(U8(8), entry.As32())
	SHRXQ(entry, v, v)
	SHRL(U8(8), entry.As32())
	ADDQ(entry, v)
	return v
}

// limit returns a place on the stack with the address at which a slice's margin begins.
func limit(name string, margin int) Mem {
	end, place := vector.Base(name), AllocLocal(8)
	ADDQ(vector.Len(name), end)
	SUBQ(U32(margin), end)
	MOVQ(end, place)
	return place
}

func expand() {
	avx2.Begin("expand", "dst, src []byte, tables *uint32, written, bit int) (newWritten, newBit int")
	outLimit, inLimit := limit("dst", outputMargin), limit("src", inputMargin)
	literals, first, out := Mem{Base: Load(Param("tables"), GP64())}, vector.Base("dst"), Load(Param("written"), GP64())
	ADDQ(first, out)
	r, entry := startReader(), GP64()
	lookUp(literals, literalBits, r.window, entry)

	Label("next")
	CMPQ(out, outLimit)
	JAE(LabelRef("done"))
	CMPQ(r.next, inLimit)
	JAE(LabelRef("done"))
	r.refill()
	TESTB(U8(isOther|isRange), entry.As8())
	JNZ(LabelRef("match"))
	// Three entries leave enough bits to look up a fourth without waiting for a refill.
	for i := range 3 {
		if i > 0 {
			TESTB(U8(isOther|isRange), entry.As8())
			JNZ(LabelRef("refill"))
		}
		r.skip(entry)
		storeLiterals(entry, out)
		lookUp(literals, literalBits, r.window, entry)
	}
	JMP(LabelRef("next"))

	Label("refill")
	r.refill()
	Label("match")
	TESTB(U8(isOther), entry.As8())
	JNZ(LabelRef("done"))
	rest, distanceEntry, used := GP64(), GP64(), GP64()
	SHRXQ(entry, r.window, rest)
	lookUp(literals.Offset(4<<literalBits), distanceBits, rest, distanceEntry)
	TESTB(U8(isOther), distanceEntry.As8())
	JNZ(LabelRef("done"))
	LEAL(Mem{Base: entry, Index: distanceEntry, Scale: 1}, used.As32())
	length := value(entry, r.window)
	distance := value(distanceEntry, rest)
	from := GP64()
	MOVQ(out, from)
	SUBQ(distance, from)
	CMPQ(from, first)
	JL(LabelRef("done"))
	r.skip(used)
	lookUp(literals, literalBits, r.window, entry)
	copyMatch(out, from, length, distance)

	Label("done")
	SUBQ(first, out)
	Store(out, Return("newWritten"))
	SUBQ(vector.Base("src"), r.next)
	SHLQ(U8(3), r.next)
	ANDL(U8(63), r.count.As32())
	SUBQ(r.count, r.next)
	Store(r.next, Return("newBit"))
	RET()
}

func startReader() bitReader {
	r, bit := bitReader{GP64(), GP64(), GP64()}, GP64()
	Load(Param("bit"), bit)
	MOVQ(bit, r.next)
	SHRQ(U8(3), r.next)
	ADDQ(vector.Base("src"), r.next)
	XORL(r.window.As32(), r.window.As32())
	XORL(r.count.As32(), r.count.As32())
	r.refill()
	ANDL(U8(7), bit.As32())
	r.skip(bit)
	return r
}

func storeLiterals(entry reg.GPVirtual, out reg.Register) {
	count := GP64()
	SHRL(U8(8), entry.As32())
	MOVBLZX(entry.As8(), count.As32())
	SHRL(U8(8), entry.As32())
	MOVW(entry.As16(), Mem{Base: out})
	ADDQ(count, out)
}

// copyMatch moves out past a match, and goes on to the next symbol.
func copyMatch(out reg.Register, from, length, distance reg.GPVirtual) {
	to, bytes := GP64(), XMM()
	MOVQ(out, to)
	ADDQ(length, out)
	CMPQ(distance, U8(copySize))
	JB(LabelRef("near"))
	Label("far")
	VMOVDQU(Mem{Base: from}, bytes)
	VMOVDQU(bytes, Mem{Base: to})
	ADDQ(U8(copySize), from)
	ADDQ(U8(copySize), to)
	CMPQ(to, out)
	JB(LabelRef("far"))
	JMP(LabelRef("next"))

	Label("near")
	table, step := GP64(), length
	LEAQ(periods(), table)
	SHLL(U8(5), distance.As32())
	VMOVDQU(Mem{Base: from}, bytes)
	VPSHUFB(vector.At(table, distance, 1), bytes, bytes)
	MOVQ(vector.At(table, distance, 1).Offset(copySize), step)
	Label("repeat")
	VMOVDQU(bytes, Mem{Base: to})
	ADDQ(step, to)
	CMPQ(to, out)
	JB(LabelRef("repeat"))
	JMP(LabelRef("next"))
}

// periods has 32 bytes for each short distance: the shuffle that repeats so
// many bytes, and the size of the whole repeats in a register.
func periods() Mem {
	table := GLOBL("periods", RODATA|NOPTR)
	for distance := 1; distance < copySize; distance++ {
		var shuffle [copySize]byte
		for i := range shuffle {
			shuffle[i] = byte(i % distance)
		}
		DATA(32*distance, String(shuffle[:]))
		DATA(32*distance+copySize, U64(copySize/distance*distance))
	}
	return table
}

// sums adds up whole registers of bytes: plainly, and each times its distance from the end.
func sums() {
	falling := make([]byte, avx2.Bytes)
	for i := range falling {
		falling[i] = byte(len(falling) - i)
	}
	weights := ConstData("weights", String(falling))
	avx2.Begin("sums", "p []byte) (sum, weighted uint32")
	next, left := vector.Base("p"), vector.Len("p")
	zero, sum, earlier, weighted, ones := avx2.Zero(), avx2.Zero(), avx2.Zero(), avx2.Zero(), avx2.Constant(0x10001)
	bytes, term := YMM(), YMM()
	Label("loop")
	VMOVDQU(Mem{Base: next}, bytes)
	VPADDD(sum, earlier, earlier)
	VPSADBW(zero, bytes, term)
	VPADDD(term, sum, sum)
	VPMADDUBSW(weights, bytes, term)
	VPMADDWD(ones, term, term)
	VPADDD(term, weighted, weighted)
	ADDQ(U8(avx2.Bytes), next)
	SUBQ(U8(avx2.Bytes), left)
	JNZ(LabelRef("loop"))
	VPSLLD(U8(5), earlier, earlier)
	VPADDD(earlier, weighted, weighted)
	Store(total(sum), Return("sum"))
	Store(total(weighted), Return("weighted"))
	VZEROUPPER()
	RET()
}

func total(lanes reg.VecVirtual) reg.Register {
	half, result := XMM(), GP32()
	VEXTRACTI128(U8(1), lanes, half)
	VPADDD(lanes.AsX(), half, half)
	VPHADDD(half, half, half)
	VPHADDD(half, half, half)
	VMOVD(half, result)
	return result
}
