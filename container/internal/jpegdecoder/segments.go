package jpegdecoder

import (
	"bytes"
	"encoding/binary"

	"example.org/jlx/frame"
)

// The markers of table B.1.
const (
	baselineFrame      = 0xc0
	extendedFrame      = 0xc1
	huffmanTables      = 0xc4
	firstRestart       = 0xd0
	startOfImage       = 0xd8
	endOfImage         = 0xd9
	startOfScan        = 0xda
	quantisationTables = 0xdb
	restartInterval    = 0xdd
	firstApplication   = 0xe0
	adobeApplication   = 0xee
	lastApplication    = 0xef
	comment            = 0xfe
)

// A header is what the segments up to the scan's say.
type header struct {
	width, height  int
	componentCount int
	components     [3]component
	// quantisers are in the order of a block's coefficients.
	quantisers [4]block
	// huffman holds the definitions of the DC and then the AC tables. Baseline has two of each.
	huffman [2][2][]byte
	// interval is the number of MCUs between restarts, or 0.
	interval int
}

type component struct {
	id byte
	// across and down count its blocks in an MCU.
	across, down int
	// These choose its tables.
	quantiser, dc, ac byte
}

// read returns what follows the header of the scan, or nil if anything before it is unusual.
func (h *header) read(file []byte) (scan []byte) {
	*h = header{}
	rest, ok := bytes.CutPrefix(file, []byte{0xff, startOfImage})
	for ok && len(rest) >= 4 && rest[0] == 0xff {
		marker, end := rest[1], 2+int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if marker == startOfScan && h.readScan(rest[4:end]) {
			return rest[end:]
		}
		ok, rest = h.readSegment(marker, rest[4:end]), rest[end:]
	}
	return nil
}

func (h *header) readSegment(marker byte, body []byte) bool {
	switch marker {
	case baselineFrame, extendedFrame:
		return h.componentCount == 0 && h.readFrame(body)
	case huffmanTables:
		return h.readHuffman(body)
	case quantisationTables:
		return h.readQuantisers(body)
	case restartInterval:
		if len(body) != 2 {
			return false
		}
		h.interval = int(binary.BigEndian.Uint16(body))
		return true
	case adobeApplication:
		// A transform of 0 may mean that three components are RGB.
		const transformAt = 11
		return len(body) <= transformAt || body[transformAt] != 0
	}
	return marker >= firstApplication && marker <= lastApplication || marker == comment
}

func (h *header) readFrame(body []byte) bool {
	const fixedSize, precision = 6, 8
	count := (len(body) - fixedSize) / 3
	if count != 1 && count != 3 || len(body) != fixedSize+3*count || body[0] != precision || int(body[5]) != count {
		return false
	}
	h.height, h.width, h.componentCount = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:])), count
	for i := range count {
		field := body[fixedSize+3*i:]
		c := component{id: field[0], across: int(field[1] >> 4), down: int(field[1] & 15), quantiser: field[2]}
		if min(c.across, c.down) < 1 || max(c.across, c.down) > 2 || int(c.quantiser) >= len(h.quantisers) {
			return false
		}
		h.components[i] = c
	}
	if count == 1 {
		// The MCU of a lone component is one block, whatever its factors (A.2.2).
		h.components[0].across, h.components[0].down = 1, 1
		return true
	}
	return h.isUsualYCbCr()
}

func (h *header) isUsualYCbCr() bool {
	const maxBlocks = 10
	y, cb, cr := h.components[0], h.components[1], h.components[2]
	areDistinct := y.id != cb.id && y.id != cr.id && cb.id != cr.id
	isChromaAlike := cb.across == cr.across && cb.down == cr.down
	return areDistinct && y.id != 'R' && isChromaAlike && cb.across <= y.across && cb.down <= y.down && y.across*y.down+2*cb.across*cb.down <= maxBlocks
}

func (h *header) readHuffman(body []byte) bool {
	for len(body) > maxCodeLength {
		class, index, symbols := body[0]>>4, body[0]&15, 0
		for _, count := range body[1:][:maxCodeLength] {
			symbols += int(count)
		}
		end := 1 + maxCodeLength + symbols
		if class > 1 || index > 1 || symbols == 0 || symbols > maxSymbols || end > len(body) {
			return false
		}
		h.huffman[class][index], body = body[1:end], body[end:]
	}
	return len(body) == 0
}

func (h *header) readQuantisers(body []byte) bool {
	for len(body) > 0 {
		size, index := 1+int(body[0]>>4), int(body[0]&15)
		if size > 2 || index >= len(h.quantisers) || len(body) <= size*blockSize {
			return false
		}
		for k, place := range zigzag {
			step := int32(body[1+k])
			if size == 2 {
				step = int32(binary.BigEndian.Uint16(body[1+2*k:]))
			}
			h.quantisers[index][place] = step
		}
		body = body[1+size*blockSize:]
	}
	return true
}

// readScan reports whether the scan has all the components, in their order.
func (h *header) readScan(body []byte) bool {
	if h.componentCount == 0 || len(body) != 4+2*h.componentCount || int(body[0]) != h.componentCount {
		return false
	}
	for i := range h.componentCount {
		c, field := &h.components[i], body[1+2*i:]
		c.dc, c.ac = field[1]>>4, field[1]&15
		if field[0] != c.id || c.dc > 1 || c.ac > 1 {
			return false
		}
	}
	return true
}

func (h *header) describes(l frame.Layout) bool {
	return h.width == l.Width && h.height == l.Height && h.componentCount >= l.Channels() && l.SampleBytes() == 1
}
