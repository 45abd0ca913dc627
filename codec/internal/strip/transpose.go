package strip

import "unsafe"

// lineUnit divides the length of a line.
const lineUnit = 16

// A transposition moves pixels between lineSize vectors that lie columnSize
// bytes apart, and a line of lineSize bytes for each of their lanes.
type transposition func(lines *byte, vectors *uint16, lineSize, columnSize int)

// A transposer interleaves lines into vectors, and deinterleaves them again.
type transposer struct{ interleave, deinterleave transposition }

func plainTransposer(lanes int) transposer {
	plain := func(move func(line []byte, lane []uint16, stride int)) transposition {
		return func(lines *byte, vectors *uint16, lineSize, columnSize int) {
			stride := columnSize / 2
			l, v := unsafe.Slice(lines, lanes*lineSize), unsafe.Slice(vectors, (lineSize-1)*stride+lanes)
			for lane := range lanes {
				move(l[lane*lineSize:][:lineSize], v[lane:], stride)
			}
		}
	}
	return transposer{plain(interleaveLane), plain(deinterleaveLane)}
}

func interleaveLane(line []byte, lane []uint16, stride int) {
	for x, pixel := range line {
		lane[x*stride] = uint16(pixel)
	}
}

func deinterleaveLane(line []byte, lane []uint16, stride int) {
	for x := range line {
		line[x] = byte(lane[x*stride])
	}
}
