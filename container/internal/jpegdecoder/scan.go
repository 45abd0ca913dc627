package jpegdecoder

import (
	"bytes"
	"slices"
)

// padding is more than a block can take, with room to read a word at its end.
const padding = 256 + 8

// A scan reads the entropy-coded data.
type scan struct {
	// data has neither stuffed bytes nor markers, and is followed by padding.
	data []byte
	// ends are where the restart intervals end in data.
	ends []int
	// interval is the present one. bit is the position in data.
	interval int
	bit      uint
}

// load reports whether coded has only restart markers, in their order, until the end of the image.
func (s *scan) load(coded []byte) bool {
	const stuffing, restartMarkers = 0, 8
	*s = scan{data: s.data[:0], ends: s.ends[:0]}
	for {
		at := bytes.IndexByte(coded, 0xff)
		if at < 0 || at+1 == len(coded) {
			return false
		}
		s.data = append(s.data, coded[:at]...)
		switch coded[at+1] {
		case stuffing:
			s.data = append(s.data, 0xff)
		case byte(firstRestart + len(s.ends)%restartMarkers):
			s.ends = append(s.ends, len(s.data))
		case endOfImage:
			s.ends = append(s.ends, len(s.data))
			s.data = slices.Grow(s.data, padding)[:len(s.data)+padding]
			return true
		default:
			return false
		}
		coded = coded[at+2:]
	}
}

// restart goes on to the next interval, and reports whether there is one.
func (s *scan) restart() bool {
	s.bit = 8 * uint(s.ends[s.interval])
	s.interval++
	return s.interval < len(s.ends)
}

// read reports whether the present interval holds count more MCUs that are sound.
func (s *scan) read(k *kernels, slots []slot, first, count int) (ok bool) {
	end := s.ends[s.interval]
	s.bit, ok = k.readMCUs(slots, s.data[:end+padding], s.bit, first, first+count)
	return ok && s.bit <= 8*uint(end)
}
