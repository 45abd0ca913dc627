package packing

import (
	"iter"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// Unpack overwrites dst with the samples in src, which holds at least Size
// bytes. Companded samples stay codes, so that Pack can undo it.
func (p Packing) Unpack(dst *frame.Frame, src []byte) { p.unpack(active, dst, src, false) }

// Decode is Unpack followed, for companded samples, by [Linearise].
func (p Packing) Decode(dst *frame.Frame, src []byte) { p.unpack(active, dst, src, p.Companded) }

func (p Packing) unpack(k *kernels, dst *frame.Frame, src []byte, linear bool) {
	rows := dst
	if p.Transpose {
		rows = spare.Frame(p.Stored(dst.Layout))
		defer spare.Return(rows)
	}
	pitch, swaps := p.pitch(dst.Layout), p.onlySwapsColours()
	for y, row := range p.storedRows(rows, p.rowsAtOnce(dst.Layout)) {
		bit := y * pitch
		if swaps {
			activeMovers.swapColours(row, src[bit/8:], p.Depth/8)
			continue
		}
		p.unpackRow(k, row, src[bit/8:], bit%8)
		if linear {
			k.linearise(Words(row))
		}
		if p.Shift > 0 {
			k.alignRight(Words(row), p.Shift)
		}
		if p.FlipH || p.BGR {
			p.reorder(row, dst.Layout)
		}
	}
	if p.Transpose {
		transpose(dst, rows)
	}
}

// rowsAtOnce returns how many rows can be taken for one, within the first-level cache.
func (p Packing) rowsAtOnce(l frame.Layout) int {
	const mostBytes = 16 << 10
	if p.FlipV || p.FlipH || !p.isDense(l) {
		return 1
	}
	return max(mostBytes/p.Stored(l).Stride(), 1)
}

// storedRows yields the rows of f in the stored order, so many joined, with the number of the first.
func (p *Packing) storedRows(f *frame.Frame, joined int) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		stride, height := f.Stride(), f.Height
		for y := 0; y < height; y += joined {
			first := y
			if p.FlipV {
				first = height - 1 - y
			}
			if !yield(y, f.Pix[first*stride:min(first+joined, height)*stride]) {
				return
			}
		}
	}
}

// unpackRow fills row from the samples that begin skip bits into src.
func (p *Packing) unpackRow(k *kernels, row, src []byte, skip int) {
	switch {
	case p.Filler:
		for x := range len(row) / 3 {
			*(*[3]byte)(row[3*x:]) = [3]byte(src[4*x:])
		}
	case p.Depth == 16 && p.BigEndian:
		swapBytes(row, src)
	case p.Depth == 8 || p.Depth == 16:
		copy(row, src[:len(row)])
	case p.Depth < 8:
		readBits(row, src, skip, p.Depth)
	case p.Scheme != BitStream:
		k.readGroups(p.Scheme, Words(row), src, skip)
	default:
		k.readWords(Words(row), src, skip, p.Depth)
	}
}

// reorder applies FlipH and BGR to a row. It is its own inverse.
func (p Packing) reorder(row []byte, l frame.Layout) {
	// Reversing the samples reverses each pixel's colours as well.
	swap := l.Pixel == frame.RGB && p.BGR != p.FlipH
	if l.Bits > 8 {
		reorder(Words(row), p.FlipH, swap)
	} else {
		reorder(row, p.FlipH, swap)
	}
}

func reorder[S sample](row []S, reverse, swapColours bool) {
	if reverse {
		slices.Reverse(row)
	}
	for ; swapColours && len(row) >= 3; row = row[3:] {
		row[0], row[2] = row[2], row[0]
	}
}
