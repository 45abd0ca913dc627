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
	depth, scheme, shift, stride, flags int
}

func readPacking(r *byteReader, l Layout) packing {
	both := r.uintTo(32*5 + 16)
	p := packing{depth: both % 32, scheme: both / 32, shift: r.uintTo(15), stride: r.uintTo(maxFrameBytes), flags: r.uintTo(allFlags)}
	require(p.depth <= l.sampleBits(), "the depth fits a stored sample")
	require(p.scheme == 0 || p.depth == 8+8/len(schemes[p.scheme]), "the depth is the scheme's")
	return p
}

func (p packing) has(flag int) bool { return p.flags&flag != 0 }

// pack follows "Packing a frame".
func (p packing) pack(l Layout, samples []uint16) []byte {
	var out bitWriter
	rows := p.arrange(l, samples)
	if p.scheme != 0 && p.stride == 0 {
		rows = [][][]uint16{slices.Concat(rows...)}
	}
	for y, row := range rows {
		if p.scheme != 0 {
			p.writeGroups(&out, slices.Concat(row...))
			row = nil
		}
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

// schemes give, for each sample of a group, what it adds to the group's bytes, the first byte lowest.
var schemes = map[int][]func(v int) int{
	1: {func(v int) int { return v & 1023 }, func(v int) int { return v & 1023 << 10 }, func(v int) int { return v & 1023 << 20 }, func(v int) int { return v & 1023 << 30 }},
	2: {func(p int) int { return p & 4095 }, func(q int) int { return q & 4095 << 12 }},
	3: {func(p int) int { return p>>2&255 | p&3<<8 }, func(q int) int { return q&3<<12 | q>>2&255<<16 }},
	4: {func(p int) int { return p>>4&255 | p&15<<8 }, func(q int) int { return q & 4095 << 12 }},
	5: {func(p int) int { return p&255 | p>>8&15<<12 }, func(q int) int { return q&15<<8 | q>>4&255<<16 }},
}

// writeGroups does step 5 for a scheme.
func (p packing) writeGroups(out *bitWriter, samples []uint16) {
	scheme := schemes[p.scheme]
	for group := range slices.Chunk(samples, len(scheme)) {
		stored := 0
		for i, sample := range group {
			stored |= scheme[i](int(sample))
		}
		for i := range len(group) + 1 {
			out.put(stored>>(8*i), 8)
		}
	}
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
