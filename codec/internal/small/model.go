package small

import (
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/bincoder"
)

const (
	classCount = 36
	// A cell is chosen by a class and a slot: a quarter of the prediction's
	// fraction, or the prediction's being at an end of the palette.
	floorSlot, ceilingSlot, slotCount = 4, 5, 6
	// maxSteps is where the count of steps goes on in plain bits.
	maxSteps = 16
	// batchSamples make no more decisions than the bin coder takes at a time.
	batchSamples = bincoder.Batch / (maxSteps + 4)
	// trusted is the level from which a sample amid equal ones is asked whether it is another.
	trusted = bincoder.Levels * 7 / 8
)

// A chance is the adaptive estimate that a kind of decision is 1.
type chance struct {
	p   int32 // in 2^-chanceBits
	age uint32
}

// A chance moves 2^-(age>>ageShift) of the way towards each decision.
const (
	chanceBits        = 22
	ageShift          = 6
	firstAge, lastAge = 5 << ageShift, 8 << ageShift
)

func (c *chance) level() bincoder.Level { return bincoder.Level(c.p) >> (chanceBits - 10) }

func (c *chance) learn(decision uint32) {
	c.p += (-int32(decision)&(1<<chanceBits-1) - c.p) >> (c.age >> ageShift & 31)
	c.age += (c.age - lastAge) >> 31
}

// A side holds the chances for the distance below a prediction, or above it.
type side struct {
	more [maxSteps]chance
	half [4]chance
	edge chance
}

type cell struct {
	up    chance
	sides [2]side
}

type chances struct {
	cells [classCount][slotCount]cell
	same  [classCount]chance
}

// predict turns the value of a prediction's sum into eighths of a rank.
func predict(total, top int32) int32 { return min(max(total>>eighthShift, 0), top<<3) }

// distance returns how far a rank is from a prediction, in eighths.
func distance(rank, predicted int32) int32 {
	d := rank<<3 - predicted
	return max(d, -d)
}

func saturate(v int32) int32 { return min(v, 0xffff) }

// classify turns the value of a spread's sum into a class: two for each octave.
func classify(total int32) int {
	s := uint32(min(max(total>>eighthShift+8, 8), 1<<21-1))
	octave := bits.Len32(s >> 4)
	return 2*octave + int(s>>((octave+2)&31)&1)
}

// stepBits gives the size of a class's steps, as a power of two.
func stepBits(class int) int { return max(class-5, 0) >> 1 }

// slotMasks gives the bits of a quarter that matter in each class.
var slotMasks = [classCount]uint8{3, 3, 3, 3, 3, 3, 2, 2, 2}

func slotOf(class int, predicted, top int32) int {
	slot := int(uint8(predicted>>1) & slotMasks[class])
	if predicted == 0 {
		slot = floorSlot
	}
	if predicted == top<<3 {
		slot = ceilingSlot
	}
	return slot
}

// isFlat reports whether the two ranks to the left and the three above are equal.
func isFlat(left, farLeft int32, above *[3]uint16) bool {
	return (left^farLeft)|(left^int32(above[0]))|(left^int32(above[1]))|(left^int32(above[2])) == 0
}

// firstChances are those of a bell-shaped curve as wide as each class, which
// spares small frames the cost of learning them.
var firstChances = sync.OnceValue(func() *chances {
	all := new(chances)
	for class := range classCount {
		all.same[class] = firstChance(1, 2)
		for slot := range slotCount {
			all.cells[class][slot] = firstCell(class, slot)
		}
	}
	return all
})

func firstChance(part, whole int64) chance {
	const margin = 1 << (chanceBits - 6)
	return chance{int32(min(max(part<<chanceBits/max(whole, 1), margin), 1<<chanceBits-margin)), firstAge}
}

func firstCell(class, slot int) (c cell) {
	// Lengths are in 64ths of a rank.
	width := int64(5+2*(class&1))<<(class/2+1) - 6
	fraction := int64(16*slot + 28 - 8*int(slotMasks[class]))
	switch slot {
	case floorSlot:
		fraction = 0
	case ceilingSlot:
		fraction = 64
	}
	c.up, c.sides[0].edge, c.sides[1].edge = firstChance(tail(32-fraction, width), tailOne), firstChance(1, 2), firstChance(1, 2)
	for up, start := range [...]int64{fraction - 32, 32 - fraction} {
		beyond := func(halfSteps int) int64 { return tail(start+int64(halfSteps)*32<<stepBits(class), width) }
		s := &c.sides[up]
		for i := range s.more {
			s.more[i] = firstChance(beyond(2*i+2), beyond(2*i))
		}
		for i := range s.half {
			s.half[i] = firstChance(beyond(2*i+1)-beyond(2*i+2), beyond(2*i)-beyond(2*i+2))
		}
	}
	return c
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
