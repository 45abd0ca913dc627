package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

func decode() {
	Begin("decode", "(p *plane, at *site, u *unpacker)")
	m := newModel()
	u := openUnpacker(m.walk)
	laneNumbers, groupBits, length := newLaneNumbers(), newGroupBits(), field(m.plane, "plane_length")
	Label("step")
	activities, classes := m.classify()
	Comment("Give class 0 to skipped groups, and to lanes beyond the line")
	classes = AND(m.skip(classes, field(m.plane, "plane_skips"), groupBits), m.inside(length, laneNumbers))
	residuals := u.unpack(classes)
	u.addEscapes(residuals, classes)
	m.storeLevels(activities, residuals)
	predictions := m.predict()
	Comment("Unfold the residuals and add them")
	samples := Each(func(h int) V { return ADD(predictions[h], EOR(USHR(residuals[h], 1), SSHR(SHL(residuals[h], 15), 15))) })
	StoreNext(m.samples, samples[:]...)
	m.advance(length)
	u.words.close()
	u.escapes.close()
	End()
}
