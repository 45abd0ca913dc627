package main

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// neon is the machine for arm64. Avo does not know that architecture, and Go's
// assembler lacks most of its vector instructions, so this one allocates
// registers itself and spells those instructions as numbers.
type neon struct {
	setUp, body []neonLine
	constants   map[[16]byte]value
}

// A neonRegister is a vector, whose number is chosen when the code is printed.
type neonRegister struct {
	number int
	// kept marks a register that lives across iterations of the loop.
	kept, allocated bool
}

func (r *neonRegister) Asm() string    { return fmt.Sprintf("V%d", r.number) }
func (r *neonRegister) String() string { return r.Asm() }

type neonLine struct {
	registers []*neonRegister
	text      func() string
}

func newNeonLine(format string, args ...any) neonLine {
	l := neonLine{text: func() string { return fmt.Sprintf(format, args...) }}
	for _, arg := range args {
		if r, ok := arg.(*neonRegister); ok {
			l.registers = append(l.registers, r)
		}
	}
	return l
}

// emit adds lines that Go's assembler understands to the loop.
func (m *neon) emit(format string, args ...any) {
	m.body = append(m.body, newNeonLine(format, args...))
}

// encode adds an instruction with one or two sources to the loop.
func (m *neon) encode(o neonOpcode, suffix string, sources ...value) value {
	result := &neonRegister{}
	registers := []*neonRegister{result}
	for _, source := range sources {
		registers = append(registers, source.(*neonRegister))
	}
	m.body = append(m.body, neonLine{registers, func() string {
		bits, names := o.bits, []string{}
		for i, r := range registers {
			bits |= uint32(r.number) << []int{0, 5, 16}[i]
			names = append(names, r.Asm())
		}
		return fmt.Sprintf("WORD $%#08x // %s %s%s", bits, o.name, strings.Join(names, ", "), suffix)
	}})
	return result
}

func (m *neon) do(o operation, a, b value) value { return m.encode(o.neon, "", a, b) }

func (m *neon) shift(o operation, a value, bits int) value {
	field := 16 - bits
	if o.neon == left.neon {
		field = bits
	}
	return m.encode(neonOpcode{o.neon.name, o.neon.bits | uint32(field)<<16}, fmt.Sprintf(", #%d", bits), a)
}

func (m *neon) abs(a value) value { return m.encode(neonOpcode{"ABS.8H", 0x4e60b800}, "", a) }

// keep returns a register that holds these bytes when the loop begins.
func (m *neon) keep(data [16]byte) value {
	r, le := &neonRegister{kept: true}, binary.LittleEndian
	m.setUp = append(m.setUp, newNeonLine("VMOVQ $%#016x, $%#016x, %v", le.Uint64(data[:]), le.Uint64(data[8:]), r))
	return r
}

func (m *neon) constant(data [16]byte) value {
	if m.constants[data] == nil {
		m.constants[data] = m.keep(data)
	}
	return m.constants[data]
}

func (m *neon) splat(lane int) value {
	return m.constant([16]byte(slices.Repeat([]byte{byte(lane), byte(lane >> 8)}, 8)))
}

func (m *neon) lookup(table [16]byte, index value) value {
	return m.encode(neonOpcode{"TBL.16B", 0x4e000000}, "", m.constant(table), index)
}

func (m *neon) choose(mask, yes, no value) value {
	return m.do(xor, m.do(and, m.do(xor, yes, no), mask), no)
}

func (m *neon) addWhereGreater(sum, step, a, b value) value {
	return addWhereGreaterByMask(m, sum, step, a, b)
}

func (m *neon) quantise(gradient value) value {
	half := m.do(least, m.shift(right, m.do(add, m.abs(gradient), m.splat(1)), 1), m.splat(15))
	sign := m.shift(rightSigned, gradient, 15)
	return m.do(sub, m.do(xor, m.lookup(regionsByHalf(), half), sign), sign)
}

// String gives each vector a register from its first line to its last, and
// returns the code.
func (m *neon) String() string {
	lines := slices.Concat(m.setUp, m.body)
	last := map[*neonRegister]int{}
	for i, l := range lines {
		for _, r := range l.registers {
			last[r] = i
		}
	}
	var text strings.Builder
	var busy [32]bool
	for i, l := range lines {
		for _, r := range l.registers {
			if !r.allocated {
				r.number, r.allocated = slices.Index(busy[:], false), true
				busy[r.number] = true
			}
		}
		for _, r := range l.registers {
			busy[r.number] = r.kept || last[r] > i
		}
		for part := range strings.SplitSeq(l.text(), "; ") {
			if !strings.HasSuffix(part, ":") {
				text.WriteString("\t")
			}
			text.WriteString(part + "\n")
		}
	}
	return text.String()
}
