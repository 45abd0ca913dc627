package reference

import (
	"math/bits"
	"slices"
)

// The modes of "The block" in small.md.
const (
	smallStored = iota
	smallPacked
	smallAlone
	smallKeyed
)

type smallDecoder struct {
	Layout
	mode         int
	key, picture []uint16
	bins         binCoder
	plain        bitReader

	step, rows, halfWidth int // step, R and U
	bandRows, tileWidth   int
	shift                 int
	planes                []smallPlane

	opening  smallTile
	tiles    []smallTile // of the current band
	contexts map[smallContextName]*smallContext
}

type smallPlane struct {
	palette       []int
	top, first    int
	ranks, errors []int // R rows of 2U columns
	keyRanks      [][]int
}

func decodeSmall(block []byte, l Layout, key []uint16) []uint16 {
	r := &bitReader{data: block}
	mode := r.u(8)
	require(mode <= smallKeyed, "the mode is known")
	require(mode != smallKeyed || key != nil, "mode 3 has a key frame")
	if mode == smallStored {
		return r.storedSamples(l, l.sampleBits(), 0)
	}

	d := &smallDecoder{Layout: l, mode: mode, key: key, picture: make([]uint16, l.samples()), contexts: map[smallContextName]*smallContext{}}
	rest := byteReader{block[1:]}
	if mode != smallPacked {
		d.bins = readBins(&rest)
	}
	d.plain = bitReader{data: rest.rest}
	d.divide()
	d.readHeader()
	for p := range d.planes {
		d.opening.sums[p] = [2]smallSums{d.openingSums(p, even), d.openingSums(p, odd)}
	}
	if mode == smallKeyed {
		d.rankKey()
	}
	for top := 0; top < d.rows; top += d.bandRows {
		d.readBand(top, min(top+d.bandRows, d.rows))
	}
	d.plain.end()
	return d.picture
}

// divide follows "Planes, halves, bands and tiles".
func (d *smallDecoder) divide() {
	d.step, d.planes = 1, make([]smallPlane, d.channels())
	if d.bayer() && d.Width > 1 && d.Height > 1 {
		d.step, d.planes = 2, make([]smallPlane, 4)
	}
	d.rows, d.halfWidth = ceilDiv(d.Height, d.step), ceilDiv(d.Width, 2*d.step)
	for p := range d.planes {
		d.planes[p].ranks = make([]int, d.rows*2*d.halfWidth)
		d.planes[p].errors = make([]int, d.rows*2*d.halfWidth)
	}
	evenly := func(total, limit int) int { return ceilDiv(total, ceilDiv(total, limit)) }
	d.bandRows = evenly(d.rows, 96)
	d.tileWidth = 16 * ceilDiv(evenly(d.halfWidth, 10752/d.bandRows), 16)
}

// place finds sample (x, y) of plane p in the frame's own order.
func (d *smallDecoder) place(p, x, y int) (index int, inside bool) {
	channel := p
	if d.step == 2 {
		x, y, channel = 2*x+p%2, 2*y+p/2, 0
	}
	return (y*d.Width+x)*d.channels() + channel, x < d.Width && y < d.Height
}

// readHeader follows "Header".
func (d *smallDecoder) readHeader() {
	r := &d.plain
	d.shift = r.u(4)
	require(d.shift < d.sampleBits(), "shift is less than a sample")
	b := d.sampleBits() - d.shift
	for i := range d.planes {
		p := &d.planes[i]
		value := r.u(b)
		p.palette, p.top = []int{value}, r.u(b)
		require(p.top >= 1, "a palette has two values")
		hasGaps, gap := r.flag(), 1
		for range p.top {
			if hasGaps {
				gap += r.se(0)
			}
			value += gap
			require(gap >= 1 && value < 1<<b, "a palette rises, and fits a sample")
			p.palette = append(p.palette, value)
		}
		p.first = r.u(digits(p.top))
		require(p.first <= p.top, "first is a rank")
	}
}

func digits(n int) int { return bits.Len(uint(n)) }

// rankKey finds the ranks of the key frame's samples that lie inside the picture.
func (d *smallDecoder) rankKey() {
	for p := range d.planes {
		plane := &d.planes[p]
		for y := range d.rows {
			var row []int
			for x := range 2 * d.halfWidth {
				if i, inside := d.place(p, x, y); inside {
					notAbove, _ := slices.BinarySearch(plane.palette, int(d.key[i])>>d.shift+1)
					row = append(row, max(notAbove-1, 0))
				}
			}
			if row != nil {
				plane.keyRanks = append(plane.keyRanks, row)
			}
		}
	}
}

// readBand reads one band of "The plain bits".
func (d *smallDecoder) readBand(top, bottom int) {
	if d.mode != smallPacked {
		d.readTiles()
	}
	for y := top; y < bottom; y++ {
		for p := range d.planes {
			d.readHalf(p, even, y)
			d.readHalf(p, odd, y)
		}
	}
	if d.shift > 0 {
		row := d.Width * d.channels()
		d.plain.strays(d.picture[d.step*top*row:min(d.step*bottom, d.Height)*row], d.shift)
	}
}

func (d *smallDecoder) readHalf(p, half, y int) {
	var row []smallSample
	for u := range d.halfWidth {
		row = append(row, smallSample{smallSpot: smallSpot{d, p, 2*u + half, y}})
	}
	plane := &d.planes[p]
	if d.mode == smallPacked {
		for _, s := range row {
			s.setRank(min(d.plain.u(digits(plane.top)), plane.top))
		}
		return
	}
	for batch := range slices.Chunk(row, 512) {
		d.readBatch(batch)
	}
}

func (s smallSpot) setRank(rank int) {
	plane := &s.d.planes[s.p]
	plane.ranks[s.offset(0, 0)] = rank
	if i, inside := s.d.place(s.p, s.x, s.y); inside {
		s.d.picture[i] = uint16(plane.palette[rank] << s.d.shift)
	}
}
