package small

import (
	"math/bits"

	"example.org/jlx/codec/internal/bincoder"
)

// Probabilities are the adaptive estimates that each kind of decision is 1. Each
// counts its decisions, and moves only once in a period. Every five share a tally.
//
// The vector kernels know the order of the fields.
type probabilities struct {
	routes  [tallyCount * perTally]bincoder.Route
	tallies [tallyCount]tally
	shares  [tallyCount * perTally]uint32 // of 2^shareBits, above the age
}

// tallyCount is a power of two, to spare the checks of indices.
const tallyCount = 4096

const shareBits, ageBits = 22, 8

const period, firstAge, lastAge = 32, 2, 15

func (all *probabilities) set(i int, share, age uint32) {
	all.routes[i], all.shares[i] = bincoder.Routes[share>>(shareBits-10)%bincoder.Levels], share<<ageBits|age
}

// A tally has a field for each of its probabilities: the decisions of the period so
// far, above the ones among them.
type tally uint64

const (
	perTally, countBits, fieldBits = 5, 6, 2 * countBits
	// periodsEnded are the bits that a whole period sets.
	periodsEnded tally = 0x800_800_800_800_800
)

// A lesson is the index of a tally, below two bits for each of its probabilities:
// whether it had a decision, and then the decision.
type lesson uint32

const outcomesShift = 16

// outcome is the two bits of a decision of the i-th probability.
func outcome(i int, decision uint8) lesson { return lesson(2|decision) << ((outcomesShift + 2*i) & 31) }

// increments holds what each set of outcomes adds to a tally.
var increments = func() (all [1 << (2 * perTally)]tally) {
	for outcomes := range all {
		for i := range perTally {
			if two := tally(outcomes >> (2 * i) & 3); two >= 2 {
				all[outcomes] += (1<<countBits | two&1) << (i * fieldBits)
			}
		}
	}
	return all
}()

func learnPlain(all *probabilities, lessons []lesson) {
	for _, l := range lessons {
		t := &all.tallies[l%tallyCount]
		*t += increments[int(l>>outcomesShift)%len(increments)]
		for *t&periodsEnded != 0 {
			field := uint(bits.TrailingZeros64(uint64(*t&periodsEnded))) + 1 - fieldBits
			ones := uint32(*t>>(field&63)) % (1 << countBits)
			*t &^= (1<<fieldBits - 1) << (field & 63)
			// The age is the number of periods in the mean.
			i := int(uint(l%tallyCount)*perTally + field/fieldBits)
			share, age := all.shares[i]>>ageBits, all.shares[i]%(1<<ageBits)
			all.set(i, (share*age+ones*((1<<shareBits-1)/period))/(age+1), min(age+1, lastAge))
		}
	}
}
