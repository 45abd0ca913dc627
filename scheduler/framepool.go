package scheduler

// bookkeeping is charged for each buffer, so that the budget also bounds the
// number of tiny frames.
const bookkeeping = 256

// A framePool accounts for buffers under a budget, and keeps those that are
// released for reuse. It never allocates: new memory is slow to touch, so
// workers make it outside the lock.
type framePool struct {
	budget int64
	// held counts the bytes of buffers that are taken or spare.
	held  int64
	spare map[int][][]byte
}

func bufferCost(size int) int64 { return int64(size) + bookkeeping }

// acquire returns a spare buffer of the size, or else nil with room reserved for
// one. It reports false if the budget has no room.
func (p *framePool) acquire(size int) (buf []byte, ok bool) {
	buf = p.pop(size)
	if buf != nil {
		return buf, true
	}
	for other := range p.spare {
		for p.held+bufferCost(size) > p.budget && p.pop(other) != nil {
			p.held -= bufferCost(other)
		}
	}
	if p.held+bufferCost(size) > p.budget {
		return nil, false
	}
	p.held += bufferCost(size)
	return nil, true
}

// exchange returns a spare buffer in place of the room reserved for one, or nil if there is none.
func (p *framePool) exchange(size int) []byte {
	buf := p.pop(size)
	if buf != nil {
		p.held -= bufferCost(size)
	}
	return buf
}

// overcommit reserves room beyond the budget.
func (p *framePool) overcommit(size int) { p.held += bufferCost(size) }

// release takes back a buffer, or the room reserved for one if buf is nil.
func (p *framePool) release(buf []byte, size int) {
	// One spare beyond the budget keeps an overcommitted pool from allocating for
	// every frame.
	if buf == nil || p.held > p.budget && len(p.spare[size]) > 0 {
		p.held -= bufferCost(size)
		return
	}
	if p.spare == nil {
		p.spare = map[int][][]byte{}
	}
	p.spare[size] = append(p.spare[size], buf)
}

func (p *framePool) pop(size int) []byte {
	stack := p.spare[size]
	if len(stack) == 0 {
		return nil
	}
	top := len(stack) - 1
	buf := stack[top]
	stack[top], p.spare[size] = nil, stack[:top]
	return buf
}

// shrink leaves the spare buffers to the garbage collector.
func (p *framePool) shrink() {
	for size, stack := range p.spare {
		p.held -= int64(len(stack)) * bufferCost(size)
	}
	clear(p.spare)
}
