package fast

import (
	"math/bits"

	"example.org/jlx/codec/internal/expgolomb"
)

const (
	wordBits  = 16
	countBits = 4
	orderBits = 4
)

// queues are the decoder's lanes. Each holds the 16 bits of front and then the
// top count bits of back.
type queues struct {
	front, back, count [lanes]uint16
	// The rest is scratch for the AVX-512 kernels.
	//lint:ignore U1000 the assembly uses it
	residuals [lanes]uint16
	//lint:ignore U1000 the assembly uses it
	classes [lanes]uint8
	//lint:ignore U1000 the assembly uses it
	tables [5][lanes]uint8
	//lint:ignore U1000 the assembly uses it
	escaped [2]uint32
}

// An unpacker is the decoder's place in a band.
type unpacker struct {
	*queues
	// Before each line, words and escapes have the capacity for reserve more values.
	words            []byte
	escapes          []uint16
	wordAt, escapeAt int // in bytes and in values
	reserve          int
	tail             []byte // the last words, where the block has no room after them
	ahead            lookahead
	staging          staging
}

func newUnpacker(s *shape) *unpacker {
	return &unpacker{queues: &alignedSlice[queues](1)[0], reserve: (s.spans + 1) * lanes, ahead: lookahead{step: lanes * s.sampleSize}, staging: newStaging(s.spans)}
}

// A lookahead is the parts of later rows that a vector kernel may fetch into the
// cache while it decodes a line, step bytes for each span. Fetching beyond their
// ends does no harm.
type lookahead struct {
	pix, key []byte
	step     int
}

// ensureRoom makes it safe to decode a line, whatever the block holds.
func (u *unpacker) ensureRoom() {
	if cap(u.words)-u.wordAt >= 2*u.reserve {
		return
	}
	if u.tail == nil {
		u.tail = make([]byte, 4*u.reserve)
	}
	u.words, u.wordAt = append(u.tail[:0], u.words[u.wordAt:]...), 0
}

func (u *unpacker) overrun() bool { return u.wordAt > len(u.words) || u.escapeAt > len(u.escapes) }

func (u *unpacker) readLanes(r *expgolomb.Reader) {
	for lane := range lanes {
		var count, held uint32
		if r.Flag() {
			count = r.Bits(countBits)
			held = r.Bits(wordBits+int(count)) << (wordBits - count)
		}
		u.front[lane], u.back[lane], u.count[lane] = uint16(held>>wordBits), uint16(held), uint16(count)
	}
}

// readEscapes reads those of a band of the given number of samples.
func (u *unpacker) readEscapes(r *expgolomb.Reader, samples int) error {
	count, order := int(r.Unsigned(0)), int(r.Bits(orderBits))
	if count > samples || count > 8*len(r.Rest())+7 {
		return damaged("it has too many escapes")
	}
	if cap(u.escapes) < count+u.reserve {
		u.escapes = make([]uint16, 2*count+u.reserve)
	}
	u.escapes, u.escapeAt = u.escapes[:count], 0
	if !r.Words(u.escapes, order) {
		return damaged("an escape is out of range")
	}
	return nil
}

// finished reports whether the band has used up its bits and its escapes.
func (u *unpacker) finished() bool {
	var zero [lanes]uint16
	return u.front == zero && u.count == zero && u.escapeAt == len(u.escapes)
}

// A packer codes a band backwards, so that it can put each word where the
// decoder will want it. Each lane holds the low count bits of front and then
// the 16 bits of back.
type packer struct {
	front, back, count [lanes]uint16
	// Words and escapes fill from the end. Kernels may scribble on the span's
	// worth of values before wordAt and escapeAt.
	words, escapes   []uint16
	wordAt, escapeAt int
}

// start readies the packer for a band of the given number of samples.
func (p *packer) start(samples int) {
	size := samples + lanes
	if len(p.words) < size {
		p.words, p.escapes = make([]uint16, size), make([]uint16, size)
	}
	*p = packer{words: p.words, escapes: p.escapes, wordAt: len(p.words), escapeAt: len(p.escapes)}
}

func (p *packer) writeLanes(w *expgolomb.Writer) {
	for lane, count := range p.count {
		used := count != 0 || p.back[lane] != 0
		w.Flag(used)
		if used {
			w.Bits(uint32(count), countBits)
			w.Bits(uint32(p.front[lane])<<wordBits|uint32(p.back[lane]), wordBits+int(count))
		}
	}
}

func (p *packer) writeEscapes(w *expgolomb.Writer) {
	escapes, sizes := p.escapes[p.escapeAt:], 0
	for _, v := range escapes {
		sizes += bits.Len16(v)
	}
	order := min(sizes/max(len(escapes), 1), 1<<orderBits-1)
	w.Unsigned(uint32(len(escapes)), 0)
	w.Bits(uint32(order), orderBits)
	for _, v := range escapes {
		w.Unsigned(uint32(v), order)
	}
}
