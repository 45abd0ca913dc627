package reference

import "slices"

// The packing flags.
const (
	bigEndian = 1 << iota
	bgr
	filler
	flipRows
	flipColumns
	transpose

	allFlags = 1<<iota - 1
)

type packing struct {
	depth, shift, stride, flags int
}

func readPacking(r *byteReader, l Layout) packing {
	return packing{depth: r.uintTo(l.sampleBits()), shift: r.uintTo(15), stride: r.uintTo(maxFrameBytes), flags: r.uintTo(allFlags)}
}

func (p packing) has(flag int) bool { return p.flags&flag != 0 }

// pack follows "Packing a frame".
func (p packing) pack(l Layout, samples []uint16) []byte {
	var out bitWriter
	for y, row := range p.arrange(l, samples) {
		for _, pixel := range row {
			p.writePixel(&out, pixel)
		}
		if p.stride != 0 {
			padding := 8*p.stride*(y+1) - out.at
			require(padding >= 0, "a row fits its stride")
			out.put(0, padding)
		}
	}
	return out.data
}

// arrange does steps 1 to 3, and gives rows of pixels of samples.
func (p packing) arrange(l Layout, samples []uint16) [][][]uint16 {
	pixels := slices.Collect(slices.Chunk(samples, l.channels()))
	rows := slices.Collect(slices.Chunk(pixels, l.Width))
	if p.has(transpose) {
		rows = make([][][]uint16, l.Width)
		for i, pixel := range pixels {
			rows[i%l.Width] = append(rows[i%l.Width], pixel)
		}
	}
	if p.has(flipRows) {
		slices.Reverse(rows)
	}
	if p.has(flipColumns) {
		for _, row := range rows {
			slices.Reverse(row)
		}
	}
	if p.has(bgr) {
		for _, pixel := range pixels {
			slices.Reverse(pixel)
		}
	}
	return rows
}

// writePixel does steps 4 and 5.
func (p packing) writePixel(out *bitWriter, pixel []uint16) {
	for _, sample := range pixel {
		v := int(sample) << p.shift
		if p.depth == 16 && !p.has(bigEndian) {
			out.put(v, 8)
			out.put(v>>8, 8)
		} else {
			out.put(v, p.depth)
		}
	}
	if p.has(filler) {
		out.put(0, 8)
	}
}
