package neon

import (
	"fmt"
	"strings"
)

// Go's assembler lacks most vector instructions, so all that compute are encoded
// here. The comment beside each is what ARM's assemblers would make the same word of.

// A shape is how ARM writes an operand, with %d for its number.
type shape string

func whole(l Lane) shape { return shape(fmt.Sprintf("V%%d.%d%v", 128/l.bits(), l)) }

// halfOf returns the shape of the narrower operand of an instruction that changes the
// size of lanes, and the ending and the bit that choose its low or high half.
func halfOf(l Lane, half int) (s shape, ending string, bit uint32) {
	return shape(fmt.Sprintf("V%%d.%d%v", 64<<half/l.bits(), l)), [...]string{"", "2"}[half], uint32(half) << 30
}

// encode adds an instruction with up to three registers, the result first.
// Shapes beyond those stand as they are.
func encode(name string, code uint32, vectors []V, shapes ...shape) V {
	registers := list(vectors).registers()
	add(line{registers: registers, text: func() string {
		word, names := code, []string{}
		for i, s := range shapes {
			if i < len(registers) {
				word |= uint32(registers[i].number) << [...]int{0, 5, 16}[i]
				s = shape(fmt.Sprintf(string(s), registers[i].number))
			}
			names = append(names, string(s))
		}
		return fmt.Sprintf("\tWORD $%#08x // %s %s", word, name, strings.Join(names, ", "))
	}})
	return vectors[0]
}

func immediate(n int) shape { return shape(fmt.Sprint("#", n)) }

// integer makes an instruction whose result has the lanes of its first operand.
func integer(name string, code uint32) func(n, m V) V {
	return func(n, m V) V {
		s := whole(n.lane)
		return encode(name, code|uint32(n.lane)<<22, []V{newV(n.lane), n, m}, s, s, s)
	}
}

// fixed makes an instruction that has one size of lane.
func fixed(name string, code uint32, lane Lane) func(n, m V) V {
	return func(n, m V) V {
		s := whole(lane)
		return encode(name, code, []V{newV(n.lane), n, m}, s, s, s)
	}
}

func unary(name string, code uint32) func(n V) V {
	return func(n V) V {
		return encode(name, code|uint32(n.lane)<<22, []V{newV(n.lane), n}, whole(n.lane), whole(n.lane))
	}
}

func conversion(name string, code uint32) func(n V) V {
	return func(n V) V { return encode(name, code, []V{newV(S), n}, whole(S), whole(S)) }
}

func shift(name string, code uint32, left bool) func(n V, by int) V {
	return func(n V, by int) V {
		field := 2*n.lane.bits() - by
		if left {
			field = n.lane.bits() + by
		}
		return encode(name, code|uint32(field)<<16, []V{newV(n.lane), n}, whole(n.lane), whole(n.lane), immediate(by))
	}
}

// The instructions that keep the size of lanes.
var (
	ADD    = integer("ADD", 0x4e208400)
	SUB    = integer("SUB", 0x6e208400)
	MUL    = integer("MUL", 0x4e209c00)
	SQSUB  = integer("SQSUB", 0x4e202c00)
	UQSUB  = integer("UQSUB", 0x6e202c00)
	URHADD = integer("URHADD", 0x6e201400)
	SMIN   = integer("SMIN", 0x4e206c00)
	UMAX   = integer("UMAX", 0x6e206400)
	UMIN   = integer("UMIN", 0x6e206c00)
	CMEQ   = integer("CMEQ", 0x6e208c00)
	CMHI   = integer("CMHI", 0x6e203400)
	CMHS   = integer("CMHS", 0x6e203c00)
	CMTST  = integer("CMTST", 0x4e208c00)
	USHL   = integer("USHL", 0x6e204400)
	TRN1   = integer("TRN1", 0x4e002800)
	UZP1   = integer("UZP1", 0x4e001800)
	UZP2   = integer("UZP2", 0x4e005800)
	ZIP1   = integer("ZIP1", 0x4e003800)
	ZIP2   = integer("ZIP2", 0x4e007800)

	ABS = unary("ABS", 0x4e20b800)
	NEG = unary("NEG", 0x6e20b800)
	CLZ = unary("CLZ", 0x6e204800)

	AND = fixed("AND", 0x4e201c00, B)
	BIC = fixed("BIC", 0x4e601c00, B)
	EOR = fixed("EOR", 0x6e201c00, B)
	ORR = fixed("ORR", 0x4ea01c00, B)

	FADD   = fixed("FADD", 0x4e20d400, S)
	FADDP  = fixed("FADDP", 0x6e20d400, S)
	FMUL   = fixed("FMUL", 0x6e20dc00, S)
	FDIV   = fixed("FDIV", 0x6e20fc00, S)
	FMINNM = fixed("FMINNM", 0x4ea0c400, S)
	FCMGE  = fixed("FCMGE", 0x6e20e400, S)
	UCVTF  = conversion("UCVTF", 0x6e21d800)
	FCVTZU = conversion("FCVTZU", 0x6ea1b800)

	SHL   = shift("SHL", 0x4f005400, true)
	USHR  = shift("USHR", 0x6f000400, false)
	SRSHR = shift("SRSHR", 0x4f002400, false)
	SSHR  = shift("SSHR", 0x4f000400, false)
)

