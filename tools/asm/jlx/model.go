package main

// The numbered steps are those of docs/codecs/jlx.md.
const (
	// contextSlots counts the contexts of a strip. The first is a spare one
	// for idle lanes, which have no pixel and must teach the others nothing.
	contextSlots = 366
	maxA         = 2000
	countN       = 56
	minC, maxC   = -32, 31
	lx2MaxK      = 7
)

// A code is the shape of a format's escape.
type code struct{ escapeZeros, escapeBits int }

var (
	jlxCode = code{escapeZeros: 7, escapeBits: 16}
	lx2Code = code{escapeZeros: 15, escapeBits: 24}
)

// lx2Change is the change of k by the number of zeros, for LX2's step 3.
var lx2Change = [16]int{-1, 0, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3}

// region quantises the magnitude of a gradient.
func region(magnitude int) (q int) {
	for _, threshold := range []int{1, 3, 7, 21} {
		if magnitude >= threshold {
			q++
		}
	}
	return q
}

// regionsByHalf is region by half the magnitude, rounded up. That decides,
// because every threshold is odd.
func regionsByHalf() (table [16]byte) {
	for half := range table {
		table[half] = byte(region(2 * half))
	}
	return table
}

// A place is the surroundings of a vector of pixels.
type place struct {
	a, b, c, d value
	// active is all ones in the lanes that have a pixel here, and activeRight
	// in those that have one in the next column.
	active, activeRight value
}

// A state is one context in each lane. The high byte of bc is B, the low one C.
type state struct{ a, bc value }

// A guess is a prediction P as a signed byte, inverted if the context's sign is
// negative. In that form a saturating addition both applies C and clamps, and e
// needs no sign. An exclusive or with flip converts a pixel either way.
type guess struct{ p, flip value }

// context is step 1, and the half of step 2 that needs no state.
func context(m machine, at place) (index value, g guess) {
	q := m.do(add, regionsAbove(m, at), m.quantise(m.do(sub, at.c, at.a)))
	return slot(m, at, m.abs(q)), guessFor(m, at, q)
}

// regionsAbove is 81·Q1 + 9·Q2.
func regionsAbove(m machine, at place) value {
	q1 := m.quantise(m.do(and, m.do(sub, at.d, at.b), at.activeRight))
	q2 := m.quantise(m.do(sub, at.b, at.c))
	return m.do(add, m.do(mul, q1, m.splat(81)), m.do(mul, q2, m.splat(9)))
}

// slot is where a context lies in its strip's table.
func slot(m machine, at place, context value) value {
	return m.do(and, m.do(add, context, m.splat(1)), at.active)
}

func guessFor(m machine, at place, q value) guess {
	flip := m.do(xor, m.shift(rightSigned, q, 15), m.splat(0x80))
	return guess{p: m.do(xor, orMargin(m, at, median(m, at)), flip), flip: flip}
}

// median is a + b − c clamped between a and b.
func median(m machine, at place) value {
	low, high := m.do(least, at.a, at.b), m.do(most, at.a, at.b)
	return m.do(sub, m.do(add, at.a, at.b), m.do(least, m.do(most, low, at.c), high))
}

// orMargin makes idle lanes predict d. With their error of zero, that fills the
// margin left of a strip with the a of this row and the c of the next.
func orMargin(m machine, at place, p value) value { return m.choose(at.active, p, at.d) }

// correct is the rest of step 2, in the low byte.
func correct(m machine, g guess, s state) value { return m.do(addBytesSaturating, g.p, s.bc) }

// reconstruct undoes step 3.
func reconstruct(m machine, g guess, s state, e value) value {
	return m.do(and, m.do(xor, m.do(add, correct(m, g, s), e), g.flip), m.splat(0xff))
}

// residual is the e of step 3.
func residual(m machine, g guess, s state, pixel value) value {
	e := m.do(sub, m.do(xor, pixel, g.flip), correct(m, g, s))
	return m.shift(rightSigned, m.shift(left, e, 8), 8)
}

func fold(m machine, e value) value {
	return m.do(xor, m.do(add, e, e), m.shift(rightSigned, e, 15))
}

func unfold(m machine, folded value) value {
	return m.do(xor, m.shift(right, folded, 1), m.shift(rightSigned, m.shift(left, folded, 15), 15))
}

// riceK is the k of step 4: the number of bits in (A − 1) / 32.
func riceK(m machine, s state) value {
	below := m.do(sub, s.a, m.splat(1))
	return m.do(most,
		m.lookup([16]byte{0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4}, m.shift(right, below, 5)),
		m.lookup([16]byte{0, 5, 6, 6}, m.shift(right, below, 9)))
}

// update is step 5. Where B + e saturates, the clamp gives the same B anyway.
func update(m machine, s state, e, folded value) state {
	a := m.do(add, m.do(sub, s.a, m.shift(right, s.a, 4)), folded)
	sum := m.do(addBytesSaturating, m.shift(left, e, 8), s.bc)
	bc := m.addWhereGreater(sum, m.splat(bytePair(-countN, 1)), sum, m.splat(bytePair(0, 0xff)))
	bc = m.addWhereGreater(bc, m.splat(bytePair(countN, -1)), m.splat(bytePair(1-countN, 0)), sum)
	bc = m.do(mostBytes, bc, m.splat(bytePair(1-countN, minC)))
	return state{a: m.do(leastOf16, a, m.splat(maxA)), bc: m.do(leastBytes, bc, m.splat(bytePair(0, maxC)))}
}

// lx2Reconstruct undoes LX2's step 1. Damage gives a pixel outside 0 to 255.
func lx2Reconstruct(m machine, at place, folded value) value {
	p := m.do(add, m.do(sub, at.b, at.c), at.a)
	p = m.do(least, m.do(most, p, m.splat(0)), m.splat(0xff))
	return m.do(sub, orMargin(m, at, p), unfold(m, folded))
}

// lx2Adapt is LX2's step 3.
func lx2Adapt(m machine, k, zeros value) value {
	var changePlusOne [16]byte
	for z, change := range lx2Change {
		changePlusOne[z] = byte(change + 1)
	}
	k = m.do(add, m.do(sub, k, m.splat(1)), m.lookup(changePlusOne, zeros))
	return m.do(least, m.do(most, k, m.splat(0)), m.splat(lx2MaxK))
}
