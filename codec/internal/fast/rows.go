package fast

import "encoding/binary"

// minKernelPairs is the shortest row, in pairs of pixels, for kernels other than plainRows.
const minKernelPairs = 32

// A rowKernel moves pairs of pixels between a row and its lines.
type rowKernel struct {
	split func(lines []strip, row []byte, pairs, shift int) (used uint16)
	merge func(lines []strip, row []byte, pairs, shift int)
}

// rowKernels has a kernel for samples of one byte and of two.
type rowKernels [2]rowKernel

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
