package fast

import "encoding/binary"

// minKernelPairs is the shortest row, in pairs of pixels, that vector kernels take.
const minKernelPairs = 32

// A rowKernel moves pairs of pixels between a row and its lines.
type rowKernel struct {
	split func(lines []strip, row []byte, pairs, shift int) (used uint16)
	merge func(lines []strip, row []byte, pairs, shift int)
}

// rowKernels has a kernel for samples of one byte and of two.
type rowKernels [2]rowKernel

var plainRows = rowKernels{{splitBytes, mergeBytes}, {splitWords, mergeWords}}

func (k *kernels) rowKernel(s *shape) rowKernel {
	set := k.mono
	if s.channels > 1 {
		set = k.rgb
	}
	if s.Width < 2*minKernelPairs {
		set = plainRows
	}
	return set[s.sampleSize-1]
}

// split deals row y of pix out to its lines in the ring, and returns the OR of
// its samples. In a row of odd width the last pixel counts twice.
func (w *window) split(r *ring, pix []byte, y, shift int) uint16 {
	lines, row, pairs := r.row(y), w.rows(pix, y, y+1), w.Width/2
	used := w.rowKernel.split(lines, row, pairs, shift)
	for n, s := range lines {
		if pairs < w.length {
			v := sampleAt(row, 2*pairs*w.channels+n/2, w.sampleSize)
			s[margin+pairs], used = int16(v>>shift^bias), used|v
		}
		s.extend(w.length)
	}
	return used
}

// merge fills row y of pix from the window's samples.
func (w *window) merge(pix []byte, y, shift int) {
	lines, row, pairs := w.samples.row(y), w.rows(pix, y, y+1), w.Width/2
	w.rowKernel.merge(lines, row, pairs, shift)
	if pairs < w.length {
		for c := range w.channels {
			setSample(row, 2*pairs*w.channels+c, w.sampleSize, (uint16(lines[2*c][margin+pairs])^bias)<<shift)
		}
	}
}

func sampleAt(pix []byte, i, size int) uint16 {
	if size == 1 {
		return uint16(pix[i])
	}
	return binary.LittleEndian.Uint16(pix[2*i:])
}

func setSample(pix []byte, i, size int, v uint16) {
	if size == 1 {
		pix[i] = byte(v)
		return
	}
	binary.LittleEndian.PutUint16(pix[2*i:], v)
}

// firstSample returns the index in a row of the first sample of a line.
func firstSample(line, lines int) int { return line&1*lines/2 + line/2 }

func splitBytes(lines []strip, row []byte, pairs, shift int) (used uint16) {
	for n, s := range lines {
		line, at := s[margin:][:pairs], firstSample(n, len(lines))
		for i := range line {
			v := uint16(row[at])
			line[i], used, at = int16(v>>(shift&15)^bias), used|v, at+len(lines)
		}
	}
	return used
}

func splitWords(lines []strip, row []byte, pairs, shift int) (used uint16) {
	for n, s := range lines {
		line, at := s[margin:][:pairs], 2*firstSample(n, len(lines))
		for i := range line {
			v := binary.LittleEndian.Uint16(row[at : at+2 : at+2])
			line[i], used, at = int16(v>>(shift&15)^bias), used|v, at+2*len(lines)
		}
	}
	return used
}

func mergeBytes(lines []strip, row []byte, pairs, shift int) {
	for n, s := range lines {
		at := firstSample(n, len(lines))
		for _, v := range s[margin:][:pairs] {
			row[at] = byte(v << (shift & 15))
			at += len(lines)
		}
	}
}

func mergeWords(lines []strip, row []byte, pairs, shift int) {
	for n, s := range lines {
		at := 2 * firstSample(n, len(lines))
		for _, v := range s[margin:][:pairs] {
			binary.LittleEndian.PutUint16(row[at:at+2:at+2], (uint16(v)^bias)<<(shift&15))
			at += 2 * len(lines)
		}
	}
}
