package small

import "example.org/jlx/codec/internal/bincoder"

const (
	batchSize   = 512
	escapeOrder = 3
)

// A batch is neighbouring samples of a half, coded together. Each round puts
// one question to many of them, so no branch depends on a decision.
//
// The vector kernels know the order of the arrays.
type batch struct {
	// A sample lies (steps << stepBits) + parts + fields beyond nearest, and at
	// most room: upwards if down is 0, or downwards if it is −1.
	nearest, down, room, stepBits, steps, parts [batchSize]int32
	fields                                      [batchSize]uint32
	sides, questions                            [batchSize]question
	widths, decisions                           [batchSize]uint8 // of fields, and of questions
	levels                                      [batchSize]bincoder.Level
	ranks                                       []uint16
	probabilities                               *probabilities
}

// A question holds the index of a probability, the number of rounds that it has
// left, and the index of a sample.
type question uint32

const probabilityShift, roundsShift = 17, 9

func (q question) sample() int { return int(q % batchSize) }

// A keepMask is the bits of which a question needs one to be kept. Its decision counts as a spare bit.
type keepMask uint32

const hasRoundLeft, wasOne keepMask = 31 << roundsShift, 1 << (probabilityShift - 1)

func isNegative(v int32) uint8 { return uint8(uint32(v) >> 31) }

// isAtEdge reports whether a sample's step is the last that the palette has room for.
func (b *batch) isAtEdge(i int) bool { return b.steps[i] == b.room[i]>>(b.stepBits[i]&31) }

// A round is a kind of question.
type round int

const (
	sideRound round = iota // is the sample above its prediction?
	stepRound              // is it another step away?
	partRound              // is it in the far half of its step, or at the edge?
)

// A coder answers for a batch: the encoder from the samples, and the decoder from the block.
type coder interface {
	// decide sets the decisions of the first questions, which have these levels.
	decide(r round, levels []bincoder.Level)
	// escape returns the steps of a sample beyond maxSteps.
	escape(sample int) int32
	// finish codes the fields.
	finish()
}

// codeRow codes a row of a half, whose predictions are known.
func (w *window) codeRow(b *batch, c coder, h *half, in band, y int) {
	w.sumRow(&h.sums[spread], in, y)
	b.probabilities = &h.probabilities
	ranks, top := w.row(h, sampleBuffer, y, 0), int32(h.top())
	for u := 0; u < w.width; u += batchSize {
		b.ranks = ranks[u:min(u+batchSize, w.width)]
		whole := wholeLanes(len(b.ranks))
		w.kernels.classify(b, w.totals[u:][:whole], w.numbers, y*w.stride+u, &h.buffers, top)
		b.codeRound(c, sideRound, len(b.ranks))
		w.kernels.applySides(b, whole, top)
		b.countSteps(c, w.kernels)
		w.kernels.prepareParts(b, whole)
		b.findParts(c, w.kernels)
		w.kernels.applyParts(b, whole)
		c.finish()
	}
}

// codeRound has the first n questions decided, and then lets their probabilities learn.
func (b *batch) codeRound(c coder, r round, n int) {
	b.probabilities.levels(b.levels[:], b.questions[:n])
	c.decide(r, b.levels[:n])
	b.probabilities.learn(b.questions[:n], b.decisions[:])
}

func (b *batch) countSteps(c coder, k *kernels) {
	const nextStep = 1<<probabilityShift - 1<<roundsShift
	n := k.compact(b, len(b.ranks), hasRoundLeft, 0)
	for steps := int32(1); steps <= maxSteps && n > 0; steps++ {
		b.codeRound(c, stepRound, n)
		n = k.compact(b, n, wasOne, nextStep)
		for _, q := range b.questions[:n] {
			b.steps[q.sample()] = steps
		}
		n = k.compact(b, n, hasRoundLeft, 0)
	}
	for _, q := range b.questions[:n] {
		i := q.sample()
		b.steps[i] = min(maxSteps+c.escape(i), b.room[i]>>b.stepBits[i])
	}
}

func (b *batch) findParts(c coder, k *kernels) {
	n := k.compact(b, len(b.ranks), hasRoundLeft, 0)
	b.codeRound(c, partRound, n)
	for _, q := range b.questions[:k.compact(b, n, wasOne, 0)] {
		b.parts[q.sample()] = 1
	}
}
