package prefix

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomCounts(random *rand.Rand, n, spread int) []uint32 {
	counts := make([]uint32, n)
	for i := range counts {
		counts[i] = 1 + random.Uint32N(1<<random.IntN(spread))
	}
	return counts
}

// cost also checks that the code is complete and within the limit.
func cost(t *testing.T, counts []uint32, limit int) (total uint64) {
	t.Helper()
	lengths := make([]uint8, len(counts))
	new(Builder).Lengths(lengths, counts, limit)
	var space uint64
	for s, length := range lengths {
		total += uint64(counts[s]) * uint64(length)
		space += 1 << (MaxLength - length)
	}
	if space != 1<<MaxLength || int(slices.Max(lengths)) > limit {
		t.Fatalf("lengths %v are not a complete code within %d bits", lengths, limit)
	}
	return total
}

func huffmanCost(counts []uint32) (total uint64) {
	var trees []uint64
	for _, count := range counts {
		trees = append(trees, uint64(count))
	}
	for len(trees) > 1 {
		slices.Sort(trees)
		trees[1] += trees[0]
		trees = trees[1:]
		total += trees[0]
	}
	return total
}

func TestCostEqualsHuffmanWhereTheLimitDoesNotBind(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		counts := randomCounts(random, 2+random.IntN(120), 1+random.IntN(18))
		if got, want := cost(t, counts, MaxLength), huffmanCost(counts); got != want {
			t.Fatalf("counts %v cost %d bits, and %d in Huffman's code", counts, got, want)
		}
	}
}

// cheapest tries every code for descending counts, given the free places at a depth.
func cheapest(counts []uint32, depth, places, limit int) uint64 {
	if len(counts) == 0 {
		return 0
	}
	if places == 0 || depth > limit {
		return math.MaxUint64 / 2
	}
	return min(uint64(counts[0])*uint64(depth)+cheapest(counts[1:], depth, places-1, limit),
		cheapest(counts, depth+1, 2*places, limit))
}

func TestLimitedCodeIsTheCheapestPossible(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		counts := randomCounts(random, 2+random.IntN(12), 20)
		limit := bits.Len(uint(len(counts)-1)) + random.IntN(3)
		got := cost(t, counts, limit)
		slices.Sort(counts)
		slices.Reverse(counts)
		if want := cheapest(counts, 1, 2, limit); got != want {
			t.Fatalf("counts %v cost %d bits within %d, want %d", counts, got, limit, want)
		}
	}
}

func TestLengthsAndCanonicalWords(t *testing.T) {
	for name, c := range map[string]struct {
		counts  []uint32
		lengths []uint8
		words   []uint32
	}{
		"no symbols":      {[]uint32{0, 0}, []uint8{0, 0}, []uint32{0, 0}},
		"lone symbol":     {[]uint32{0, 9}, []uint8{0, 0}, []uint32{0, 0}},
		"absent symbol":   {[]uint32{1, 0, 9, 1, 3}, []uint8{3, 0, 1, 3, 2}, []uint32{0b110, 0, 0b0, 0b111, 0b10}},
		"ties keep order": {[]uint32{5, 5, 5}, []uint8{1, 2, 2}, []uint32{0b0, 0b10, 0b11}},
	} {
		lengths, words := make([]uint8, len(c.counts)), make([]uint32, len(c.counts))
		new(Builder).Lengths(lengths, c.counts, 8)
		Canonical(words, lengths)
		if !slices.Equal(lengths, c.lengths) || !slices.Equal(words, c.words) {
			t.Errorf("%s: lengths %v and words %b", name, lengths, words)
		}
	}
}
