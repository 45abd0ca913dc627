package strip

const (
	// The idle columns either side of a row. The right margin also takes the
	// overrun of a transposition.
	leftMargin, rightMargin = 4, lineUnit + 4
	// sweepVectors keeps a call to a kernel well under a millisecond.
	sweepVectors = 4096
)

// lanes is the memory that a kernel works in.
type lanes struct {
	grid   Grid
	kernel *Kernel
	groups int
	// column is the lanes in a column, and slots the strips, idle ones included.
	column, slots int

	row, above, active []uint16
	state              []uint32
	positions          [maxFrames]uint32
	// faults holds each frame's verdict on the last row, and reported the
	// vector of verdicts from the last call.
	faults, reported [maxFrames]uint32
	// ahead holds where each frame's pixels will go, and where its block goes
	// on. A batch is larger than the cache, and copying would wait for memory.
	ahead [maxFrames]struct{ pix, block uintptr }

	// lines holds one group's part of a row: lineSize bytes for each lane.
	lines    []byte
	lineSize int
	transposer
}

func newLanes(g Grid, k *Kernel) *lanes {
	groups, columns := k.groups(g), leftMargin+g.Columns+rightMargin
	l := &lanes{
		grid: g, kernel: k, groups: groups, column: groups * k.lanes(), slots: groups * k.Strips,
		lineSize: (g.Columns + lineUnit - 1) / lineUnit * lineUnit, transposer: newTransposer(k.lanes()),
	}
	l.row, l.above = buffer[uint16](columns*l.column), buffer[uint16](columns*l.column)
	l.active = buffer[uint16](columns * l.slots)
	l.state = buffer[uint32](k.stateWords(g))
	l.lines = allocate(k.lanes() * l.lineSize)
	for i := range g.Width {
		l.active[(leftMargin+i%g.Columns)*l.slots+i/g.Columns] = 0xffff
	}
	return l
}

// reset begins a frame in every lane.
func (l *lanes) reset() {
	clear(l.row)
	clear(l.above)
	for k, state := l.kernel, l.state; len(state) > 0; state = state[k.Scratch+k.States:] {
		clear(state[:k.Scratch])
		fill(state[k.Scratch:][:k.States], k.Start)
	}
}

// nextRow makes the row the one above.
func (l *lanes) nextRow() { l.row, l.above = l.above, l.row }

// offset returns where column x begins in a row.
func (l *lanes) offset(x int) int { return (leftMargin + x) * l.column }

// sweep runs the kernel on the columns from first up to end.
func (l *lanes) sweep(data []byte, first, end int) {
	l.faults = [maxFrames]uint32{}
	step := max(sweepVectors/l.groups, 1)
	for x := first; x < end; x += step {
		l.kernel.Sweep(&l.row[l.offset(x)], &l.above[l.offset(x)], &l.active[(leftMargin+x)*l.slots], &l.state[0],
			&data[0], &l.positions[0], &l.reported[0], min(step, end-x)*l.groups, l.groups, &l.ahead[0].pix)
		for i, fault := range l.reported[:l.kernel.lanes()/2] {
			l.faults[i*2/l.kernel.Strips] |= fault
		}
	}
}

// extract copies the row to row y of each frame that is not nil.
func (l *lanes) extract(frames [][]byte, y int) {
	g, per := &l.grid, l.kernel.Strips
	for group := 0; group*per < g.Strips; group++ {
		l.deinterleave(&l.lines[0], &l.row[l.offset(0)+group*l.kernel.lanes()], l.lineSize, 2*l.column)
		start, end := g.span(y, group*per, per)
		for f, pix := range frames {
			if pix == nil {
				continue
			}
			for i, line := start, f*per*l.lineSize; i < end; i, line = i+g.Columns, line+l.lineSize {
				copy(pix[i:end], l.lines[line:][:g.Columns])
			}
		}
	}
}

// insert makes the row from row y of one frame.
func (l *lanes) insert(pix []byte, y int) {
	g, per := &l.grid, l.kernel.Strips
	for group := range l.groups {
		start, end := g.span(y, group*per, per)
		for i, line := start, 0; i < end; i, line = i+g.Columns, line+l.lineSize {
			copy(l.lines[line:][:g.Columns], pix[i:end])
		}
		l.interleave(&l.lines[0], &l.row[l.offset(0)+group*per], l.lineSize, 2*l.column)
	}
	// The margin holds the a of this row's first pixel, and the c of the next's.
	copy(l.row[l.offset(-1):l.offset(0)], l.above[l.offset(0):])
}
