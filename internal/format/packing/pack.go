package packing

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// Pack overwrites the first Size bytes of dst with the stored form of src. It
// is the inverse of Unpack, except that it writes zeros where Unpack reads
// nothing: padding, filler and the bits that Shift drops.
func (p Packing) Pack(dst []byte, src *frame.Frame) {
	if plain := Plain(src.Layout); p == plain || p == (Packing{Depth: plain.Depth, Stride: src.Stride()}) {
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
	line.Height = 1
	row := spare.Frame(line)
	defer spare.Return(row)

	clear(dst[:p.Size(src.Layout)])
	pitch := p.pitch(src.Layout)
	for y := range rows.Height {
		copy(row.Pix, rows.Row(p.rowIndex(y, rows.Height)))
		p.reorder(row.Pix, line)
		if p.Shift > 0 {
			shiftUp(row.Pix16(), p.Shift)
		}
		p.packRow(dst[y*pitch/8:], row.Pix, y*pitch%8)
	}
}

// packRow adds row to the zeros that begin skip bits into dst.
func (p Packing) packRow(dst, row []byte, skip int) {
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
	case p.Scheme != BitStream:
		groups[p.Scheme].write(dst, Words(row), skip)
	default:
		writeBits(dst, Words(row), skip, p.Depth)
	}
}

func shiftUp(row []uint16, by int) {
	for i := range row {
		row[i] <<= by & 15
	}
}
