package main

import "fmt"

// A rowForm is a way in which a row holds its samples. Each 16-byte part of a
// vector carries 8 pairs of pixels: as 8 words of a line, or as one of the
// chunks into which the row's bytes for them fall.
type rowForm struct {
	instructionSet
	name        string
	lines, size int
}

var rowForms = []rowForm{
	{avx512, "MonoBytes", 2, 1}, {avx2, "MonoBytes", 2, 1}, {avx2, "MonoWords", 2, 2}, {avx2, "RGBBytes", 6, 1}, {avx2, "RGBWords", 6, 2},
}

const (
	partSize    = 16
	cacheLine   = 64
	marginBytes = 64
	bias        = 0x8000
	// zeroByte is the shuffle index that gives 0.
	zeroByte = 0x80
)

// step is the number of pairs in a vector.
func (f rowForm) step() int { return f.vectorSize() / 2 }

func (f rowForm) chunks() int { return f.lines * f.size / 2 }

// source returns the byte of the row that byte i of a line's part comes from, or −1.
func (f rowForm) source(line, i int) int {
	if i%2 >= f.size {
		return -1
	}
	return (i/2*f.lines+line%2*f.lines/2+line/2)*f.size + i%2
}

// destination is the inverse of source.
func (f rowForm) destination(line, at int) int {
	for i := range partSize {
		if f.source(line, i) == at {
			return i
		}
	}
	return -1
}

// shuffles returns those that make one vector from count others. Index gives
// the byte of vector n that goes to byte i, or a number outside the part.
func (f rowForm) shuffles(name string, count int, index func(n, i int) int) (orders []op) {
	for n := range count {
		var order op = constant(fmt.Sprintf("%s%s_%d", name, f.name, n), f.vectorSize(), func(i int) int {
			if at := index(n, i%partSize); at >= 0 && at < partSize {
				return at
			}
			return zeroByte
		})
		if f.lines == 2 { // there are registers for so few
			order = f.load(order)
		}
		orders = append(orders, order)
	}
	return orders
}

func (f rowForm) gather(from []vec, orders []op) vec {
	joined := f.do(asm.VPSHUFB, orders[0], from[0])
	for n := 1; n < len(from); n++ {
		joined = f.or(f.do(asm.VPSHUFB, orders[n], from[n]), joined)
	}
	return joined
}

// loop calls body for each vector of pairs. The last ones overlap those before, so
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
	asm.SUBQ(imm(f.step()), last)
	asm.XORL(first.As32(), first.As32())
	var lines []mem
	for line := range f.lines {
		lines = append(lines, element(mem{Base: strips, Disp: line * sliceSize}, first, 2).Offset(marginBytes))
	}
	loop, at := newLabel("pairs"), asm.GP64()
	place(loop)
	asm.IMUL3Q(imm(f.lines*f.size), first, at)
	for offset := 0; offset < f.step()*f.lines*f.size; offset += cacheLine {
		asm.PREFETCHT0(mem{Base: below, Index: at, Scale: 1, Disp: offset})
	}
	body(mem{Base: row, Index: at, Scale: 1}, lines, shift)
	asm.ADDQ(imm(f.step()), first)
	asm.CMPQ(first, last)
	asm.JLE(loop)
	asm.SUBQ(imm(f.step()), first)
	asm.CMPQ(first, last)
	asm.MOVQ(last, first)
	asm.JNE(loop)
}

func (f rowForm) split() {
	function("split"+f.name+f.String(), "func(lines [][]int16, row []byte, pairs, shift int) (used uint16)")
	used, flip, orders := f.zero(), f.load(words(bias)), make([][]op, f.lines)
	for line := range orders {
		orders[line] = f.shuffles(fmt.Sprint("split", line), f.chunks(), func(n, i int) int { return f.source(line, i) - n*partSize })
	}
	f.loop(func(row mem, lines []mem, shift vec) {
		chunks := make([]vec, f.chunks())
		for n := range chunks {
			chunks[n] = f.loadChunk(row, n)
			f.move(f.or(chunks[n], used), used)
		}
		for line, to := range lines {
			f.move(f.xor(flip, f.do(asm.VPSRLW, shift, f.gather(chunks, orders[line]))), to)
		}
	})
	f.returnUsed(used)
	leave()
}

func (f rowForm) loadChunk(row mem, n int) vec {
	if f.chunks() == 1 {
		return f.load(row)
	}
	v := f.vector()
	for part := range 2 {
		f.loadPart(row.Offset((part*f.chunks()+n)*partSize), part, v)
	}
	return v
}

func (f rowForm) returnUsed(used vec) {
	if f.wide() {
		upper := asm.YMM()
		asm.VEXTRACTI64X4(imm(1), used, upper)
		asm.VPOR(upper, used.AsY(), used.AsY())
	}
	x, r := asm.XMM(), asm.GP32()
	asm.VEXTRACTI128(imm(1), used.AsY(), x)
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
	function("merge"+f.name+f.String(), "func(lines [][]int16, row []byte, pairs, shift int)")
	flip, orders := f.load(words(bias)), make([][]op, f.chunks())
	for n := range orders {
		orders[n] = f.shuffles(fmt.Sprint("merge", n), f.lines, func(line, i int) int { return f.destination(line, n*partSize+i) })
	}
	f.loop(func(row mem, lines []mem, shift vec) {
		var samples []vec
		for _, from := range lines {
			samples = append(samples, f.do(asm.VPSLLW, shift, f.xor(from, flip)))
		}
		for n := range orders {
			f.storeChunk(f.gather(samples, orders[n]), row, n)
		}
	})
	leave()
}

func (f rowForm) storeChunk(v vec, row mem, n int) {
	if f.chunks() == 1 {
		f.move(v, row)
		return
	}
	asm.VMOVDQU(v.AsX(), row.Offset(n*partSize))
	asm.VEXTRACTI128(imm(1), v, row.Offset((f.chunks()+n)*partSize))
}
