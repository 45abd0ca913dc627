package fast

import "example.org/jlx/codec/internal/expgolomb"

// A plane holds what the kernels need to code its lines in one band.
type plane struct {
	length              int
	lastSpan, lastLanes int // the index of the last span, and its number of samples
	scale               int
	down                uint16    // 2^(16−scale)
	ceiling             int16     // biased, like the samples
	weights             []weights // of each span
	skips               skips     // of the current line
	coded               []laneSet // those that take bits, in each span and in one beyond; or nil
	inLastSpan          laneSet
	book                codebook
	latest              weights // of the tile coded last

	// Only a staged decoder uses the rest.
	stagedBook         stagedBook
	skipsAny, skipsAll bool          // of the current line
	byteWeights        []byteWeights // of each span, if there is a byteWindow
}

func newPlanes(s *shape) []plane {
	planes := make([]plane, s.planes)
	for i := range planes {
		planes[i] = plane{length: s.length, lastSpan: s.spans - 1, lastLanes: s.length - (s.spans-1)*lanes, weights: make([]weights, s.spans), skips: newSkips(s.spans)}
		planes[i].inLastSpan = lanesWhere(func(lane int) bool { return lane < planes[i].lastLanes })
	}
	return planes
}

// start readies the plane for a new frame.
func (p *plane) start(h *header) {
	p.scale, p.ceiling, p.latest = h.scale, int16(h.ceiling^bias), firstWeights
	p.down = 1 << (wordBits - h.scale)
	clear(p.skips)
	p.skipsAny, p.skipsAll = false, false
	p.findCoded()
}

// readSkips reads skips that differ from the previous line's.
func (p *plane) readSkips(r *expgolomb.Reader, k *kernels, groups int) error {
	err := p.skips.read(r, k, groups)
	mixed := p.skips.runEnd(0, groups) < groups
	p.skipsAny, p.skipsAll = mixed || p.skips.has(0), !mixed && p.skips.has(0)
	p.findCoded()
	return err
}

// A laneSet has a bit for each lane of a span. Its bytes are the groups 0, 4, 1,
// 5, 2, 6, 3 and 7: the order in which AVX-512 packs words into bytes.
type laneSet uint64

func laneBit(lane int) laneSet {
	return 1 << (lane/groupSize%4*16 + lane/32*groupSize + lane%groupSize)
}

func lanesWhere(member func(lane int) bool) (set laneSet) {
	for lane := range lanes {
		if member(lane) {
			set |= laneBit(lane)
		}
	}
	return set
}

// unskipped gives the lanes that a span's byte of skips leaves.
var unskipped = func() (sets [256]laneSet) {
	for skipped := range sets {
		sets[skipped] = lanesWhere(func(lane int) bool { return skipped>>(lane/groupSize)&1 == 0 })
	}
	return sets
}()

func (p *plane) findCoded() {
	if p.coded == nil {
		return
	}
	for span, skipped := range p.skips[:p.lastSpan+1] {
		p.coded[span] = unskipped[skipped]
	}
	p.coded[p.lastSpan] &= p.inLastSpan
}

// spread gives the latest weights to the spans of the tile that begins at first.
func (p *plane) spread(first, tileSpans int) {
	for span := first; span < min(first+tileSpans, len(p.weights)); span++ {
		p.weights[span] = p.latest
	}
}
