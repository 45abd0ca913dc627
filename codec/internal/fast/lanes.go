package fast

import (
	"math/bits"
	"slices"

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
	spare            []byte // holds the first words and the last, where the block has no room around them
	whole            []byte // all the words, while those in spare are the first
	ahead            lookahead
	staging          staging
}

func newUnpacker(s *shape) *unpacker {
	reserve := (s.spans + 1) * lanes
	return &unpacker{
		queues: &alignedSlice[queues](1)[0], reserve: reserve, spare: make([]byte, lookBehind+4*reserve),
		ahead: lookahead{step: lanes * s.sampleSize}, staging: newStaging(s.spans),
	}
}

// A lookahead is the parts of later rows that a vector kernel may fetch into the
// cache while it decodes a line, step bytes for each span. Fetching beyond their
// ends does no harm.
type lookahead struct {
	pix, key []byte
	step     int
}

// lookBehind is how many bytes before the next word a kernel may load.
const lookBehind = 16

func (u *unpacker) start(words []byte) {
	u.whole, u.wordAt = words, 0
	u.words = append(u.spare[lookBehind:lookBehind], words[:min(len(words), lookBehind+2*u.reserve)]...)
}

// ensureRoom makes it safe to decode a line, whatever the block holds.
func (u *unpacker) ensureRoom() {
	if u.whole != nil || cap(u.words)-u.wordAt < 2*u.reserve {
		u.makeRoom()
	}
}

func (u *unpacker) makeRoom() {
	if u.whole != nil {
		if u.wordAt < lookBehind {
			return
		}
		u.words, u.whole = u.whole, nil
	}
	if cap(u.words)-u.wordAt < 2*u.reserve {
		u.words, u.wordAt = append(u.spare[lookBehind:lookBehind], u.words[u.wordAt:]...), 0
	}
}

// wordsLeft reports whether any word has not been taken.
func (u *unpacker) wordsLeft() bool { return u.wordAt < max(len(u.words), len(u.whole)) }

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
func (u *unpacker) readEscapes(r *expgolomb.Reader, k *kernels, samples int) error {
	count, order := int(r.Unsigned(0)), int(r.Bits(orderBits))
	if count > samples || count > 8*len(r.Rest())+7 {
		return damaged("it has too many escapes")
	}
	if cap(u.escapes) < count+u.reserve {
		u.escapes = make([]uint16, 2*count+u.reserve)
	}
	u.escapes, u.escapeAt = u.escapes[:count], 0
	for batch := range slices.Chunk(u.escapes, samplesPerYield) {
		if !k.escapes(r, batch, order) {
			return damaged("an escape is out of range")
		}
	}
	return nil
}

// escapes reads some, and reports whether they are in range.
func (k *kernels) escapes(r *expgolomb.Reader, escapes []uint16, order int) bool {
	if k.readEscapes != nil {
		in, at := r.Place()
		if end := k.readEscapes(in, at, escapes, order); end > 0 {
			r.MoveTo(end)
			return true
		}
	}
	return r.Words(escapes, order)
}

// finished reports whether the band has used up its bits and its escapes.
func (u *unpacker) finished() bool {
	var zero [lanes]uint16
	return u.front == zero && u.count == zero && u.staging.lanes.finished() && u.escapeAt == len(u.escapes)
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
	next             nextBand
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
