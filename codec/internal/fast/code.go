package fast

import "example.org/jlx/codec/internal/expgolomb"

const (
	// classCount includes class 0, that of skipped samples.
	classCount = 16
	// maxLength limits a code word, and maxBits a code word with its raw bits.
	maxLength = 8
	maxBits   = 15
)

// A code is a canonical prefix code whose words grow no shorter from one symbol
// to the next, and the number of raw bits that follow each word.
type code struct {
	raw   int
	words [maxLength + 1]int // how many there are of each length
}

// emptyCode takes no bits, and leaves every residual to an escape.
var emptyCode = code{words: [maxLength + 1]int{1}}

func (c *code) write(w *expgolomb.Writer, previous *code) {
	w.Flag(*c != *previous)
	if *c == *previous {
		return
	}
	w.Signed(int32(c.raw-previous.raw), 0)
	for length, free := 0, 1; free > 0; length++ {
		w.Unsigned(uint32(c.words[length]), countOrder(length))
		free = 2 * (free - c.words[length])
	}
}

func countOrder(length int) int { return min(length/3, 1) }

// read changes the previous class's code into the next one's.
func (c *code) read(r *expgolomb.Reader) error {
	if !r.Flag() {
		return nil
	}
	*c = code{raw: c.raw + int(r.Signed(0))}
	free := 1
	for length := 0; free > 0 && c.raw >= 0 && length <= min(maxLength, maxBits-c.raw); length++ {
		c.words[length] = int(r.Unsigned(countOrder(length)))
		free = 2 * (free - c.words[length])
	}
	if free != 0 {
		return damaged("a prefix code is impossible")
	}
	return nil
}
