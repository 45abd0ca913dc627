package scheduler

import (
	"context"
	"maps"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/outlook"
)

// Small frames are handed out in runs of about grainBytes, so that scheduling
// costs little beside the work.
const (
	grainBytes  = 512 << 10
	grainFrames = 64
)

type streamID uint32

// A Stream is the frames of a source, or of a stage over another stream.
type Stream struct {
	scheduler *Scheduler
	id        streamID
	info      *frame.Info

	source frame.Source
	blocks frame.BlockSource
	serial bool
	stage  frame.Stage
	input  *Stream

	// lanes is the batch that the source likes, and batch the frames in a job.
	lanes, batch int
	// blockSize is that of the buffer lent for a stored block, if any.
	frameSize, blockSize int

	entries map[int]*entry
	damaged map[int]struct{}
	storage storageSpeed
	// gpuBatch is the frames in a job for a GPU, and 0 if one cannot make them.
	gpuBatch int
	jobs     int
	closed   bool
}

func newStream(info *frame.Info, lanes, bytesTouched int) *Stream {
	grain := min(grainFrames, grainBytes/max(bytesTouched, 1))
	return &Stream{
		info: info, frameSize: info.Size(), lanes: lanes, batch: max(1, grain/lanes) * lanes,
		entries: map[int]*entry{}, damaged: map[int]struct{}{},
	}
}

func sourceStream(src frame.Source) *Stream {
	info := src.Info()
	st := newStream(info, max(1, src.BatchSize()), info.Size())
	st.source = src
	_, st.serial = src.(frame.SerialSource)
	st.blocks, _ = src.(frame.BlockSource)
	if st.blocks != nil {
		// Blocks share the frames' buffers wherever they fit in them.
		const slack = 1024
		st.blockSize = info.Size()
		mean := int(min(info.StoredBytes/int64(max(info.Frames, 1)), 2*int64(info.Size())+slack))
		if mean+mean/8+slack > st.blockSize {
			st.blockSize = mean + mean/8 + slack
		}
		if info.Codec == offload.Codec {
			st.gpuBatch = leastGPUBatch
		}
	}
	return st
}

// Then returns the stream of a stage whose input is st.
func (st *Stream) Then(stage frame.Stage) *Stream {
	next := newStream(stage.Info(), 1, max(st.info.Size(), stage.Info().Size()))
	next.stage, next.input = stage, st
	return st.scheduler.add(next)
}

// Info describes the stream's frames.
func (st *Stream) Info() *frame.Info { return st.info }

// Scheduler returns the scheduler that runs st.
func (st *Stream) Scheduler() *Scheduler { return st.scheduler }

func (st *Stream) root() *Stream {
	for st.input != nil {
		st = st.input
	}
	return st
}

// Each calls visit with the frames of r in order, while the next ones are made
// in parallel. A frame is read-only, and valid during the call; it is not kept
// in the cache afterwards. Each stops at the first error.
func (st *Stream) Each(ctx context.Context, r frame.Range, visit func(index int, f *frame.Frame) error) error {
	c := st.NewPass(Background, r)
	defer c.Close()
	for k := range r.Len() {
		lease, err := c.Get(ctx, r.At(k))
		if err != nil {
			return err
		}
		err = visit(r.At(k), lease.Frame())
		lease.Release()
		if err != nil {
			return err
		}
	}
	return nil
}

// KeyFrame returns the frame that decoding starts from to reach one: in compressed
// video, one at or before it that is far quicker to get, and otherwise itself.
func (st *Stream) KeyFrame(index int) int {
	grouped, ok := st.root().source.(outlook.Grouped)
	if !ok || index < 0 || index >= st.root().info.Frames {
		return index
	}
	if start := grouped.GroupStart(index); start != outlook.Direct {
		return start
	}
	return index
}

// Cached returns the runs of frames that are ready, in order.
func (st *Stream) Cached() []frame.Range {
	st.scheduler.mu.Lock()
	ready := make([]int, 0, len(st.entries))
	for index, e := range st.entries {
		if e.done() && e.err == nil {
			ready = append(ready, index)
		}
	}
	st.scheduler.mu.Unlock()

	slices.Sort(ready)
	var runs []frame.Range
	for _, index := range ready {
		if n := len(runs); n > 0 && runs[n-1].Last == index-1 {
			runs[n-1].Last = index
		} else {
			runs = append(runs, frame.Range{First: index, Last: index})
		}
	}
	return runs
}

// Damaged returns the frames found to be damaged so far, in order.
func (st *Stream) Damaged() []int {
	st.scheduler.mu.Lock()
	defer st.scheduler.mu.Unlock()
	return slices.Sorted(maps.Keys(st.damaged))
}

// Close ends st and the stages over it, and waits until nothing reads from
// them. Leases stay valid until they are released.
func (st *Stream) Close() {
	s := st.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closeStream(st)
	s.dispatch()
}

func (s *Scheduler) closeStream(st *Stream) {
	st.closed = true
	s.streams = slices.DeleteFunc(s.streams, func(other *Stream) bool { return other == st })
	for _, c := range slices.Clone(s.cursors) {
		if c.stream.dependsOn(st) {
			c.end()
		}
	}
	for _, w := range s.workers.busy {
		if w.stream.dependsOn(st) {
			w.abandon()
		}
	}
	for _, other := range slices.Clone(s.streams) {
		if other.input == st {
			s.closeStream(other)
		}
	}
	for st.jobs > 0 {
		s.jobDone.Wait()
	}
	for _, e := range st.entries {
		s.cache.forget(e)
	}
	s.pool.shrink()
}

func (st *Stream) dependsOn(other *Stream) bool {
	for ; st != nil; st = st.input {
		if st == other {
			return true
		}
	}
	return false
}
