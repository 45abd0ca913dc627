package fast

// Staging is where the AVX2 decoder keeps a line between its passes.
type staging struct {
	spans []stagedSpan
	// list has room for the address of each span that is not wholly skipped.
	list []uintptr
}

type stagedSpan struct {
	//lint:ignore U1000 the assembly uses it
	residuals [lanes]uint16
	//lint:ignore U1000 the assembly uses it
	classes [lanes]uint8
	//lint:ignore U1000 the assembly uses it
	escaped uint64
	_       [24]byte // keeps vectors aligned
}

func newStaging(spans int) staging {
	return staging{alignedSlice[stagedSpan](spans), make([]uintptr, spans)}
}

// rearrange puts the lanes into the form in which the AVX2 decoder keeps them for
// a band: front has the last 16 bits, and back those before. The counts are
// bytes, in the order in which AVX2 packs words. A finished lane is the same in
// both forms.
func (q *queues) rearrange() {
	var packed [lanes]uint16
	for lane, count := range q.count {
		held := (uint32(q.front[lane])<<wordBits | uint32(q.back[lane])) >> (wordBits - count)
		q.front[lane], q.back[lane] = uint16(held), uint16(held>>wordBits)
		place := lane&^24 | lane&8<<1 | lane&16>>1
		packed[place/2] |= count << (place % 2 * 8)
	}
	q.count = packed
}
