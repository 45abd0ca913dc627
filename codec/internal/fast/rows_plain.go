package fast

import "encoding/binary"

var plainRows = rowKernels{{splitBytes, mergeBytes}, {splitWords, mergeWords}}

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

// splitMonoBytes takes four pairs at a time. The last four overlap those before.
func splitMonoBytes(lines []strip, row []byte, pairs, shift int) (used uint16) {
	even, odd, kept := littleEndian(lines[0][margin:]), littleEndian(lines[1][margin:]), each*(0xff>>shift)
	var all quad
	for next := 0; next < 2*pairs; next += 8 {
		at := min(next, 2*pairs-8)
		q := loadQuad(row, at)
		all, q = all|q, q>>(shift&7)
		storeQuad(even, at, q&kept|each*bias)
		storeQuad(odd, at, q>>8&kept|each*bias)
	}
	all |= all >> 32
	all |= all >> 16
	return uint16(uint8(all | all>>8))
}

func mergeMonoBytes(lines []strip, row []byte, pairs, shift int) {
	even, odd, kept := littleEndian(lines[0][margin:]), littleEndian(lines[1][margin:]), each*(0xff>>shift)
	for next := 0; next < 2*pairs; next += 8 {
		at := min(next, 2*pairs-8)
		storeQuad(row, at, (loadQuad(even, at)&kept|loadQuad(odd, at)&kept<<8)<<(shift&7))
	}
}

func loadQuad(b []byte, at int) quad { return quad(binary.LittleEndian.Uint64(b[at : at+8 : at+8])) }

func storeQuad(b []byte, at int, q quad) { binary.LittleEndian.PutUint64(b[at:at+8:at+8], uint64(q)) }
