package render

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/bayer"
)

// planes draws at actual size. Nothing is averaged there, so it keeps to whole
// numbers, and gives the pixels of a scaler in a fraction of the time.
type planes struct {
	store bayer.Planes
}

// toning is how the values in planes become pixels.
type toning struct {
	*tone
	// shift takes a value to the number of its entry in the tables.
	shift uint64
	// last is the tables' last entry, which all from glaring on take.
	last, glaring uint16
}

func (p *planes) draw(j *job, top, bottom int) {
	for c, plane := range p.store {
		if len(plane) != j.right-j.left {
			p.store[c] = resized(plane, j.right-j.left)
		}
	}
	t := toning{tone: j.tone, last: uint16(len(j.tone.tables[0]) - 1)}
	t.glaring = uint16(min(t.saturated*t.steps, math.MaxUint16))
	if interpolated := j.layout.Pixel.IsBayer() && !j.corrected; j.layout.Bits <= 8 && !interpolated {
		t.shift = bayer.ShallowFraction
	}
	paint := j.kernels.table
	if t.linear {
		paint = j.kernels.ramp
	}
	x := min(j.across.nearest(j.left), j.layout.Width-(j.right-j.left))
	for y := top; y < bottom; y++ {
		paint(pixels(j.dst, j.left, j.right, y), p.row(j, x, j.down.nearest(y)), t)
	}
}

// row returns the channels of row y from column x on. Grey has only the first.
func (p *planes) row(j *job, x, y int) bayer.Planes {
	f, k := j.frame, j.kernels
	from := y*f.Width + x
	switch {
	case j.corrected || f.Pixel == frame.RGB:
		k.colourRow(p.store, f, x, y)
	case f.Pixel.IsBayer() && j.tone.settings.WarnSaturated:
		bayer.LinearRow(p.store, f, x, y, uint16(j.tone.saturated))
	case f.Pixel.IsBayer():
		bayer.LinearRow(p.store, f, x, y, 0)
	case f.Bits > 8:
		return bayer.Planes{f.Pix16()[from:][:len(p.store[0])]}
	default:
		k.widen(p.store[0], f.Pix[from:][:len(p.store[0])])
	}
	return p.store
}

// colourRow fills out with the channels of row y from column x on. Those of a mosaic are gradient-corrected.
func (k *planeKernels) colourRow(out bayer.Planes, f *frame.Frame, x, y int) {
	from, samples := 3*(y*f.Width+x), 3*len(out[0])
	switch {
	case f.Pixel.IsBayer():
		bayer.Row(out, f, x, y)
	case f.Bits > 8:
		k.separate16(out[0], out[1], out[2], f.Pix16()[from:][:samples])
	default:
		k.separate8(out[0], out[1], out[2], f.Pix[from:][:samples])
	}
}

// planeKernels are the loops over a row at actual size.
type planeKernels struct {
	widen       func(out []uint16, row []uint8)
	separate8   func(red, green, blue []uint16, row []uint8)
	separate16  func(red, green, blue []uint16, row []uint16)
	ramp, table func(out []pixel, values bayer.Planes, t toning)
}

// One value at a time, the table that a ramp has filled is quicker than the ramp.
var plainPlaneKernels = planeKernels{widen, separate[uint8], separate[uint16], paintByTable, paintByTable}

func widen(out []uint16, row []uint8) {
	for i, sample := range row[:len(out)] {
		out[i] = uint16(sample)
	}
}

// separate sorts the samples of a row of RGB into their channels.
func separate[T uint8 | uint16](red, green, blue []uint16, row []T) {
	for i := range red {
		samples := (*[3]T)(row[3*i:])
		red[i], green[i], blue[i] = uint16(samples[0]), uint16(samples[1]), uint16(samples[2])
	}
}

func paintByTable(out []pixel, values bayer.Planes, t toning) {
	shift, last, glaring := t.shift&15, t.last, t.glaring
	lookUp := func(table []pixel, value uint16) pixel {
		if entry := value << shift; entry < min(last, glaring) {
			return table[entry]
		}
		return table[last]
	}
	reds, greens, blues := t.tables[0], t.tables[1], t.tables[2]
	if !t.inColour {
		for i, grey := range values[0][:len(out)] {
			out[i] = lookUp(reds, grey)
		}
		return
	}
	red, green, blue := values[0][:len(out)], values[1][:len(out)], values[2][:len(out)]
	for i := range out {
		out[i] = joined(lookUp(reds, red[i])|lookUp(greens, green[i])|lookUp(blues, blue[i]), t.warning)
	}
}
