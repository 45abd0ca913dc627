package digest

import (
	"encoding/binary"
	"image"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// group is the side of the smallest cell.
const group = 8

// A Grid cuts a picture into square cells, smaller at its right and bottom.
type Grid struct {
	frame.Layout
	Side, Columns, Rows int
}

// NewGrid returns the finest grid, in steps of 8 pixels, with no more than so
// many cells.
func NewGrid(l frame.Layout, cells int) Grid {
	for side := group; ; side += group {
		g := Grid{l, side, (l.Width + side - 1) / side, (l.Height + side - 1) / side}
		if g.Cells() <= max(1, cells) {
			return g
		}
	}
}

// Cells returns the number of cells.
func (g Grid) Cells() int { return g.Columns * g.Rows }

// Cell returns the pixels of cell i, counted along the rows.
func (g Grid) Cell(i int) image.Rectangle {
	corner := image.Pt(i%g.Columns, i/g.Columns).Mul(g.Side)
	return image.Rect(0, 0, g.Side, g.Side).Add(corner).Intersect(image.Rect(0, 0, g.Width, g.Height))
}

// Sums is the Reducer that adds up the samples of each cell.
type Sums struct{ Grid }

// Len implements [Reducer].
func (s Sums) Len() int { return s.Cells() }

// Reduce implements [Reducer].
func (s Sums) Reduce(f *frame.Frame, out []float32) { s.reduce(cpu.Active(), f, out) }

func (s Sums) reduce(level cpu.Level, f *frame.Frame, out []float32) {
	samples, perCell := f.Width*f.Channels(), s.Side*f.Channels()/group
	var groups []float32
	if perCell > 1 {
		groups = make([]float32, (samples+group-1)/group)
	}
	for y := 0; y < f.Height; y += group {
		cells := out[y/s.Side*s.Columns:][:s.Columns]
		if perCell == 1 {
			sumBand(level, cells, f, y)
			continue
		}
		clear(groups)
		sumBand(level, groups, f, y)
		for i := range cells {
			for _, v := range groups[i*perCell : min(len(groups), (i+1)*perCell)] {
				cells[i] += v
			}
		}
	}
}

// A sumFunc adds to each of out the sum of a group of 8 samples in 1 to 8 rows.
type sumFunc func(out []float32, band []byte, stride, rows int)

// sumBand adds to out the groups of the band that starts at row y.
func sumBand(level cpu.Level, out []float32, f *frame.Frame, y int) {
	band, stride, rows, size := f.Pix[y*f.Stride():], f.Stride(), min(group, f.Height-y), f.SampleBytes()
	whole, done := stride/size/group, 0
	if vector := vectorSum(level, size); vector != nil {
		done = whole &^ 3
		vector(out[:done], band, stride, rows)
	}
	plain := sumFunc(sumBytes)
	if size == 2 {
		plain = sumWords
	}
	plain(out[done:whole], band[done*group*size:], stride, rows)
	if whole == len(out) {
		return
	}
	var rest int
	for row := range rows {
		for i, b := range band[row*stride+whole*group*size : (row+1)*stride] {
			rest += int(b) << (i & (size - 1) * 8)
		}
	}
	out[whole] += float32(rest)
}

// sumBytes adds eight bytes at once, in the four 16-bit parts of a word.
func sumBytes(out []float32, band []byte, stride, rows int) {
	const even = 0x00ff_00ff_00ff_00ff
	for i := range out {
		var parts uint64
		for row := range rows {
			v := binary.LittleEndian.Uint64(band[row*stride+i*group:])
			parts += v&even + v>>8&even
		}
		out[i] += float32(int32(parts * 0x0001_0001_0001_0001 >> 48))
	}
}

func sumWords(out []float32, band []byte, stride, rows int) {
	const even = 0x0000_ffff_0000_ffff
	for i := range out {
		var parts uint64
		for row := range rows {
			b := band[row*stride+2*i*group:][:2*group]
			v, w := binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[group:])
			parts += v&even + v>>16&even + w&even + w>>16&even
		}
		out[i] += float32(int32(parts + parts>>32))
	}
}
