package strip

import (
	"context"
	"unsafe"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/internal/base/pace"
)

const (
	// readAhead is the bytes that a kernel may load beyond its position.
	readAhead = 32
	// wildWordBytes is the most that a kernel takes for a damaged code word.
	wildWordBytes = 5
	// minWindow keeps the copies of a narrow frame's block worth their calls.
	minWindow = 4096
)

// A decoder runs a kernel over the rows of its frames.
//
// Kernels never see a block. Each frame has a window in one buffer, into which
// its next rows are copied. One base address then serves all lanes, and the
// worst that a damaged frame can do is to read its neighbours' windows.
type decoder struct {
	*lanes
	windows []byte
	// rowBytes is the most that a sound row needs of its window.
	windowSize, rowBytes int
	// origins are the offsets in the blocks at which the windows begin.
	origins [maxFrames]int
}

func newDecoder(g Grid, k *Kernel, maxWordBits int) *decoder {
	d := &decoder{lanes: newLanes(g, k), rowBytes: g.Width*maxWordBits/8 + readAhead}
	d.windowSize = max(2*d.rowBytes, minWindow)
	d.windows = allocate(k.Frames*d.windowSize + g.Width*wildWordBytes + readAhead)
	return d
}

func (d *decoder) decode(ctx context.Context, jobs []*block.Job, lengths []int) {
	var frames [maxFrames][]byte
	d.reset()
	for f, job := range jobs {
		frames[f], job.Err = job.Pix, nil
		d.moveWindow(f, job.Block, 0)
	}
	for y, alive := 0, len(jobs); y < d.grid.Height && alive > 0; y++ {
		if err := pace.Yield(ctx); err != nil {
			abandon(jobs, err)
			return
		}
		for f, pix := range frames[:len(jobs)] {
			d.ahead[f].pix = address(pix, y*d.grid.Width)
		}
		d.decodeRow(jobs)
		for f, job := range jobs {
			lengths[f] = (d.position(f) + 7) / 8
			if job.Err == nil && (d.faults[f] != 0 || lengths[f] > len(job.Block)) {
				frames[f], job.Err = nil, ErrWords
				alive--
			}
		}
		if jobs[0].Pix != nil {
			d.extract(frames[:len(jobs)], y)
		}
	}
}

func abandon(jobs []*block.Job, err error) {
	for _, job := range jobs {
		job.Err = err
	}
}

func (d *decoder) decodeRow(jobs []*block.Job) {
	for f := range d.kernel.Frames {
		switch {
		case f >= len(jobs) || jobs[f].Err != nil:
			// A lane with nothing to do decodes whatever its window holds.
			d.moveWindow(f, nil, 0)
		case int(d.positions[f]/8)+d.rowBytes > (f+1)*d.windowSize:
			d.moveWindow(f, jobs[f].Block, d.position(f))
		}
	}
	d.nextRow()
	// A decoder fills the margin by decoding the idle column −1.
	if d.kernel.Pipelined {
		d.sweep(d.windows, -2, d.grid.Columns+1)
	} else {
		d.sweep(d.windows, -1, d.grid.Columns)
	}
}

// position returns the bits that frame f has taken from its block.
func (d *decoder) position(f int) int {
	return (d.origins[f]-f*d.windowSize)*8 + int(d.positions[f])
}

// moveWindow begins frame f's window at a position in its block. Old bytes may
// remain after the block's end, but a row that takes any is damaged anyway.
func (d *decoder) moveWindow(f int, data []byte, position int) {
	d.origins[f] = position / 8
	copy(d.windows[f*d.windowSize:][:d.windowSize], data[position/8:])
	d.positions[f] = uint32(f*d.windowSize*8 + position%8)
	d.ahead[f].block = address(data, position/8+d.windowSize)
}

func address(b []byte, offset int) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(b))) + uintptr(offset)
}
