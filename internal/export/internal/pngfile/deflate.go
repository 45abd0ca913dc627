package pngfile

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The constants of deflate, RFC 1951.
const (
	endOfBlock    = 256
	symbols       = 286
	minMatch      = 3
	maxMatch      = 258
	lengthSymbols = 19
	maxLengthCode = 7
	// maxCode is one less than deflate allows, so that four codes fit in a word.
	maxCode = 14
)

var lengthOrder = [lengthSymbols]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// A run repeats the byte before start.
type run struct{ start, length int }

// A huffmanCoder writes deflate blocks of literals and runs.
type huffmanCoder struct {
	// out is complete up to its length; pending holds count more bits.
	out     []byte
	pending uint64
	count   uint

	runs    []run
	counts  [symbols]uint32
	codes   [symbols]code
	builder codeBuilder
}

func (h *huffmanCoder) reset(out []byte) { h.out, h.pending, h.count = out, 0, 0 }

func (h *huffmanCoder) finish() []byte {
	h.writeBits(0, 7)
	return h.out
}

func (h *huffmanCoder) writeBlock(data []byte, last bool) {
	h.tally(data)
	h.builder.build(h.codes[:], h.counts[:], maxCode)
	h.writeHeader(last)
	at := 0
	for _, r := range h.runs {
		h.writeLiterals(data[at:r.start])
		symbol, extra, extraBits := lengthCode(r.length)
		h.write(h.codes[symbol])
		h.writeBits(extra, extraBits+1) // with the one distance code, a zero bit
		at = r.start + r.length
	}
	h.writeLiterals(data[at:])
	h.write(h.codes[endOfBlock])
}

// tally finds the runs, and counts the symbols that data takes.
func (h *huffmanCoder) tally(data []byte) {
	// Separate tables keep equal neighbours from waiting for each other.
	var lanes [4][256]uint32
	h.runs, h.counts = h.runs[:0], [symbols]uint32{endOfBlock: 1}
	at := 0
	for at+8 <= len(data) {
		v := word(data[at : at+8])
		if v == bits.RotateLeft64(v, 8) && at > 0 && data[at-1] == byte(v) {
			r := run{at, runLength(data[at:min(at+maxMatch, len(data))])}
			symbol, _, _ := lengthCode(r.length)
			h.counts[symbol]++
			h.runs = append(h.runs, r)
			at += r.length
			continue
		}
		lanes[0][byte(v)]++
		lanes[1][byte(v>>8)]++
		lanes[2][byte(v>>16)]++
		lanes[3][byte(v>>24)]++
		lanes[0][byte(v>>32)]++
		lanes[1][byte(v>>40)]++
		lanes[2][byte(v>>48)]++
		lanes[3][byte(v>>56)]++
		at += 8
	}
	for _, b := range data[at:] {
		lanes[0][b]++
	}
	for b := range 256 {
		h.counts[b] = lanes[0][b] + lanes[1][b] + lanes[2][b] + lanes[3][b]
	}
}

// runLength counts the leading equal bytes of data, which has at least eight.
func runLength(data []byte) int {
	n, first := 8, word(data)
	for n+8 <= len(data) && word(data[n:]) == first {
		n += 8
	}
	for n < len(data) && data[n] == byte(first) {
		n++
	}
	return n
}

// lengthCode is the table of section 3.2.5.
func lengthCode(length int) (symbol int, extra uint64, extraBits uint) {
	if length == maxMatch {
		return symbols - 1, 0, 0
	}
	n := uint(length - minMatch)
	extraBits = uint(max(bits.Len(n)-3, 0))
	return endOfBlock + 1 + int(4*extraBits+n>>extraBits), uint64(n) & (1<<extraBits - 1), extraBits
}

// writeHeader sends the codes as section 3.2.7 says. The only distance is 1,
// with a code of one bit.
func (h *huffmanCoder) writeHeader(last bool) {
	const dynamic, distanceLength = 2 << 1, 1
	counts := [lengthSymbols]uint32{distanceLength: 1}
	for _, c := range h.codes {
		counts[c.length()]++
	}
	var codes [lengthSymbols]code
	h.builder.build(codes[:], counts[:], maxLengthCode)

	kind := uint64(dynamic)
	if last {
		kind |= 1
	}
	h.writeBits(kind, 3)
	h.writeBits(symbols-257, 5)
	h.writeBits(0, 5)
	h.writeBits(lengthSymbols-4, 4)
	for _, symbol := range lengthOrder {
		h.writeBits(uint64(codes[symbol].length()), 3)
	}
	for _, c := range h.codes {
		h.write(codes[c.length()])
	}
	h.write(codes[distanceLength])
}

func (h *huffmanCoder) write(c code) { h.writeBits(c.bits(), c.length()) }

func (h *huffmanCoder) writeBits(value uint64, n uint) {
	h.pending |= value << h.count
	for h.count += n; h.count >= 8; h.count -= 8 {
		h.out = append(h.out, byte(h.pending))
		h.pending >>= 8
	}
}

func (h *huffmanCoder) writeLiterals(data []byte) {
	h.out = slices.Grow(h.out, 2*len(data)+8)
	out, at := h.out[:cap(h.out)], uint(len(h.out))
	pending, count, codes := h.pending, h.count, &h.codes
	whole := len(data) &^ 3
	for i := 0; i < whole; i += 4 {
		four := data[i : i+4 : i+4]
		a, b, c, d := codes[four[0]], codes[four[1]], codes[four[2]], codes[four[3]]
		joined := ((d.bits()<<(c&63)|c.bits())<<(b&63)|b.bits())<<(a&63) | a.bits()
		pending |= joined << (count & 63)
		count += (a + b + c + d).length()
		binary.LittleEndian.PutUint64(out[at:at+8], pending)
		at += count >> 3
		pending >>= count & 56
		count &= 7
	}
	h.out, h.pending, h.count = out[:at], pending, count
	for _, b := range data[whole:] {
		h.write(codes[b])
	}
}
