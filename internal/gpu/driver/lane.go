package driver

import (
	"encoding/binary"
	"sync"

	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/gpu/opencl"
)

// A variant is the kernel with its contexts in local memory, which is quicker, or in
// global memory, which holds any number of strips. It is compiled when first needed.
type variant struct {
	localContexts bool
	program       func() (opencl.Program, error)
}

func newVariants(c *opencl.Context, source string) [2]variant {
	build := func(options string) func() (opencl.Program, error) {
		return sync.OnceValues(func() (opencl.Program, error) { return c.Build(source, "-cl-std=CL1.2"+options) })
	}
	return [...]variant{{true, build(" -DLOCAL_CONTEXTS")}, {false, build("")}}
}

// A blockState is the kernel's Block.
type blockState struct{ Start, Words, Position, Damaged uint32 }

// A lane does one job at a time. While one band is decoded, the one before is copied
// to its slot, and the other process copies the one before that to the frames.
type lane struct {
	context         *opencl.Context
	variants        [2]variant
	kernels         [2]*opencl.Kernel
	compute, copies opencl.Queue
	slots           Slots
	room            room

	stream, blocks, saved opencl.Buffer
	bands                 [2]opencl.Buffer

	// The rest describes the job.
	grid     offload.Grid
	kernel   opencl.Kernel
	grouping grouping
	shape    Shape
	lengths  []int
}

func newLanes(d opencl.Device, s Setup, shared handle, memory int) ([]*lane, error) {
	context, err := opencl.NewContext(d)
	if err != nil {
		return nil, err
	}
	mapped, err := shared.mapMemory(s.SharedSize())
	if err != nil {
		return nil, err
	}
	variants := newVariants(context, s.Kernel)
	lanes := make([]*lane, s.Lanes)
	for i := range lanes {
		l := &lane{context: context, variants: variants, slots: s.Slots(mapped, i), room: room{stream: memory / 4 * 3, saved: memory / 4, band: s.SlotSize}}
		if err := l.open(); err != nil {
			return nil, err
		}
		lanes[i] = l
	}
	return lanes, nil
}

func (l *lane) open() (err error) {
	if l.compute, err = l.context.NewQueue(); err != nil {
		return err
	}
	if l.copies, err = l.context.NewQueue(); err != nil {
		return err
	}
	for i, slot := range l.slots {
		if err := l.context.Pin(l.copies, slot); err != nil {
			return err
		}
		if l.bands[i], err = l.context.NewBuffer(len(slot)); err != nil {
			return err
		}
	}
	return nil
}

func (l *lane) do(r Request) (reply Reply, err error) {
	switch r.Step {
	case Begin:
		err = l.begin(r.Grid, r.Lengths)
	case Upload:
		err = l.copies.Write(l.stream, r.Number*len(l.slots[0]), l.slots.Of(r.Number)[:r.Size])
	case Download:
		err = l.download(r.Number)
	case Finish:
		reply.Sound, err = l.verdicts()
	}
	if err != nil {
		err = deviceError(l.context.Device, err)
	}
	reply.Lane, reply.Shape = r.Lane, l.shape
	return reply, err
}

func (l *lane) begin(g offload.Grid, lengths []int) error {
	// A job that was given up may have left a launch.
	if err := l.compute.Finish(); err != nil {
		return err
	}
	if err := l.chooseKernel(g); err != nil {
		return err
	}
	shape, streamSize := l.room.fit(g, l.grouping, lengths)
	l.grid, l.shape, l.lengths = g, shape, lengths[:shape.Frames]
	if shape.Frames == 0 {
		return nil
	}
	groups := l.grouping.groups(shape.Frames)
	states, start := make([]blockState, groups*l.grouping.frames), 0
	for i, length := range l.lengths {
		states[i] = blockState{Start: uint32(start / 4), Words: uint32(PaddedLength(length) / 4)}
		start += PaddedLength(length)
	}
	table, err := binary.Append(nil, binary.LittleEndian, states)
	if err != nil {
		return err
	}
	if err := l.grow(&l.stream, max(streamSize, 4), l.room.stream); err != nil {
		return err
	}
	if err := l.grow(&l.saved, groups*l.grouping.savedBytes, l.room.saved); err != nil {
		return err
	}
	if err := l.grow(&l.blocks, len(table), len(table)); err != nil {
		return err
	}
	return l.copies.Write(l.blocks, 0, table)
}

// chooseKernel takes the first variant that a frame fits.
func (l *lane) chooseKernel(g offload.Grid) error {
	for i, v := range l.variants {
		if l.kernels[i] == nil {
			program, err := v.program()
			if err != nil {
				return err
			}
			kernel, err := program.NewKernel("decode_band")
			if err != nil {
				return err
			}
			l.kernels[i] = &kernel
		}
		l.kernel = *l.kernels[i]
		l.grouping = group(g, limits{l.kernel.GroupItems, l.kernel.LocalMemory}, v.localContexts)
		if l.grouping.frames > 0 {
			break
		}
	}
	return nil
}

// grow makes b large enough, with some to spare for the next job.
func (l *lane) grow(b *opencl.Buffer, size, most int) (err error) {
	if b.Size < size {
		b.Release()
		*b, err = l.context.NewBuffer(min(size+size/8, most))
	}
	return err
}

func (l *lane) download(n int) error {
	if n == 0 {
		if err := l.launch(0); err != nil {
			return err
		}
	}
	if err := l.compute.Finish(); err != nil {
		return err
	}
	if n+1 < l.shape.Bands(l.grid) {
		if err := l.launch(n + 1); err != nil {
			return err
		}
	}
	_, rows := l.shape.Band(l.grid, n)
	return l.copies.Read(l.bands[n%len(l.bands)], l.slots.Of(n)[:l.shape.Frames*rows*l.grid.Width])
}

func (l *lane) launch(n int) error {
	g := l.grid
	first, rows := l.shape.Band(g, n)
	return l.compute.Launch(l.kernel, l.grouping.groups(l.shape.Frames), l.grouping.frames*g.Strips,
		l.stream, l.blocks, l.saved, l.bands[n%len(l.bands)], opencl.Local(l.grouping.localBytes),
		opencl.Uint(l.shape.Frames), opencl.Uint(g.Width), opencl.Uint(g.Strips), opencl.Uint(g.Columns), opencl.Uint(first), opencl.Uint(rows))
}

// verdicts reports for each block whether its code words were possible, and ended in its last byte.
func (l *lane) verdicts() ([]bool, error) {
	states := make([]blockState, len(l.lengths))
	table := make([]byte, binary.Size(states))
	if err := l.copies.Read(l.blocks, table); err != nil {
		return nil, err
	}
	if _, err := binary.Decode(table, binary.LittleEndian, states); err != nil {
		return nil, err
	}
	sound := make([]bool, len(states))
	for i, state := range states {
		sound[i] = state.Damaged == 0 && (int(state.Position)+7)/8 == l.lengths[i]
	}
	return sound, nil
}
