package fast

// A classTable has a byte for each class: one vector shuffle looks it up.
type classTable [classCount]uint8

// A wideTable has a low and a high byte for each class.
type wideTable [2]classTable

func (t *wideTable) set(class, v int) { t[0][class], t[1][class] = uint8(v), uint8(v>>8) }

// A codebook holds a plane's canonical codes, as tables by class and by the extra
// bits of a code word: those beyond the shortest of its code. A byte has one extra
// bit for each bound that it exceeds. In the decoder the byte is the next 8 bits,
// and in the encoder the symbol.
type codebook struct {
	// offsets is, for each length, the code word less its symbol. The decoder's is
	// aligned to the top of the byte.
	offsets [maxLength]classTable
	// bounds has its top bits flipped, since vectors compare signed bytes.
	bounds [maxLength - 1]classTable
	// minBits is the length of the shortest code word, raw bits included.
	minBits classTable
	// escape is the greatest value that the code can carry.
	escape wideTable
	// up and down are 2^raw and 2^(15−raw), with which the encoder shifts.
	up, down wideTable
	lookup   *lookupTable // nil unless plain Go kernels use the codebook
}

// A lookupTable has an entry for every class and byte, in place of the bounds.
type lookupTable struct {
	entries [classCount][256]lookupEntry
	escapes [classCount]uint16
	raw     [classCount]uint8
}

// A lookupEntry's offset is the code word with its raw bits, less the value that they
// carry. Its power is 2 to the number of those bits.
type lookupEntry struct{ offset, power uint16 }

// direction tells which byte a codebook is looked up by.
type direction bool

const (
	encoding direction = false
	decoding direction = true
)

// set enters the code of a class.
func (b *codebook) set(class int, c *code, d direction) {
	if b.lookup != nil {
		b.lookup.set(class, c, d)
		return
	}
	length := 0
	for c.words[length] == 0 {
		length++
	}
	b.minBits[class] = uint8(length + c.raw)
	word, symbol := 0, 0
	for extra := range maxLength {
		offset, bound := word-symbol, 256
		if length <= maxLength {
			word, symbol = word+c.words[length], symbol+c.words[length]
			bound = symbol
			if d == decoding {
				offset, bound = offset<<(maxLength-length), word<<(maxLength-length)
			} else if word == 1<<length {
				bound = 256
			}
		}
		b.offsets[extra][class] = uint8(offset)
		if extra < len(b.bounds) {
			b.bounds[extra][class] = uint8(bound-1) ^ 0x80
		}
		word, length = 2*word, length+1
	}
	b.escape.set(class, symbol<<c.raw-1)
	b.up.set(class, 1<<c.raw)
	b.down.set(class, 1<<(maxBits-c.raw))
}

func (b *lookupTable) set(class int, c *code, d direction) {
	entries, word, symbol := b.entries[class][:], 0, 0
	for length, words := range c.words {
		count := words
		if d == decoding {
			count <<= maxLength - length
		}
		for i := range entries[:count] {
			entries[i] = lookupEntry{uint16((word - symbol) << c.raw), 1 << (length + c.raw)}
		}
		entries, word, symbol = entries[count:], 2*(word+words), symbol+words
	}
	b.escapes[class], b.raw[class] = uint16(symbol<<c.raw-1), uint8(c.raw)
}

// prepare makes class 0 take no bits and never escape.
func (b *codebook) prepare(plain bool) {
	b.set(0, &emptyCode, decoding)
	b.escape.set(0, 0xffff)
	if plain {
		b.lookup = new(lookupTable)
		b.lookup.set(0, &emptyCode, decoding)
		b.lookup.escapes[0] = 0xffff
	}
}
