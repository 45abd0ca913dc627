package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// moveSteps ends a mover, whose steps each store two vectors.
func moveSteps(size R, next func() V) {
	dst := Base("dst")
	Repeat("step", Argument("steps"), 1, func() {
		for range 2 {
			Store(next(), dst.At(0))
			Scalar("ADD %v, %v", size, dst)
		}
	})
	End()
}

func moveBitsNEON() {
	Begin("moveBits", "(dst []byte, src []uint16, moves *bitMoves, size, steps int)")
	src, moves := Base("src"), Argument("moves")
	first, second := LoadNext(moves, H, 3), LoadNext(moves, H, 3)
	move := func(samples V, tables []V) V {
		masks, factors, order := tables[0], tables[1], tables[2]
		return TBL(order, MUL(AND(samples, masks), factors))
	}
	moveSteps(Argument("size"), func() V {
		samples := LoadNext(src, H, 1)[0]
		return ORR(move(samples, first), move(samples, second))
	})
}

func moveBytesNEON() {
	Begin("moveBytes", "(dst, src []byte, order *[16]byte, size, steps int)")
	src, size, order := Base("src"), Argument("size"), Load(Argument("order").At(0), B)
	moveSteps(size, func() V {
		moved := TBL(order, Load(src.At(0), B))
		Scalar("ADD %v, %v", size, src)
		return moved
	})
}
