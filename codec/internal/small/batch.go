package small

import (
	"example.org/jlx/codec/internal/bincoder"
)

const (
	batchSize   = bincoder.Places
	escapeOrder = 3
	// fieldBytes hold the fields of any batch, and let whole numbers be loaded at their end.
	fieldBytes = 2*batchSize + 16
)

// A batch is neighbouring samples of a half, coded together. Each round puts
// one question to many of them, so no branch depends on a decision. No probability
// serves two rounds, so all learn at the end of the batch.
//
// The vector kernels know the order of the fields.
type batch struct {
	// These rounds have a place for each sample.
	sideRound  bincoder.Round
	nearRounds [nearSteps]bincoder.Round
	partRound  bincoder.Round

	contexts [batchSize]contextIndex
	// A sample lies away from nearest, and at most room: upwards if its side is 1.
	// Away counts steps at first; applyParts turns it into ranks, and its field is added last.
	nearest, room, stepSizes, away [batchSize]uint16
	fieldMasks                     [batchSize]uint16
	// distances holds what away will come to. Only an encoder knows them.
	distances [batchSize]uint16
	// parts holds which probability of its side each sample's part has.
	parts [batchSize]uint8
	// The vector kernels keep here the first routes of each sample's context.
	_ [lanes][batchSize]bincoder.Route
	// farSamples are those that take part in the first far round.
	farSamples [batchSize + lanes]uint16
	// The rounds of the far steps have a place for each walker.
	farRound bincoder.Round
	walkers  [batchSize]walker
	// A sample has a lesson for its near tally, and may have one for each far step and its part.
	lessons       [maxSteps*batchSize + lanes]lesson
	probabilities *probabilities
	ranks         []uint16
	_             [32]byte // keeps what follows a batch aligned
}

// A walker is a sample that takes part in a far round.
type walker struct {
	sample uint16
	tally  uint16 // of the first far step
	last   uint16 // the steps that the palette has room for
	answer uint16 // the steps that an encoder knows it to take
}

func isNegative(v int32) uint8 { return uint8(uint32(v) >> 31) }

func (b *batch) side(i int) int { return int(b.sideRound.Decisions[i]) }

// A coder answers for a batch: the encoder from the samples, and the decoder from the block.
type coder interface {
	// begin is told that the samples' nearest ranks and the sizes of their steps are known.
	begin(top int32)
	// decide codes the first n places of a round.
	decide(r *bincoder.Round, n int)
	// escape returns the steps of a walker beyond maxSteps.
	escape(w walker) int
	// finish codes the fields, if the samples have any.
	finish(hasFields bool)
}

// codeRow codes a row of a half, whose predictions are known.
func (w *window) codeRow(b *batch, c coder, h *half, in band, y int) {
	w.sumRow(&h.sums[spread], in, y)
	b.probabilities = &h.probabilities
	ranks, top := w.row(h, sampleBuffer, y, 0), int32(h.top())
	for u := 0; u < w.width; u += batchSize {
		b.ranks = ranks[u:min(u+batchSize, w.width)]
		hasParts := w.kernels.classify(b, w.totals[u:][:wholeLanes(len(b.ranks))], w.numbers, y*w.stride+u, &h.buffers, top)
		c.begin(top)
		b.code(c, w.kernels, top, hasParts)
	}
}

func (b *batch) code(c coder, k *kernels, top int32, hasParts bool) {
	n, whole := len(b.ranks), wholeLanes(len(b.ranks))
	k.askSides(b, whole)
	c.decide(&b.sideRound, n)
	k.askFirstSteps(b, whole, top)
	c.decide(&b.nearRounds[0], n)
	k.askSecondSteps(b, whole)
	c.decide(&b.nearRounds[1], n)
	lessons := b.walk(c, k, k.applyNearSteps(b, whole), n)
	if hasParts {
		k.askParts(b, whole)
		c.decide(&b.partRound, n)
		lessons = k.applyParts(b, whole, lessons)
	}
	k.learn(b.probabilities, b.lessons[:lessons])
	c.finish(hasParts)
}

// walk codes the far steps and the escapes. It adds to a number of lessons, and returns the new number.
func (b *batch) walk(c coder, k *kernels, walkers, lessons int) int {
	if walkers == 0 {
		return lessons
	}
	k.askFarSteps(b, walkers)
	for step := nearSteps; step < maxSteps && walkers > 0; step++ {
		c.decide(&b.farRound, walkers)
		far := step - nearSteps
		blank := lesson(far/perTally) | outcome(far%perTally, 0)
		walkers, lessons = k.applyFarStep(b, b.lessons[lessons:][:walkers], blank, step), lessons+walkers
	}
	for _, w := range b.walkers[:walkers] {
		b.away[w.sample] = uint16(min(maxSteps+c.escape(w), int(w.last)))
	}
	return lessons
}
