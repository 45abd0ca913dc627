package main

import (
	"fmt"
	"slices"
)

// A rowForm is a way in which a row holds its samples. Each 16-byte part of a
// vector carries 8 pairs of pixels: as 8 words of a line, or as one of the
// chunks into which the row's bytes for them fall.
type rowForm struct {
	name        string
	lines, size int
}

var rowForms = []rowForm{{"MonoBytes", 2, 1}, {"MonoWords", 2, 2}, {"RGBBytes", 6, 1}, {"RGBWords", 6, 2}}

const (
	partSize    = 16
	vectorPairs = 16
	cacheLine   = 64
	marginBytes = 64
	bias        = 0x8000
	// zeroByte is the shuffle index that gives 0.
	zeroByte = 0x80
)

func (f rowForm) chunks() int { return f.lines * f.size / 2 }

// source returns the byte of the row that byte i of a line's part comes from, or −1.
func (f rowForm) source(line, i int) int {
	if i%2 >= f.size {
		return -1
	}
	return (i/2*f.lines+line%2*f.lines/2+line/2)*f.size + i%2
}

// gather joins the bytes that shuffles take from several vectors. Index gives
// the byte of vector n that goes to byte i, or a number outside the part.
func gather(name string, from []vec, index func(n, i int) int) (joined vec) {
	for n, v := range from {
		order := constant(fmt.Sprintf("%s_%d", name, n), int(avx2), func(i int) int {
			if at := index(n, i%partSize); at >= 0 && at < partSize {
				return at
			}
			return zeroByte
		})
		if v = avx2.do(asm.VPSHUFB, order, v); n > 0 {
			v = avx2.or(v, joined)
		}
		joined = v
	}
	return joined
}

// loop calls body for each 16 pairs. The last ones overlap those before, so
// that nothing beyond the row is touched. The row below is fetched into the
// cache meanwhile.
func (f rowForm) loop(body func(row mem, lines []mem, shift vec)) {
	strips, row, last, first, shift := asm.GP64(), asm.GP64(), param("pairs"), asm.GP64(), asm.XMM()
	asm.Load(asm.Param("lines").Base(), strips)
	asm.Load(asm.Param("row").Base(), row)
	below := asm.GP64()
	asm.Load(asm.Param("row").Len(), below)
	asm.ADDQ(row, below)
	asm.VMOVQ(param("shift"), shift)
	asm.SUBQ(imm(vectorPairs), last)
	asm.XORL(first.As32(), first.As32())
	var lines []mem
	for line := range f.lines {
		lines = append(lines, element(mem{Base: strips, Disp: line * sliceSize}, first, 2).Offset(marginBytes))
	}
	loop, at := newLabel("pairs"), asm.GP64()
	place(loop)
	asm.IMUL3Q(imm(f.lines*f.size), first, at)
	for offset := 0; offset < vectorPairs*f.lines*f.size; offset += cacheLine {
		asm.PREFETCHT0(mem{Base: below, Index: at, Scale: 1, Disp: offset})
	}
	body(mem{Base: row, Index: at, Scale: 1}, lines, shift)
	asm.ADDQ(imm(vectorPairs), first)
	asm.CMPQ(first, last)
	asm.JLE(loop)
	asm.SUBQ(imm(vectorPairs), first)
	asm.CMPQ(first, last)
	asm.MOVQ(last, first)
	asm.JNE(loop)
}

func (f rowForm) split() {
	function("split"+f.name+"AVX2", "func(lines [][]int16, row []byte, pairs, shift int) (used uint16)")
	used := avx2.zero()
	f.loop(func(row mem, lines []mem, shift vec) {
		chunks := make([]vec, f.chunks())
		for n := range chunks {
			chunks[n] = f.loadChunk(row, n)
			asm.VPOR(chunks[n], used, used)
		}
		for line, to := range lines {
			v := gather(fmt.Sprintf("split%s%d", f.name, line), chunks, func(n, i int) int { return f.source(line, i) - n*partSize })
			avx2.move(avx2.xor(words(bias), avx2.do(asm.VPSRLW, shift, v)), to)
		}
	})
	f.returnUsed(used)
	leave()
}

func (f rowForm) loadChunk(row mem, n int) vec {
	if f.chunks() == 1 {
		return avx2.load(row)
	}
	v := avx2.vector()
	for part := range 2 {
		loadPart(row.Offset((part*f.chunks()+n)*partSize), part, v)
	}
	return v
}

func (f rowForm) returnUsed(used vec) {
	x, r := asm.XMM(), asm.GP32()
	asm.VEXTRACTI128(imm(1), used, x)
	asm.VPOR(used.AsX(), x, x)
	for width := partSize / 2; width >= f.size; width /= 2 {
		upper := asm.XMM()
		asm.VPSRLDQ(imm(width), x, upper)
		asm.VPOR(upper, x, x)
	}
	asm.VMOVD(x, r)
	asm.ANDL(imm32(1<<(8*f.size)-1), r)
	asm.Store(r.As16(), asm.Return("used"))
}

func (f rowForm) merge() {
	function("merge"+f.name+"AVX2", "func(lines [][]int16, row []byte, pairs, shift int)")
	f.loop(func(row mem, lines []mem, shift vec) {
		var samples []vec
		sources := make([][partSize]int, f.lines)
		for line, from := range lines {
			samples = append(samples, avx2.do(asm.VPSLLW, shift, avx2.xor(words(bias), avx2.load(from))))
			for i := range partSize {
				sources[line][i] = f.source(line, i)
			}
		}
		for n := range f.chunks() {
			chunk := gather(fmt.Sprintf("merge%s%d", f.name, n), samples, func(line, i int) int { return slices.Index(sources[line][:], n*partSize+i) })
			f.storeChunk(chunk, row, n)
		}
	})
	leave()
}

func (f rowForm) storeChunk(v vec, row mem, n int) {
	if f.chunks() == 1 {
		avx2.move(v, row)
		return
	}
	asm.VMOVDQU(v.AsX(), row.Offset(n*partSize))
	asm.VEXTRACTI128(imm(1), v, row.Offset((f.chunks()+n)*partSize))
}
