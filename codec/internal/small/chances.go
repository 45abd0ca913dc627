package small

import "example.org/jlx/codec/internal/bincoder"

// chanceCount is a power of two, to spare the checks of indices.
const chanceCount = 1 << (32 - chanceShift)

// Chances are the adaptive estimates that each kind of decision is 1. Each
// tallies its decisions, and moves only once in a period.
type chances [chanceCount]chance

type chance struct {
	level bincoder.Level
	tally uint16 // the ones so far, above the decisions still to come
	share uint32 // of 2^shareBits, above the age
}

const shareBits, ageBits = 22, 8

const period, firstAge, lastAge = 32, 2, 15

func newChance(share, age uint32) chance {
	return chance{bincoder.Level(share >> (shareBits - 10)), uint16(period), share<<ageBits | age}
}

func (all *chances) levels(levels []bincoder.Level, questions []question) {
	levels = levels[:len(questions)]
	for j, q := range questions {
		levels[j] = all[q>>chanceShift].level
	}
}

func (all *chances) learn(questions []question, decisions []uint8) {
	for j := all.count(questions, decisions, 0); j < len(questions); j = all.count(questions, decisions, j+1) {
		c := &all[questions[j]>>chanceShift]
		// The age is the number of periods in the mean.
		share, age := c.share>>ageBits, c.share%(1<<ageBits)
		share = (share*age + uint32(c.tally>>8)*((1<<shareBits-1)/period)) / (age + 1)
		*c = newChance(share, min(age+1, lastAge))
	}
}

// count tallies decisions from the j-th, and returns where a period or the questions end.
func (all *chances) count(questions []question, decisions []uint8, j int) int {
	decisions = decisions[:len(questions)]
	for ; uint(j) < uint(len(questions)); j++ {
		c := &all[questions[j]>>chanceShift]
		c.tally += uint16(decisions[j])<<8 - 1
		if uint8(c.tally) == 0 {
			break
		}
	}
	return j
}
