package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

type unpacker struct {
	walk
	chooser
	book           codebook
	queues         R
	words, escapes stream
}

func openUnpacker(w walk) unpacker {
	u, shuffles := Argument("u"), global("expandShuffles")
	return unpacker{
		w, newChooser(), loadCodebook(w.plane), field(u, "unpacker_queues"),
		openStream(u.Field("unpacker_words"), u.Field("unpacker_wordAt"), 0, shuffles),
		openStream(u.Field("unpacker_escapes"), u.Field("unpacker_escapeAt"), 1, shuffles),
	}
}

// unpack returns the values that the lanes' next code words carry.
func (u unpacker) unpack(classes V) Pair {
	lanes := u.lanesIn(u.queues)
	fronts := Each(func(h int) V { return Load(lanes.Field("queues_front").Plus(16*h), H) })
	bits, offsets := u.book.findLengths(UZP2(fronts[0].As(B), fronts[1]), classes)
	tops, lengths := joinBytes(Constant(0, B), offsets), UXTL(bits)
	Comment("Take the bits, and refill the lanes that run low")
	return Each(func(h int) V {
		part := func(name string) Mem { return lanes.Field("queues_" + name).Plus(16 * h) }
		down := SUB(lengths[h], Constant(16, H))
		value, back := USHL(SUB(fronts[h], tops[h]), down), Load(part("back"), H)
		front := ORR(USHL(fronts[h], lengths[h]), USHL(back, down))
		back = USHL(back, lengths[h])

		left := SUB(Load(part("count"), H), lengths[h])
		Store(AND(left, Constant(15, H)), part("count"))
		word := u.words.take(u.choose(SSHR(left, 15)))
		lacking := NEG(left)
		Store(ORR(back, USHL(word, lacking)), part("back"))
		Store(ORR(front, USHL(word, SUB(lacking, Constant(16, H)))), part("front"))
		return value
	})
}

func (u unpacker) addEscapes(residuals Pair, classes V) {
	Comment("Add the escapes")
	for h, escape := range u.book.escapes(classes) {
		past, chosen := [...]string{"pastLow", "pastHigh"}[h], u.choose(CMEQ(residuals[h], escape))
		BranchIfZero(chosen, past)
		residuals[h].Set(ADD(residuals[h], u.escapes.take(chosen)))
		Label(past)
	}
}
