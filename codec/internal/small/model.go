package small

import (
	"math/bits"
	"sync"
)

// A context is chosen by flatness, a class and a slot: a quarter of the
// prediction's fraction, or the prediction's being at an end of the palette.
const (
	classCount                        = 36
	floorSlot, ceilingSlot, slotCount = 4, 5, 6
	// exactClasses have steps of one rank.
	exactClasses = 7
)

// A context has the probability of the upper side, and those of each side: of each
// further step, of the far half of each of the first steps, and of the edge.
const (
	maxSteps  = 16
	halfCount = 4
	// nearSteps are taken by so many samples that their rounds have a place for each.
	nearSteps = 2
)

// These are the tallies of a context.
const (
	nearTally   = 0 // the upper side, and then the near steps of each side
	partTallies = 1 // one for each side: the halves, and then the edge
	farTallies  = 3 // farSize for each side: the other steps
	farSize     = (maxSteps - nearSteps + perTally - 1) / perTally
	contextSize = farTallies + 2*farSize
)

// A contextIndex is the index of a context's first tally.
type contextIndex uint16

func contextAt(flat, class, slot int) contextIndex {
	return contextIndex(((flat*classCount+class)*slotCount + slot) * contextSize)
}

// These return the index of a probability.

func (c contextIndex) upper() int { return int(c) * perTally }

func (c contextIndex) step(side, step int) int {
	if step < nearSteps {
		return c.upper() + 1 + side*nearSteps + step
	}
	return c.upper() + (farTallies+side*farSize)*perTally + step - nearSteps
}

func (c contextIndex) part(side, part int) int { return c.upper() + (partTallies+side)*perTally + part }

// classOf turns the value of a spread's sum into a class: two for each octave.
func classOf(total int32) int {
	s := uint32(min(max(total>>eighthShift+8, 8), 1<<21-1))
	octave := bits.Len32(s >> 4)
	return 2*octave + int(s>>((octave+2)&31)&1)
}

// stepBits gives the size of a class's steps, as a power of two.
func stepBits(flat, class int) int { return max(class-5, 0) >> 1 * (1 - flat) }

// slotMasks gives the bits of a quarter that matter in each class.
var slotMasks = [classCount]uint8{3, 3, 3, 3, 3, 3, 2, 2, 2}

// initialProbabilities are those of a bell-shaped curve as wide as each class, which
// spares small frames the cost of learning them.
var initialProbabilities = sync.OnceValue(func() *probabilities {
	all := new(probabilities)
	for flat := range 2 {
		for class := range classCount {
			for slot := range slotCount {
				all.initContext(contextAt(flat, class, slot), stepBits(flat, class), class, slot)
			}
		}
	}
	return all
})

func (all *probabilities) init(i int, part, whole int64) {
	const least = 1 << (shareBits - 6)
	all.set(i, uint32(min(max(part<<shareBits/max(whole, 1), least), 1<<shareBits-least)), firstAge)
}

func (all *probabilities) initContext(c contextIndex, stepBits, class, slot int) {
	// Lengths are in 64ths of a rank.
	width := int64(5+2*(class&1))<<(class/2+1) - 6
	fraction := int64(16*slot + 28 - 8*int(slotMasks[class]))
	switch slot {
	case floorSlot:
		fraction = 0
	case ceilingSlot:
		fraction = 64
	}
	all.init(c.upper(), tail(32-fraction, width), tailOne)
	for up, start := range [...]int64{fraction - 32, 32 - fraction} {
		beyond := func(halfSteps int) int64 { return tail(start+int64(halfSteps)*32<<stepBits, width) }
		for i := range maxSteps {
			all.init(c.step(up, i), beyond(2*i+2), beyond(2*i))
		}
		for i := range halfCount {
			all.init(c.part(up, i), beyond(2*i+1)-beyond(2*i+2), beyond(2*i)-beyond(2*i+2))
		}
		all.init(c.part(up, halfCount), 1, 2)
	}
}

const tailOne = 1 << 40

// tail returns the share of the curve that lies beyond a length from its
// middle. It is a logistic curve, with a cubic in place of the exponential.
func tail(length, width int64) int64 {
	if length < 0 {
		return tailOne - tail(-length, width)
	}
	t := length * 96 / width
	return tailOne << 20 / (2<<20 + t<<14 + t*t<<7 + t*t*t)
}
