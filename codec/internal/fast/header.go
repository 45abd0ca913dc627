package fast

import "example.org/jlx/codec/internal/expgolomb"

// A mode is the first byte of a block.
type mode byte

const (
	modeStored mode = iota
	modeAlone
	modeKeyed
)

// codedHeaderSize covers the mode and the number of words.
const codedHeaderSize = 5

const minScale, maxScale = 1, 11

// A header holds what all bands of a frame share.
type header struct {
	mode      mode
	shift     int    // low bits left out of every sample
	scale     int    // low bits of an activity that its class ignores
	ceiling   uint16 // of predictions
	bandRows  int
	tileSpans int
	fills     [maxPlanes]uint16 // the samples above the picture
}

func (h *header) write(w *expgolomb.Writer, s *shape) {
	w.Bits(uint32(h.shift), 4)
	w.Bits(uint32(h.scale), 4)
	w.Bits(uint32(h.ceiling), 16)
	w.Bits(uint32(h.bandRows/minBandRows-1), 8)
	w.Bits(uint32(h.tileSpans-1), 8)
	for _, fill := range h.fills[:s.planes] {
		w.Bits(uint32(fill), 16)
	}
}

// minBandRows divides the height of every band but the last.
const minBandRows = 8

func (h *header) read(r *expgolomb.Reader, s *shape) error {
	h.shift, h.scale = int(r.Bits(4)), int(r.Bits(4))
	h.ceiling = uint16(r.Bits(16))
	h.bandRows, h.tileSpans = int(r.Bits(8)+1)*minBandRows, int(r.Bits(8)+1)
	for plane := range s.planes {
		h.fills[plane] = uint16(r.Bits(16))
	}
	if r.Failed() || h.shift >= 8*s.sampleSize || h.scale < minScale || h.scale > maxScale {
		return damaged("its header is impossible")
	}
	return nil
}
