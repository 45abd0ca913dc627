package strip

import (
	"context"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/internal/base/pace"
)

// The shape of a RowKernel's row.
const (
	rowFrames, rowStrips = 8, 8
	rowLanes             = rowFrames * rowStrips
	// A row has one column before the first, and three after the last.
	rowMargins = 4
	// The fewest columns fill a transposition, and the most take under a millisecond.
	minRowColumns, maxRowColumns = 16, 8192
)

// A RowSweep decodes the next row of eight frames of eight strips.
//
// A column is 64 pixels, each less 128, in the order of rowLane. Row points to
// the first column of the row above, which is overwritten. The column before
// it is the kernel's own, and the one after a strip's last repeats that.
//
// State ends with two words for each column, and for two after them. The
// first has its high half set if the last strip has no pixel there.
//
// Each frame's position counts bits from its address in blocks, and moves by no
// more than the longest word for each lane. Its fault is zero unless it had an
// impossible word. Ahead has two addresses for each frame, from which a byte for
// each pixel is fetched into the cache. They may be any.
type RowSweep func(row *byte, state *uint32, blocks *[rowFrames]*byte, positions, faults *[rowFrames]uint32, ahead *[2 * rowFrames]uintptr, columns int)

// A RowKernel decodes batches of the camera's own grid, in byte lanes.
type RowKernel struct {
	Sweep RowSweep
	// Extract copies a row to a line of each frame, as eight whole strips.
	Extract func(lines *[rowFrames]*byte, row *byte, columns int)
	// The state begins as States copies of Start.
	States int
	Start  uint32
	// A column takes roughly ColumnCost cycles.
	ColumnCost int
}

func (k *RowKernel) suits(g Grid) bool {
	return g.Strips == rowStrips && g.Columns >= minRowColumns && g.Columns <= maxRowColumns
}

// rowLane returns where in a column a frame's strip lies.
func rowLane(frame, strip int) int {
	return strip/4*32 + frame/4*16 + strip/2%2*8 + frame%4*2 + strip%2
}

// A rowDecoder runs a RowKernel over the rows of its frames.
type rowDecoder struct {
	grid   Grid
	kernel *RowKernel
	row    []byte
	state  []uint32
	// rowBytes is the most that the kernel reads of a block for a row. A block
	// with less left is copied to its frame's part of ends.
	rowBytes int
	ends     []byte
	// pixels holds the lines. Frames begin on pages, so their rows compete for one
	// set of the cache, and are better written one after another than by turns.
	pixels [rowFrames][]byte

	// The kernel's arguments.
	blocks, lines     [rowFrames]*byte
	positions, faults [rowFrames]uint32
	ahead             [2 * rowFrames]uintptr
}

func newRowDecoder(g Grid, k *RowKernel, maxWordBits int) *rowDecoder {
	d := &rowDecoder{grid: g, kernel: k, rowBytes: rowStrips*g.Columns*maxWordBits/8 + readAhead}
	d.row = allocate((g.Columns + rowMargins) * rowLanes)
	d.state = buffer[uint32](k.States + 2*(g.Columns+2))
	d.ends = allocate(rowFrames * d.rowBytes)
	lineSize := (rowStrips*g.Columns+cacheLine-1)/cacheLine*cacheLine | cacheLine
	lines := allocate(rowFrames * lineSize)
	for f := range d.lines {
		d.pixels[f] = lines[f*lineSize:][:g.Width]
		d.lines[f] = &d.pixels[f][0]
	}
	for x := g.LastColumns; x < g.Columns+2; x++ {
		d.state[k.States+2*x] = 0xffff0000
	}
	return d
}

func (d *rowDecoder) decode(ctx context.Context, jobs []*block.Job, lengths []int) {
	defer clear(d.blocks[:])
	fill(d.row, 0x80)
	fill(d.state[:d.kernel.States], d.kernel.Start)
	var taken [rowFrames]int
	for y, alive := 0, len(jobs); y < d.grid.Height && alive > 0; y++ {
		if err := pace.Yield(ctx); err != nil {
			abandon(jobs, err)
			return
		}
		for f := range rowFrames {
			if f < len(jobs) && jobs[f].Err == nil {
				d.aim(f, jobs[f].Block[taken[f]/8:], taken[f]%8, jobs[f].Pix[y*d.grid.Width:])
			} else {
				// A lane with nothing to do decodes whatever its part of ends holds.
				d.aim(f, nil, 0, nil)
			}
		}
		d.decodeRow()
		for f, job := range jobs {
			if job.Err != nil {
				continue
			}
			copy(job.Pix[y*d.grid.Width:], d.pixels[f])
			taken[f] = taken[f]&^7 + int(d.positions[f])
			lengths[f] = (taken[f] + 7) / 8
			if d.faults[f] != 0 || lengths[f] > len(job.Block) {
				job.Err = ErrWords
				alive--
			}
		}
	}
}

// aim gives lane f the rest of its block, less some bits, and the rest of its frame.
func (d *rowDecoder) aim(f int, data []byte, skip int, pix []byte) {
	if len(data) < d.rowBytes {
		// Old bytes may follow the copy, but a row that takes any is damaged anyway.
		end := d.ends[f*d.rowBytes:][:d.rowBytes]
		copy(end, data)
		data = end
	}
	d.ahead[f], d.ahead[rowFrames+f] = address(pix, 0), address(data, int(d.positions[f]/8))
	d.blocks[f], d.positions[f] = &data[0], uint32(skip)
}

func (d *rowDecoder) decodeRow() {
	g := &d.grid
	column := func(x int) []byte { return d.row[(1+x)*rowLanes:][:rowLanes] }
	first := &column(0)[0]
	d.kernel.Sweep(first, &d.state[0], &d.blocks, &d.positions, &d.faults, &d.ahead, g.Columns)
	d.kernel.Extract(&d.lines, first, g.Columns)
	copy(column(g.Columns), column(g.Columns-1))
	last, margin := column(g.LastColumns-1), column(g.LastColumns)
	for f := range rowFrames {
		lane := rowLane(f, rowStrips-1)
		margin[lane] = last[lane]
	}
}
