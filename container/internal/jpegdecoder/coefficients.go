package jpegdecoder

import (
	"encoding/binary"
	"math/bits"
)

// A slot is the place of one block in each MCU of a row. The assembly relies on its layout.
type slot struct {
	dc, ac *table
	// predictor is the component's last DC coefficient.
	predictor *int32
	// blocks has that of each MCU at a multiple of step.
	step   int
	blocks []block
}

func readMCUs(slots []slot, data []byte, bit uint, first, end int) (uint, bool) {
	for mcu := first; mcu < end; mcu++ {
		for i := range slots {
			s := &slots[i]
			b := &s.blocks[mcu*s.step]
			if bit > 8*uint(len(data)-padding) {
				return 0, false
			}
			used, ok := readBlock(b, (*blockData)(data[bit/8:]), s.dc, s.ac, bit%8)
			if !ok {
				return 0, false
			}
			bit = bit&^7 + used
			*s.predictor += b[0]
			b[0] = *s.predictor
		}
	}
	return bit, true
}

type blockData [padding]byte

// window returns 57 bits or more, the first one highest.
func (d *blockData) window(bit uint) uint64 {
	at := uint(uint8(bit / 8))
	return binary.BigEndian.Uint64(d[at:at+8]) << (bit % 8)
}

// readBlock begins at one of the first eight bits of data, and returns the bit after the
// block. The DC coefficient is left as its difference from the one before.
func readBlock(b *block, data *blockData, dc, ac *table, bit uint) (end uint, ok bool) {
	window := data.window(bit)
	e := dc.lookUp(window)
	k := e.advance() - 1
	for ; k < blockSize; k += e.advance() {
		// The amplitude comes lowest and the next word highest, so its lookup need not wait for a new window.
		window = bits.RotateLeft64(window, int(e))
		bit += e.bitCount()
		b[zigzag[k]%blockSize] = e.amplitude(window)
		if k == blockSize-1 {
			return bit, true
		}
		e = ac.lookUp(window)
		window = data.window(bit)
	}
	return bit + e.bitCount(), e.advance() == endOfBlock
}
