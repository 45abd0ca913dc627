package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "example.org/jlx/tools/asm/internal/neon"
)

// writeNEON leaves Phantom's codes to plain Go, since NEON looks up no more than 64 bytes.
func writeNEON() {
	for _, depth := range []int{10, 12} {
		unpackNEON(depth)
	}
	for _, s := range schemes {
		s.unpackNEON()
	}
	shiftDownNEON()
	moveBitsNEON()
	moveBytesNEON()
	WriteKernels("internal/format/packing")
	WriteStubs("internal/format/packing")
}

// groupsNEON repeats body for each 16 of an argument's samples, and returns the
// number of samples done. The body may branch to "done".
func groupsNEON(name string, body func(samples R)) {
	const group = 16
	samples, left := Base(name), Len(name)
	Label("loop")
	Scalar("CMP $%d, %v", group, left)
	Branch("BLT", "done")
	body(samples)
	Scalar("SUB $%d, %v", group, left)
	Branch("B", "loop")
	Label("done")
	End(Result("SUB %v, %v", left, Len(name)))
}

// unpackEights ends a kernel whose step takes eight samples, of size bytes in
// all, from the start of a vector.
func unpackEights(size int, step func(stored V) V) {
	src, left := Base("src"), Len("src")
	groupsNEON("dst", func(dst R) {
		Scalar("CMP $%d, %v", size+16, left)
		Branch("BLT", "done")
		StoreNext(dst, step(Load(src.At(0), B)), step(Load(src.At(size), B)))
		Scalar("ADD $%d, %v", 2*size, src)
		Scalar("SUB $%d, %v", 2*size, left)
	})
}

func unpackNEON(depth int) {
	Begin(fmt.Sprint("unpack", depth), "(dst []uint16, src []byte) int")
	pairs := Constants(H, func(i int) int { return bytePair(i, depth) })
	shifts := Constants(H, func(i int) int { return i * depth % 8 })
	unpackEights(depth, func(stored V) V { return USHR(USHL(TBL(pairs, stored), shifts), 16-depth) })
}

// moverNEON returns the step that takes one field of each sample to its place.
func (s scheme) moverNEON(which int) func(stored V) V {
	const zeroByte = 0xff
	size := len(s.group)
	of := func(i int) field { return s.group[i%size][which] }
	bytes := Constants(H, func(i int) int { return zeroByte<<8 | (i + i/size + which) })
	masks := Constants(H, func(i int) int { return (1<<of(i).length - 1) << of(i).from })
	shifts := Constants(H, func(i int) int { return of(i).to - of(i).from })
	return func(stored V) V { return USHL(AND(TBL(bytes, stored), masks), shifts) }
}

func (s scheme) unpackNEON() {
	Begin("unpack"+s.name, "(dst []uint16, src []byte) int")
	moveFirst, moveSecond := s.moverNEON(0), s.moverNEON(1)
	unpackEights(8+8/len(s.group), func(stored V) V { return ORR(moveFirst(stored), moveSecond(stored)) })
}

func shiftDownNEON() {
	Begin("shiftDown", "(samples []uint16, by int) int")
	down := Spread(Result("NEG %v", Argument("by")), H)
	groupsNEON("samples", func(samples R) {
		StoreNext(samples, USHL(Load(samples.At(0), H), down), USHL(Load(samples.At(16), H), down))
	})
}
