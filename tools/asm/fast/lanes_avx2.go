package main

// lanesAVX2 are the codec's stagedLanes, and the words that refill them. They shift by
// multiplying, since AVX2 cannot shift each word by its own amount.
type lanesAVX2 struct {
	instructionSet
	home, shuffles gp
	words          stream
	powers         [2]value
}

// A front is the next 15 bits of a pair's lanes, and the first 8 of them as packed
// bytes with their top bits flipped.
type front struct {
	bits pair
	tops vec
}

func openLanesAVX2() lanesAVX2 {
	state := param("u")
	l := lanesAVX2{instructionSet: avx2, home: fetch(staging("lanes")), shuffles: address(global("dealShuffles"))}
	l.words = l.openStream(field(state, "unpacker_words"), field(state, "unpacker_wordAt"), 1)
	for h := range l.powers {
		l.powers[h] = inRegister(l.table(powersOfTwo().Offset(h * classCount))())
	}
	return l
}

func (l lanesAVX2) lastWords(n int) (older, newer [2]mem) {
	return l.halves(field(l.home, "stagedLanes_older"), n*pairLanes), l.halves(field(l.home, "stagedLanes_newer"), n*pairLanes)
}

func (l lanesAVX2) used(n int) mem { return field(l.home, "stagedLanes_used").Offset(n * pairLanes) }

// power returns 2 to the low four bits of packed bytes.
func (l lanesAVX2) power(exponents vec) pair {
	return l.join(l.lookUp(l.powers[0], exponents), l.lookUp(l.powers[1], exponents))
}

// peek finds the front of pair n from its last words.
func (l lanesAVX2) peek(older, newer pair, n int, f front) {
	up := l.power(l.load(l.used(n)))
	for h, to := range f.bits {
		// 2^16 does not fit a word, so the last bit of the shift comes afterwards.
		half := l.or(l.do(asm.VPMULLW, older[h], up[h]), l.do(asm.VPMULHUW, newer[h], up[h]))
		asm.VPADDW(half, half, to)
	}
	tops := l.narrow(both(func(h int) vec { return l.do(asm.VPSRAW, imm(8), f.bits[h]) }))
	asm.VPXOR(bytes(0x80), tops, f.tops)
}

// use takes bits, which have the codec's wordCarry added, from the lanes of pair n. It
// sets low to those that then need a word.
func (l lanesAVX2) use(n int, bits vec, low gp) {
	used := l.do(asm.VPADDB, l.used(n), bits)
	asm.VPMOVMSKB(used, low.As32())
	l.move(l.and(bytes(15), used), l.used(n))
}

// refill gives a word to each lane of pair n that is low.
func (l lanesAVX2) refill(n int, low gp) (older, newer pair) {
	olderHome, newerHome := l.lastWords(n)
	for h := range 2 {
		// The shuffle's top bits are set in the lanes that take no word.
		shuffle, source := l.nextWords(low, h)
		latest := l.load(newerHome[h])
		newer[h], older[h] = l.blend(shuffle, latest, l.do(asm.VPSHUFB, shuffle, source)), l.blend(shuffle, olderHome[h], latest)
		l.move(newer[h], newerHome[h])
		l.move(older[h], olderHome[h])
	}
	return older, newer
}

// nextWords returns those for half of a pair, and the shuffle that deals them out. One
// load has them all: the words for 8 lanes end in its middle, and those for the next 8
// begin there. Packed order gives a half's lanes every other byte of low.
func (l lanesAVX2) nextWords(low gp, half int) (shuffle, source vec) {
	before := shuffleOffset(low, 8*half)
	shuffle = l.table(mem{Base: l.shuffles, Index: before, Scale: 1})()
	if half == 1 {
		asm.IMUL3L(imm32(1<<8), low.As32(), before.As32()) // all but the last 8
	}
	asm.POPCNTL(before.As32(), before.As32())
	source = l.load(mem{Base: l.words.cursor, Index: before, Scale: 2, Disp: -partSize})
	after := mem{Base: l.shuffles, Index: shuffleOffset(low, 8*half+16), Scale: 1, Disp: 256 * partSize}
	asm.VPBLENDD(imm(0xf0), after.Offset(-partSize), shuffle, shuffle)
	if half == 1 {
		count := asm.GP64()
		asm.POPCNTL(low.As32(), count.As32())
		l.words.advance(count)
	}
	return shuffle, source
}
