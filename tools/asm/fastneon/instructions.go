package main

import (
	"bytes"
	"fmt"
)

var out bytes.Buffer

func emit(format string, operands ...any) { fmt.Fprintf(&out, "\t"+format+"\n", operands...) }

func comment(text string) { fmt.Fprintf(&out, "\n\t// %s\n", text) }

func label(name string) { fmt.Fprintf(&out, "\n%s:\n", name) }

func function(name string, argumentBytes int) {
	fmt.Fprintf(&out, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, argumentBytes)
}

// A gp is a general register.
type gp int

func (r gp) String() string { return fmt.Sprintf("R%d", int(r)) }

// A vec is a vector register, seen as bytes, words or doublewords.
type vec struct {
	number uint32
	size   uint32 // of a lane, as the instructions encode it
}

func b(number int) vec { return vec{uint32(number), 0} }
func h(number int) vec { return vec{uint32(number), 1} }

func (v vec) String() string {
	return fmt.Sprintf("V%d.%s", v.number, [...]string{"B16", "H8", "S4"}[v.size])
}

func (v vec) bytes() vec { return vec{v.number, 0} }

// A pair is two registers in a row, which hold 16 words.
type pair [2]vec

func pairAt(number int) pair { return pair{h(number), h(number + 1)} }

func (p pair) String() string { return fmt.Sprintf("[%v, %v]", p[0], p[1]) }

// Operands come in the order of Go's assembler, the result last.

func op(name string, m, n, d vec) { emit("%s %v, %v, %v", name, m, n, d) }

func logic(name string, m, n, d vec) { op(name, m.bytes(), n.bytes(), d.bytes()) }

func shift(name string, by int, n, d vec) { emit("%s $%d, %v, %v", name, by, n, d) }

func splat(value int, d vec) {
	emit("MOVD $%d, %v", value, scratch)
	emit("VDUP %v, %v", scratch, d)
}

func lookUp(index, table, d vec) { emit("VTBL %v, [%v], %v", index, table, d) }

func widen(n vec, d pair) {
	emit("VUXTL V%d.B8, %v", n.number, d[0])
	emit("VUXTL2 %v, %v", n, d[1])
}

// Go's assembler lacks the instructions below, so they are encoded here.

func word(code uint32, n, d vec, name, first string) {
	emit("WORD $%#08x // %s %s%v, %v", code|n.number<<5|d.number, name, first, n, d)
}

func threeSame(name string, code uint32) func(m, n, d vec) {
	return func(m, n, d vec) { word(code|d.size<<22|m.number<<16, n, d, name, m.String()+", ") }
}

var (
	mean      = threeSame("URHADD", 0x6e201400)
	higher    = threeSame("CMHI", 0x6e203400) // n > m
	shiftBy   = threeSame("USHL", 0x6e204400) // n left by m, or right if m is negative
	signedMin = threeSame("SMIN", 0x4e206c00)
)

func andNot(m, n, d vec) { word(0x4e601c00|m.number<<16, n, d, "BIC", m.String()+", ") }

// spreadSign makes each word all ones if it is negative, and else 0.
func spreadSign(n, d vec) { word(0x4f110400, n, d, "SSHR", "$15, ") }

// The instructions that change the size of lanes work on the low or the high
// half of the narrower vector.
func halfOf(name string, half int) (string, uint32) {
	return name + [...]string{"", "2"}[half], uint32(half) << 30
}

func narrow(n pair, d vec) {
	for half, v := range n {
		name, q := halfOf("UQXTN", half)
		word(0x2e214800|q, v, d, name, "")
	}
}

// roundAndNarrow saturates to signed words.
func roundAndNarrow(by int, n [2]vec, d vec) {
	for half, v := range n {
		name, q := halfOf("SQRSHRN", half)
		word(0x0f009c00|q|uint32(32-by)<<16, v, d, name, fmt.Sprintf("$%d, ", by))
	}
}

// multiplyAdd adds the words of n, times one lane of m, to d. Lane 0 starts the sums.
func multiplyAdd(m vec, lane uint32, n vec, d [2]vec) {
	operation, code := "SMLAL", uint32(0x0f402000)
	if lane == 0 {
		operation, code = "SMULL", 0x0f40a000
	}
	for half, v := range d {
		name, q := halfOf(operation, half)
		word(code|q|lane>>2<<11|lane&3<<20|m.number<<16, n, v, name, fmt.Sprintf("V%d.H[%d], ", m.number, lane))
	}
}
