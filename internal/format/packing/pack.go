package packing

import (
	"encoding/binary"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// Pack overwrites the first Size bytes of dst with the stored form of src. It
// is the inverse of Unpack, except that it writes zeros where Unpack reads
// nothing: padding, filler and the bits that Shift drops.
func (p Packing) Pack(dst []byte, src *frame.Frame) { p.pack(activeMovers, dst, src) }

func (p Packing) pack(m *movers, dst []byte, src *frame.Frame) {
	if p.isPlain(src.Layout) {
		copy(dst, src.Pix)
		return
	}
	rows := src
	if p.Transpose {
		rows = spare.Frame(p.Stored(src.Layout))
		defer spare.Return(rows)
		transpose(rows, src)
	}
	line := rows.Layout
	line.Height = p.rowsAtOnce(src.Layout)
	var changed *frame.Frame
	swaps := p.onlySwapsColours()
	if p.FlipH || p.BGR && !swaps || p.Shift > 0 {
		changed = spare.Frame(line)
		defer spare.Return(changed)
	}
	dst = dst[:p.Size(src.Layout)]
	pitch, moves := p.pitch(src.Layout), movesOf()[form{p.Scheme, p.Depth}]
	if !p.isDense(src.Layout) {
		clear(dst)
	}
	for y, row := range p.storedRows(rows, line.Height) {
		to := dst[y*pitch/8:]
		if swaps {
			m.swapColours(to[:len(row)], row, p.Depth/8)
			continue
		}
		if changed != nil {
			row = changed.Pix[:copy(changed.Pix, row)]
			p.reorder(row, line)
			shiftUp(row, p.Shift)
		}
		p.packRow(m, moves, to, row, y*pitch%8)
	}
}

// isPlain reports whether a stored picture is the frame's own bytes.
func (p Packing) isPlain(l frame.Layout) bool {
	plain := Plain(l)
	return p == plain || p == Packing{Depth: plain.Depth, Stride: l.Stride()}
}

// isDense reports whether the samples of each row fill whole bytes, with nothing between.
func (p Packing) isDense(l frame.Layout) bool {
	return !p.Filler && p.pitch(l) == p.rowBits(l) && p.pitch(l)%8 == 0
}

// onlySwapsColours reports whether a stored row is the frame's but for its order of colours.
func (p Packing) onlySwapsColours() bool {
	return p.BGR && p.Depth%8 == 0 && !p.FlipH && !p.Filler && !p.BigEndian && p.Shift == 0
}

// packRow puts row skip bits into dst. A byte that it fills only in part must begin as zero.
func (p *Packing) packRow(m *movers, moves *bitMoves, dst, row []byte, skip int) {
	switch {
	case p.Filler:
		for x := range len(row) / 3 {
			*(*[3]byte)(dst[4*x:]) = [3]byte(row[3*x:])
		}
	case p.Depth == 16 && p.BigEndian:
		swapBytes(dst[:len(row)], row)
	case p.Depth == 8 || p.Depth == 16:
		copy(dst, row)
	case p.Depth < 8:
		writeBits(dst, row, skip, p.Depth)
	default:
		m.write(form{p.Scheme, p.Depth}, moves, dst, Words(row), skip)
	}
}

// shiftUp shifts a row of 16-bit samples, four at a time.
func shiftUp(row []byte, by int) {
	if by == 0 {
		return
	}
	kept := uint64(uint16(0xffff<<by)) * 0x0001_0001_0001_0001
	for ; len(row) >= 8; row = row[8:] {
		binary.LittleEndian.PutUint64(row, binary.LittleEndian.Uint64(row)<<(by&15)&kept)
	}
	for i := range Words(row) {
		Words(row)[i] <<= by
	}
}