// Copy returns the same lanes in another register.
func Copy(v V) V { return ORR(v, v) }

// ADDV adds all lanes up in the first.
func ADDV(n V) V {
	return encode("ADDV", 0x4e31b800|uint32(n.lane)<<22, []V{newV(n.lane), n}, shape(n.lane.String()+"%d"), whole(n.lane))
}

// BSL takes the bits of yes where mask has ones, and else those of no. It overwrites mask.
func BSL(mask, yes, no V) V {
	return encode("BSL", 0x6e601c00, []V{mask.As(yes.lane), yes, no}, whole(B), whole(B), whole(B))
}

// TBL returns the bytes of a table of up to four vectors at the indices, or 0 beyond its end.
func TBL(indices V, table ...V) V {
	result := newV(indices.lane)
	Scalar("VTBL %v, %v, %v", indices.As(B), bytesOf(table), result.As(B))
	return result
}

// TBX is TBL that keeps the bytes of result in place of 0. It overwrites result.
func TBX(result, indices V, table ...V) V {
	Scalar("VTBX %v, %v, %v", indices.As(B), bytesOf(table), result.As(B))
	return result
}

func bytesOf(vectors []V) (l list) {
	for _, v := range listOf(vectors...) {
		l = append(l, v.As(B))
	}
	return l
}

// A Pair is two vectors whose lanes would fill one if they were half their size.
type Pair [2]V

// Each returns the results of a step for the low and the high half.
func Each(step func(half int) V) Pair { return Pair{step(0), step(1)} }

// UXTL widens the lanes.
func UXTL(n V) Pair {
	return Each(func(half int) V {
		s, ending, bit := halfOf(n.lane, half)
		return encode("UXTL"+ending, 0x2f00a400|bit|uint32(n.lane.bits())<<16, []V{newV(n.lane + 1), n}, whole(n.lane+1), s)
	})
}

func narrow(name string, code uint32, n Pair, more ...shape) V {
	result := newV(n[0].lane - 1)
	for half, v := range n {
		s, ending, bit := halfOf(result.lane, half)
		encode(name+ending, code|bit, []V{result, v}, append([]shape{s, whole(v.lane)}, more...)...)
	}
	return result
}

func narrowing(name string, code uint32) func(n Pair) V {
	return func(n Pair) V { return narrow(name, code|uint32(n[0].lane-1)<<22, n) }
}

func narrowingShift(name string, code uint32) func(n Pair, by int) V {
	return func(n Pair, by int) V { return narrow(name, code|uint32(n[0].lane.bits()-by)<<16, n, immediate(by)) }
}

// The instructions that narrow a pair into one vector.
var (
	UQXTN    = narrowing("UQXTN", 0x2e214800)
	SQRSHRN  = narrowingShift("SQRSHRN", 0x0f009c00)
	SQRSHRUN = narrowingShift("SQRSHRUN", 0x2f008c00)
)

// byElement makes an instruction that multiplies 16-bit lanes by lane i of m, into 32-bit sums.
func byElement(name string, code uint32) func(sums Pair, n, m V, i int) {
	return func(sums Pair, n, m V, i int) {
		m.register.low = true
		for half, sum := range sums {
			s, ending, bit := halfOf(H, half)
			encode(name+ending, code|bit|uint32(i>>2<<11|i&3<<20), []V{sum, n, m}, whole(S), s, shape(fmt.Sprintf("V%%d.H[%d]", i)))
		}
	}
}

// The instructions that set, add to or subtract from sums.
var (
	SMULL = byElement("SMULL", 0x0f40a000)
	SMLAL = byElement("SMLAL", 0x0f402000)
	UMULL = byElement("UMULL", 0x2f40a000)
	UMLAL = byElement("UMLAL", 0x2f402000)
	UMLSL = byElement("UMLSL", 0x2f406000)
)

// AddProducts adds the products of all signed 16-bit lanes, two to each lane of sums.
func AddProducts(sums, n, m V) {
	for half := range 2 {
		s, ending, bit := halfOf(H, half)
		encode("SMLAL"+ending, 0x0e608000|bit, []V{sums, n, m}, whole(S), s, s)
	}
}

// NewSums returns registers for a multiplication to set.
func NewSums() Pair { return Pair{newV(S), newV(S)} }
