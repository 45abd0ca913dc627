package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These repeat the codec's constants.
const (
	tallyCount           = 4096
	tallies, shares      = tallyCount * perTally, tallies + 8*tallyCount
	countBits, fieldBits = 6, 2 * countBits
	periodsEnded         = 0x800_800_800_800_800
	shareBits, ageBits   = 22, 8
	period, lastAge      = 32, 15
)

const lessonsPerTurn = 4

// A learner holds a tally and its index while it counts.
type learner struct {
	all, ended   reg.Register
	tally, index reg.GPVirtual
}

func (l learner) place() Mem { return vector.At(l.all, l.index, 8).Offset(tallies) }

func learn() {
	avx2.Begin("learn", "all *int, lessons []uint32, increments, routes *int")
	l := learner{Load(Param("all"), GP64()), GP64(), GP64(), GP64()}
	next, left, increments := vector.Base("lessons"), vector.Len("lessons"), Load(Param("increments"), GP64())
	MOVQ(U64(periodsEnded), l.ended)
	label := func(name string, n int) string { return name + strconv.Itoa(n) }
	count := func(n int, lesson Mem) {
		outcomes := GP64()
		MOVL(lesson, outcomes.As32())
		MOVWLZX(outcomes.As16(), l.index.As32())
		SHRL(U8(16), outcomes.As32())
		MOVQ(l.place(), l.tally)
		ADDQ(vector.At(increments, outcomes, 8), l.tally)
		TESTQ(l.ended, l.tally)
		JNZ(LabelRef(label("ended", n)))
		Label(label("counted", n))
		MOVQ(l.tally, l.place())
	}
	JMP(LabelRef("nextTurn"))
	Label("turn")
	for n := range lessonsPerTurn {
		count(n, Mem{Base: next, Disp: 4 * n})
	}
	ADDQ(U8(4*lessonsPerTurn), next)
	Label("nextTurn")
	SUBQ(U8(lessonsPerTurn), left)
	JGE(LabelRef("turn"))
	ADDQ(U8(lessonsPerTurn), left)
	JZ(LabelRef("done"))
	Label("last")
	count(lessonsPerTurn, Mem{Base: next})
	ADDQ(U8(4), next)
	DECQ(left)
	JNZ(LabelRef("last"))
	Label("done")
	RET()

	for n := range lessonsPerTurn + 1 {
		Label(label("ended", n))
		l.endPeriod()
		TESTQ(l.ended, l.tally)
		JZ(LabelRef(label("counted", n)))
		JMP(LabelRef(label("ended", n)))
	}
}

// endPeriod moves the first probability of a tally whose period has ended.
func (l learner) endPeriod() {
	field, ones, age := GP64(), GP64(), GP64()
	MOVQ(l.tally, field)
	ANDQ(l.ended, field)
	TZCNTQ(field, field)
	SUBL(U8(fieldBits-1), field.As32())
	SHRXQ(field, l.tally, ones)
	ANDL(U32(1<<fieldBits-1), ones.As32())
	SHLXQ(field, ones, age)
	XORQ(age, l.tally)
	ANDL(U8(1<<countBits-1), ones.As32())

	// This divides by fieldBits.
	i := field
	IMUL3L(U8(256/fieldBits+1), field.As32(), i.As32())
	SHRL(U8(8), i.As32())
	LEAQ(vector.At(l.index, l.index, perTally-1), age)
	ADDQ(age, i)
	share := vector.At(l.all, i, 4).Offset(shares)
	MOVL(share, reg.EAX)
	MOVBLZX(reg.AL, age.As32())
	SHRL(U8(ageBits), reg.EAX)
	IMULL(age.As32(), reg.EAX)
	IMUL3L(U32((1<<shareBits-1)/period), ones.As32(), ones.As32())
	ADDL(ones.As32(), reg.EAX)
	LEAL(Mem{Base: age, Disp: 1}, ones.As32())
	XORL(reg.EDX, reg.EDX)
	DIVL(ones.As32())
	CMPL(age.As32(), U8(lastAge))
	ADCL(U8(0), age.As32())
	SHLL(U8(ageBits), reg.EAX)
	ORL(reg.EAX, age.As32())
	MOVL(age.As32(), share)
	SHRL(U8(ageBits+shareBits-10), age.As32())
	MOVB(loadByte(vector.At(Load(Param("routes"), GP64()), age, 1)).As8(), vector.At(l.all, i, 1))
}
