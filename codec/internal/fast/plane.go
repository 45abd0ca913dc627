package fast

// A plane holds what the kernels need to code its lines in one band.
type plane struct {
	length              int
	lastSpan, lastLanes int // the index of the last span, and its number of samples
	scale               int
	ceiling             int16     // biased, like the samples
	weights             []weights // of each span
	skips               skips     // of the current line
	book                codebook
	latest              weights // of the tile coded last
}

func newPlanes(s *shape) []plane {
	planes := make([]plane, s.planes)
	for i := range planes {
		planes[i] = plane{length: s.length, lastSpan: s.spans - 1, lastLanes: s.length - (s.spans-1)*lanes, weights: make([]weights, s.spans), skips: newSkips(s.spans)}
	}
	return planes
}

// start readies the plane for a new frame.
func (p *plane) start(h *header) {
	p.scale, p.ceiling, p.latest = h.scale, int16(h.ceiling^bias), firstWeights
	clear(p.skips)
}

// spread gives the latest weights to the spans of the tile that begins at first.
func (p *plane) spread(first, tileSpans int) {
	for span := first; span < min(first+tileSpans, len(p.weights)); span++ {
		p.weights[span] = p.latest
	}
}
