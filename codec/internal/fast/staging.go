package fast

// Staging is the working memory of a staged decoder. That takes a line in two steps, with
// its residuals here between them, and its activities in its levels.
type staging struct {
	lanes    *stagedLanes
	spans    []stagedSpan
	suspects []suspects // has room for every span, and for one more to be read in vain
	// escapedBits collects those of the residuals that escaped.
	escapedBits uint16
	// overflowed says that a value was too great or too small for a byteWindow.
	overflowed bool
}

func newStaging(spans int) staging {
	s := staging{lanes: &alignedSlice[stagedLanes](1)[0], spans: alignedSlice[stagedSpan](spans), suspects: make([]suspects, spans+1)}
	*s.lanes = finishedLanes
	return s
}

type stagedSpan struct {
	//lint:ignore U1000 the assembly uses it
	residuals [lanes]uint16
	//lint:ignore U1000 the assembly uses it
	classes [lanes]uint8 // in packed order
}

// Suspects are the lanes of a span that may have escaped: those whose bits, in packed
// order, are not among the cleared.
type suspects struct {
	//lint:ignore U1000 the assembly uses it
	cleared uint64
	//lint:ignore U1000 the assembly uses it
	span uintptr
}

// stagedLanes are the last two words that each lane took. It has used the top bit of
// older, and the given number after that.
type stagedLanes struct {
	older, newer [lanes]uint16
	used         [lanes]uint8 // in packed order, that in which AVX2 packs words into bytes
}

var finishedLanes = func() (l stagedLanes) {
	l.take(new(queues))
	return l
}()

// take empties q into l.
func (l *stagedLanes) take(q *queues) {
	for lane, count := range &q.count {
		held := (uint32(q.front[lane])<<wordBits | uint32(q.back[lane])) >> (wordBits - count)
		l.newer[lane], l.older[lane] = uint16(held), uint16(held>>wordBits)
		l.used[lane&^24|lane&8<<1|lane&16>>1] = uint8(wordBits - 1 - count)
	}
	clear(q.front[:])
	clear(q.count[:])
}

func (l *stagedLanes) finished() bool {
	return l.newer == finishedLanes.newer && l.used == finishedLanes.used
}

// A stagedBook has what a staged decoder needs beyond a codebook.
type stagedBook struct {
	// minBits has wordCarry added, so that adding it to the bits that a lane has used
	// carries into the top bit when the lane needs a word.
	minBits classTable
	// escapeTops is the least that the next 8 bits are at an escape, with the top one flipped.
	escapeTops classTable
	escapes    [classCount]uint32
}

const wordCarry = 0x80 - wordBits

// prepare makes class 0 take no bits and never escape.
func (b *stagedBook) prepare() {
	b.minBits[0], b.escapeTops[0], b.escapes[0] = wordCarry, 0xff^0x80, 0xffff
}

// set enters the code of a class, which book has already.
func (b *stagedBook) set(class int, c *code, book *codebook) {
	longest := maxLength
	for c.words[longest] == 0 {
		longest--
	}
	b.minBits[class] = book.minBits[class] + wordCarry
	b.escapeTops[class] = ^uint8(0xff>>(longest+c.raw)) ^ 0x80
	b.escapes[class] = uint32(book.escape[0][class]) | uint32(book.escape[1][class])<<8
}
