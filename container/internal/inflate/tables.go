package inflate

// The number of bits that index each table. Longer words are too rare to need one.
const literalBits, distanceBits = 12, 10

// An entry is what the next bits of a block stand for. Its lowest byte is the number of
// bits in all, and the flags. For one or two literals there follow their number and their
// bytes; for a length or a distance, the length of the code word and the 16-bit base.
type entry uint32

const (
	// isOther marks a long word, the end of the block, or damage.
	isOther entry = 1 << 6
	isRange entry = 1 << 7
)

func (e entry) bitCount() uint { return uint(e % isOther) }

// value returns the length or distance that begins window.
func (e entry) value(window uint64) int {
	return int(e>>16) + int(window&(1<<e.bitCount()-1)>>(e>>8%64))
}

func rangeEntry(wordLength, base, extra int) entry {
	return entry(base<<16|wordLength<<8|(wordLength+extra)) | isRange
}

// tables are laid out as the assembly expects them.
type tables struct {
	literalTable  [1 << literalBits]entry
	distanceTable [1 << distanceBits]entry
}

// widen makes a table that is indexed by n-1 bits into one of n, so that each word is entered only once.
func widen(table []entry, n int) { copy(table[1<<(n-1):1<<n], table) }

func (t *tables) fillLiterals(c *canonicalCode) {
	table := t.literalTable[:]
	table[0] = isOther
	var literals [literalBits + 1][]codeWord
	for n := 1; n <= literalBits; n++ {
		widen(table, n)
		words, count := c.ofLength(n), 0
		for _, w := range words {
			switch {
			case w.symbol < endOfBlock:
				table[w.bits] = entry(w.symbol)<<16 | 1<<8 | entry(n)
				count++
			case w.symbol > endOfBlock && w.symbol < literalSymbols:
				base, extra := lengthRange(int(w.symbol))
				table[w.bits] = rangeEntry(n, base, extra)
			}
		}
		literals[n] = words[:count]
		for first := 1; first < n; first++ {
			t.enterPairs(literals[first], literals[n-first], uint(first), 2<<8|entry(n))
		}
	}
}

func (t *tables) enterPairs(firsts, seconds []codeWord, firstLength uint, common entry) {
	for _, second := range seconds {
		index, e := second.bits<<firstLength, entry(second.symbol)<<24|common
		for _, first := range firsts {
			t.literalTable[(index|first.bits)%(1<<literalBits)] = e | entry(first.symbol)<<16
		}
	}
}

func (t *tables) fillDistances(c *canonicalCode) {
	table := t.distanceTable[:]
	table[0] = isOther
	for n := 1; n <= distanceBits; n++ {
		widen(table, n)
		for _, w := range c.ofLength(n) {
			if w.symbol < distanceSymbols {
				base, extra := distanceRange(int(w.symbol))
				table[w.bits] = rangeEntry(n, base, extra)
			}
		}
	}
}
