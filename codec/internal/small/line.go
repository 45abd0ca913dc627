package small

import "encoding/binary"

// A line is one row of a plane, where it lies in a frame.
type line struct {
	bytes        []byte
	count, pitch int // samples, and bytes from one to the next
	deep         bool
}

// lineOf returns row y of a plane, or the nearest one that the frame has.
func (s *shape) lineOf(pix []byte, plane, y int) (l line, exact bool) {
	channels := s.layout.Channels()
	column, row, channel := 0, 0, plane
	if s.step == 2 {
		column, row, channel = plane&1, plane>>1, 0
	}
	nearest := min(max(y, 0), s.inPlane(s.layout.Height-row)-1)
	first := ((nearest*s.step+row)*s.layout.Width+column)*channels + channel
	return line{
		bytes: pix[first*s.sampleSize:], count: s.inPlane(s.layout.Width - column),
		pitch: s.step * channels * s.sampleSize, deep: s.sampleSize == 2,
	}, nearest == y
}

// inPlane returns how many of some pixels in a row or column belong to the plane of the first.
func (s *shape) inPlane(pixels int) int { return (pixels + s.step - 1) >> ((s.step - 1) & 1) }

func (l *line) at(x int) uint16 {
	if i := x * l.pitch; l.deep {
		return uint16(l.bytes[i]) | uint16(l.bytes[i+1])<<8
	}
	return uint16(l.bytes[x*l.pitch])
}

// A span is a palette without gaps: the samples (low + rank) << shift, for the ranks up to top.
type span struct{ shift, low, top int }

func (s span) rank(sample uint16) uint16 {
	return uint16(min(max(int(sample>>(s.shift&15))-s.low, 0), s.top))
}

func (s span) sample(rank uint16) uint16 { return (rank + uint16(s.low)) << (s.shift & 15) }

// spanOf returns the span of a plane's ranks or, if its palette has gaps, that of its values.
func (w *window) spanOf(p *plane) span {
	if p.hasGaps() {
		return span{w.shift, 0, int(p.values[p.top()])}
	}
	return span{w.shift, int(p.values[0]), p.top()}
}

// load fills the halves of a row with the ranks of a line's samples, repeating the last.
func (w *window) load(halves [2][]uint16, l line, p *plane) {
	s, pairs := w.spanOf(p), l.count/2
	w.kernels.unzip(halves, l, s, pairs)
	for _, half := range halves {
		fill(half[pairs:], s.rank(l.at(l.count-1)))
		if p.hasGaps() {
			translate(half, half, p.ranks)
		}
	}
}

// store sets a line's samples from the halves of a row of ranks.
func (w *window) store(halves [2][]uint16, l line, p *plane) {
	s, pairs := w.spanOf(p), l.count/2
	if p.hasGaps() {
		for parity, half := range halves {
			translate(w.values[parity], half, p.values)
		}
		halves = w.values
	}
	w.kernels.zip(halves, l, s, pairs)
	if l.count%2 == 1 {
		l.set(l.count-1, s.sample(halves[0][pairs]))
	}
}

func (l *line) set(x int, sample uint16) {
	if l.deep {
		binary.LittleEndian.PutUint16(l.bytes[x*l.pitch:], sample)
	} else {
		l.bytes[x*l.pitch] = byte(sample)
	}
}

func translate(to, from, table []uint16) {
	to = to[:len(from)]
	for u, v := range from {
		to[u] = table[v]
	}
}

func fill(row []uint16, v uint16) {
	for x := range row {
		row[x] = v
	}
}

func unzipPlain(halves [2][]uint16, l line, s span, pairs int) {
	bytes, pitch := l.bytes, 2*l.pitch
	for parity, half := range halves {
		ranks := half[:pairs]
		if at := parity * l.pitch; l.deep {
			for u := range ranks {
				ranks[u], at = s.rank(binary.LittleEndian.Uint16(bytes[at:at+2])), at+pitch
			}
		} else {
			for u := range ranks {
				ranks[u], at = s.rank(uint16(bytes[at])), at+pitch
			}
		}
	}
}

func zipPlain(halves [2][]uint16, l line, s span, pairs int) {
	bytes, pitch := l.bytes, 2*l.pitch
	for parity, half := range halves {
		if at := parity * l.pitch; l.deep {
			for _, rank := range half[:pairs] {
				binary.LittleEndian.PutUint16(bytes[at:at+2], s.sample(rank))
				at += pitch
			}
		} else {
			for _, rank := range half[:pairs] {
				bytes[at], at = byte(s.sample(rank)), at+pitch
			}
		}
	}
}
