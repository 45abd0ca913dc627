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

// An unpacker is the decoder's place in a band. Each lane holds the 16 bits of
// front and then the top count bits of back.
type unpacker struct {
	front, back, count [lanes]uint16
	// A kernel stops once it has passed the end of words or of escapes. Both have
	// the capacity for one span more.
	words            []byte
	escapes          []uint16
	wordAt, escapeAt int // in bytes and in values
	ahead            lookahead
}

// A lookahead names the rows that vector kernels fetch into the cache while they
// decode, step bytes for each span. A fetch beyond a row's end does no harm.
type lookahead struct {
	pix, key   []byte
	done, step int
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
	if cap(u.escapes) < count+2*lanes {
		u.escapes = make([]uint16, 2*(count+lanes))
	}
	u.escapes, u.escapeAt = u.escapes[:count], 0
	var all uint32
	for i := range u.escapes {
		v := r.Unsigned(order)
		u.escapes[i], all = uint16(v), all|v
	}
	if all > 0xffff {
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
		if w.Flag(used); used {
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
