package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// A codebook holds the tables of a plane's codes that every step needs.
type codebook struct {
	plane   R
	offsets [lengthCount]V
	bounds  [lengthCount - 1]V
	minBits V
}

func loadCodebook(plane R) codebook {
	b, topBits := codebook{plane: plane}, Constant(0x80, B)
	for extra := range b.offsets {
		b.offsets[extra] = b.table("offsets", extra)
	}
	for extra := range b.bounds {
		b.bounds[extra] = EOR(b.table("bounds", extra), topBits) // NEON can compare unsigned bytes
	}
	b.minBits = b.table("minBits", 0)
	return b
}

func (b codebook) table(name string, index int) V {
	return Load(b.plane.Field("plane_book+codebook_"+name).Plus(16*index), B)
}

func (b codebook) escapes(classes V) Pair {
	return joinBytes(TBL(classes, b.table("escape", 0)), TBL(classes, b.table("escape", 1)))
}

// findLengths returns the bits of each byte's code word, raw bits included, and the offset for that length.
func (b codebook) findLengths(bytes, classes V) (bits, offsets V) {
	Comment("Find each code word's length")
	extra := Constant(0, B)
	for _, bound := range b.bounds {
		extra = SUB(extra, CMHI(bytes, TBL(classes, bound)))
	}
	index := ORR(SHL(extra, 4), classes)
	offsets = TBX(TBL(index, b.offsets[:4]...), SUB(index, Constant(64, B)), b.offsets[4:]...)
	return ADD(extra, TBL(classes, b.minBits)), offsets
}
