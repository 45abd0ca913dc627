package small

import "example.org/jlx/codec/internal/bincoder"

// probabilityCount is a power of two, to spare the checks of indices.
const probabilityCount = 1 << (32 - probabilityShift)

// Probabilities are the adaptive estimates that each kind of decision is 1. Each
// tallies its decisions, and moves only once in a period.
type probabilities [probabilityCount]probability

type probability struct {
	level bincoder.Level
	tally uint16 // the ones so far, above the decisions still to come
	share uint32 // of 2^shareBits, above the age
}

const shareBits, ageBits = 22, 8

const period, firstAge, lastAge = 32, 2, 15

func newProbability(share, age uint32) probability {
	return probability{bincoder.Level(share >> (shareBits - 10)), uint16(period), share<<ageBits | age}
}

func (all *probabilities) levels(levels []bincoder.Level, questions []question) {
	levels = levels[:len(questions)]
	for j, q := range questions {
		levels[j] = all[q>>probabilityShift].level
	}
}

func (all *probabilities) learn(questions []question, decisions []uint8) {
	for j := all.count(questions, decisions, 0); j < len(questions); j = all.count(questions, decisions, j+1) {
		c := &all[questions[j]>>probabilityShift]
		// The age is the number of periods in the mean.
		share, age := c.share>>ageBits, c.share%(1<<ageBits)
		share = (share*age + uint32(c.tally>>8)*((1<<shareBits-1)/period)) / (age + 1)
		*c = newProbability(share, min(age+1, lastAge))
	}
}

// count tallies decisions from the j-th, and returns where a period or the questions end.
func (all *probabilities) count(questions []question, decisions []uint8, j int) int {
	decisions = decisions[:len(questions)]
	for ; uint(j) < uint(len(questions)); j++ {
		c := &all[questions[j]>>probabilityShift]
		c.tally += uint16(decisions[j])<<8 - 1
		if uint8(c.tally) == 0 {
			break
		}
	}
	return j
}
