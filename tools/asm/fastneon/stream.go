package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// A stream is a cursor in a slice of a packer or an unpacker.
type stream struct {
	cursor       R
	slice, index Mem
	// sizeBits is 0 for a slice of bytes, and 1 for one of words.
	sizeBits int
	// shuffles has one for each choice among eight lanes.
	shuffles R
}

func openStream(slice, index Mem, sizeBits int, shuffles R) stream {
	cursor := Result("ADD %v<<%d, %v", Result("MOVD %v", index), sizeBits, Result("MOVD %v", slice))
	return stream{cursor, slice, index, sizeBits, shuffles}
}

func (s stream) close() {
	Scalar("SUB %v, %v", Result("MOVD %v", s.slice), s.cursor)
	Scalar("MOVD %v, %v", Result("LSR $%d, %v", s.sizeBits, s.cursor), s.index)
}

// A chooser's lanes add up to a bit for each, and their number in the high byte.
type chooser struct{ bits V }

func newChooser() chooser { return chooser{Constants(H, func(i int) int { return 1<<8 | 1<<i })} }

func (c chooser) choose(mask V) R { return Extract(ADDV(AND(mask, c.bits)), 0) }

func (s stream) shuffle(v V, chosen R) V {
	return TBL(Load(Result("ADD %v<<4, %v", Result("AND $255, %v", chosen), s.shuffles).At(0), H), v)
}

// take deals the next words out to the chosen lanes, and zeroes the others.
func (s stream) take(chosen R) V {
	words := s.shuffle(Load(s.cursor.At(0), H), chosen)
	Scalar("ADD %v<<1, %v", Result("LSR $8, %v", chosen), s.cursor)
	return words
}

// put writes the chosen lanes before the cursor, and scribbles before those.
func (s stream) put(v V, chosen R) {
	Store(s.shuffle(v, chosen), s.cursor.At(-16))
	Scalar("SUB %v<<1, %v", Result("LSR $8, %v", chosen), s.cursor)
}
