package fast

import "example.org/jlx/codec/internal/expgolomb"

const (
	// classCount includes class 0, that of skipped samples.
	classCount = 16
	// maxLength limits a code word, and maxBits a code word with its raw bits.
	maxLength  = 8
	maxBits    = 15
	maxSymbols = 64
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
	if w.Flag(*c != *previous); *c == *previous {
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
	free, symbols := 1, 0
	for length := 0; free > 0 && c.raw >= 0 && length <= min(maxLength, maxBits-c.raw); length++ {
		c.words[length] = int(r.Unsigned(countOrder(length)))
		free, symbols = 2*(free-c.words[length]), symbols+c.words[length]
	}
	if free != 0 || symbols > maxSymbols {
		return damaged("a prefix code is impossible")
	}
	return nil
}

// A classTable has a byte for each class: one vector shuffle looks it up.
type classTable [classCount]uint8

// A wideTable has a low and a high byte for each class.
type wideTable [2]classTable

func (t *wideTable) set(class, v int) { t[0][class], t[1][class] = uint8(v), uint8(v>>8) }

func (t *wideTable) at(class uint8) uint16 {
	return uint16(t[0][class%classCount]) | uint16(t[1][class%classCount])<<8
}

// A codebook holds a plane's codes as ladders. A byte climbs one rung for each
// bound that it exceeds, and each rung is a code word one bit longer. In the
// decoder the byte is the next 8 bits, and in the encoder the symbol.
type codebook struct {
	// offsets is, on each rung, the code word less its symbol. The decoder's is
	// aligned to the top of the byte.
	offsets [maxLength]classTable
	// bounds has its top bits flipped, since vectors compare signed bytes.
	bounds [maxLength - 1]classTable
	// fewest is the number of bits on the lowest rung, raw bits included.
	fewest classTable
	// escape is the greatest value that the code can carry.
	escape wideTable
	// up and down are 2^raw and 2^(15−raw), with which the encoder shifts.
	up, down wideTable
	// direct serves the plain Go kernels: for each byte, its offset and its bits.
	direct *[classCount][256]rung
}

type rung struct{ offset, bits uint8 }

// direction tells which byte climbs a codebook's ladders.
type direction bool

const (
	encoding direction = false
	decoding direction = true
)

// set enters the code of a class.
func (b *codebook) set(class int, c *code, d direction) {
	length := 0
	for c.words[length] == 0 {
		length++
	}
	b.fewest[class] = uint8(length + c.raw)
	word, symbol := 0, 0
	for step := range maxLength {
		offset, bound := word-symbol, 256
		if length <= maxLength {
			word, symbol = word+c.words[length], symbol+c.words[length]
			if bound = symbol; d == decoding {
				offset, bound = offset<<(maxLength-length), word<<(maxLength-length)
			} else if word == 1<<length {
				bound = 256
			}
		}
		b.offsets[step][class] = uint8(offset)
		if step < len(b.bounds) {
			b.bounds[step][class] = uint8(bound-1) ^ 0x80
		}
		word, length = 2*word, length+1
	}
	b.escape.set(class, symbol<<c.raw-1)
	b.up.set(class, 1<<c.raw)
	b.down.set(class, 1<<(maxBits-c.raw))
	if b.direct != nil {
		b.flatten(class)
	}
}

func (b *codebook) flatten(class int) {
	step := 0
	for x := range b.direct[class] {
		for step < len(b.bounds) && x > int(b.bounds[step][class]^0x80) {
			step++
		}
		b.direct[class][x] = rung{b.offsets[step][class], b.fewest[class] + uint8(step)}
	}
}

// prepare makes class 0 take no bits and never escape.
func (b *codebook) prepare(direct bool) {
	if direct {
		b.direct = new([classCount][256]rung)
	}
	b.set(0, &emptyCode, decoding)
	b.escape.set(0, 0xffff)
}
