package giffile

import (
	"cmp"
	"slices"
)

type (
	colour  [3]uint8
	palette [256]colour
)

var greys = func() (p palette) {
	for i := range p {
		p[i] = colour{uint8(i), uint8(i), uint8(i)}
	}
	return p
}()

// cellBits of each channel tell colours apart.
const cellBits = 6

// A cell sums the pixels of nearly one colour.
type cell struct {
	key   uint32
	count uint64
	sum   [3]uint64
}

func (c *cell) mean(channel int) int { return int((c.sum[channel] + c.count/2) / c.count) }

// A quantiser reduces a picture to 256 colours by median cut.
type quantiser struct {
	// slots holds for each key one more than its place in cells, and in the end
	// its place in the palette.
	slots   []int32
	cells   []cell
	indices []byte
	colours palette
}

func keyOf(rgb []byte) uint32 {
	const drop = 8 - cellBits
	return (uint32(rgb[0]>>drop)<<cellBits|uint32(rgb[1]>>drop))<<cellBits | uint32(rgb[2]>>drop)
}

func (q *quantiser) reduce(pix []byte) ([]byte, *palette) {
	q.tally(pix)
	q.colours = palette{}
	for index, b := range cut(q.cells) {
		var all cell
		for _, c := range b.cells {
			q.slots[c.key] = int32(index)
			all.count += c.count
			all.sum = [3]uint64{all.sum[0] + c.sum[0], all.sum[1] + c.sum[1], all.sum[2] + c.sum[2]}
		}
		q.colours[index] = colour{uint8(all.mean(0)), uint8(all.mean(1)), uint8(all.mean(2))}
	}
	q.indices = q.indices[:0]
	for i := 0; i < len(pix); i += 3 {
		q.indices = append(q.indices, byte(q.slots[keyOf(pix[i:])]))
	}
	return q.indices, &q.colours
}

func (q *quantiser) tally(pix []byte) {
	if q.slots == nil {
		q.slots = make([]int32, 1<<(3*cellBits))
	}
	clear(q.slots)
	q.cells = q.cells[:0]
	for i := 0; i < len(pix); i += 3 {
		key := keyOf(pix[i:])
		if q.slots[key] == 0 {
			q.cells = append(q.cells, cell{key: key})
			q.slots[key] = int32(len(q.cells))
		}
		c := &q.cells[q.slots[key]-1]
		c.count++
		for channel := range c.sum {
			c.sum[channel] += uint64(pix[i+channel])
		}
	}
}

// A box is the cells that share a palette entry.
type box struct {
	cells []cell
	// channel is the one in which the pixels differ most, and spread is their
	// sum of squared deviations there.
	channel int
	spread  float64
	pixels  uint64
}

func newBox(cells []cell) box {
	b := box{cells: cells}
	var sum, squares [3]float64
	for _, c := range cells {
		b.pixels += c.count
		for channel, s := range c.sum {
			sum[channel] += float64(s)
			squares[channel] += float64(s) * float64(s) / float64(c.count)
		}
	}
	for channel := range sum {
		if spread := squares[channel] - sum[channel]*sum[channel]/float64(b.pixels); spread > b.spread && len(cells) > 1 {
			b.channel, b.spread = channel, spread
		}
	}
	return b
}

// cut halves the box of the greatest spread until the palette is full.
func cut(cells []cell) []box {
	boxes := []box{newBox(cells)}
	for len(boxes) < len(palette{}) {
		widest := &boxes[0]
		for i := range boxes {
			if boxes[i].spread > widest.spread {
				widest = &boxes[i]
			}
		}
		b := *widest
		if b.spread == 0 {
			break
		}
		slices.SortFunc(b.cells, func(x, y cell) int { return cmp.Compare(x.mean(b.channel), y.mean(b.channel)) })
		half := 1
		for below := b.cells[0].count; half < len(b.cells)-1 && 2*below < b.pixels; half++ {
			below += b.cells[half].count
		}
		*widest = newBox(b.cells[:half])
		boxes = append(boxes, newBox(b.cells[half:]))
	}
	return boxes
}
