package main

import "fmt"

// A rowForm is a way in which a row of one channel holds its samples.
type rowForm struct {
	name string
	size int
}

const (
	row gp = iota + 2
	even
	odd
	last // the first pair of the last step
	at
)

const (
	stepPairs   = 8
	marginBytes = 64
	sliceSize   = 24
)

var (
	lines             = pairAt(0)
	amount, flip, all = h(2), h(3), h(4)
)

// loop calls body for each step, with the address of its pairs in scratch. The
// last step overlaps the one before, so that nothing beyond the row is touched.
func (f rowForm) loop(sign string, body func()) {
	emit("MOVD lines_base+0(FP), %v", scratch)
	emit("MOVD (%v), %v", scratch, even)
	emit("MOVD %d(%v), %v", sliceSize, scratch, odd)
	emit("MOVD row_base+24(FP), %v", row)
	emit("MOVD pairs+48(FP), %v", last)
	emit("SUB $%d, %v", stepPairs, last)
	emit("MOVD shift+56(FP), %v", scratch)
	emit("%s %v, ZR, %v", sign, scratch, scratch)
	emit("VDUP %v, %v", scratch, amount)
	splat(0x8000, flip)
	emit("MOVD $-%d, %v", stepPairs, at)
	label("step")
	emit("ADD $%d, %v", stepPairs, at)
	emit("CMP %v, %v", last, at)
	emit("CSEL LT, %v, %v, %v", at, last, at)
	body()
	emit("BLT step")
}

func (f rowForm) inRow() string {
	emit("ADD %v<<%d, %v, %v", at, f.size, row, scratch)
	return fmt.Sprintf("(%v)", scratch)
}

func inLine(line int) string {
	emit("ADD %v<<1, %v, %v", at, even+gp(line), scratch)
	return fmt.Sprintf("%d(%v)", marginBytes, scratch)
}

func (f rowForm) split() {
	function("split"+f.name+"NEON", 66)
	emit("VMOVI $0, %v", all.bytes())
	f.loop("SUB", func() {
		if f.size == 2 {
			emit("VLD2 %s, %v", f.inRow(), lines)
		} else {
			emit("VLD1 %s, [%v]", f.inRow(), lines[0])
			shift("VUSHR", 8, lines[0], lines[1])
			shift("VSHL", 8, lines[0], lines[0])
			shift("VUSHR", 8, lines[0], lines[0])
		}
		for line, v := range lines {
			logic("VORR", v, all, all)
			shiftBy(amount, v, v)
			logic("VEOR", flip, v, v)
			emit("FMOVQ F%d, %s", v.number, inLine(line))
		}
	})
	emit("VMOV V%d.D[0], %v", all.number, scratch)
	emit("VMOV V%d.D[1], %v", all.number, at)
	emit("ORR %v, %v", at, scratch)
	emit("ORR %v>>32, %v", scratch, scratch)
	emit("ORR %v>>16, %v", scratch, scratch)
	emit("MOVH %v, used+64(FP)", scratch)
	emit("RET")
}

func (f rowForm) merge() {
	function("merge"+f.name+"NEON", 64)
	f.loop("ADD", func() {
		for line, v := range lines {
			emit("FMOVQ %s, F%d", inLine(line), v.number)
			logic("VEOR", flip, v, v)
			shiftBy(amount, v, v)
		}
		if f.size == 2 {
			emit("VST2 %v, %s", lines, f.inRow())
		} else {
			shift("VSLI", 8, lines[1], lines[0])
			emit("VST1 [%v], %s", lines[0], f.inRow())
		}
	})
	emit("RET")
}
