package scheduler

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/hugepage"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/pace"
)

type phase int

const (
	computing phase = iota // holds a thread
	reading                // waits for slow storage
	queueing               // has its blocks, and waits for a thread
)

// A worker is a goroutine and its job: some frames of one stream. The job's
// slices are reused, so that steady work allocates nothing.
type worker struct {
	scheduler *Scheduler
	signal    chan struct{}
	ctx       context.Context
	cancel    context.CancelFunc
	gate      pace.Gate

	stream *Stream
	phase  phase
	// A detached job reads all its blocks before it takes a thread.
	detached bool
	// A job on the GPU holds no thread. Refused says that the GPU could not do it.
	onGPU, refused bool
	// An urgent job was started for a waiting person, and an awaited one is
	// being waited for now.
	urgent, awaited, idle bool
	// decodingFor is nil unless the job has that workload's decoder of a serial source.
	decodingFor *workload
	outlook     outlook.Outlook

	entries []*entry
	buffers [][]byte
	// inputs are those of all entries, and inputEnds says where each one's end.
	inputs    []*entry
	inputEnds []int

	requests   []frame.Request
	frames     []*frame.Frame
	readSlowly bool
}

func (w *worker) reset() {
	clear(w.buffers)
	clear(w.requests)
	w.entries, w.buffers, w.requests = w.entries[:0], w.buffers[:0], w.requests[:0]
	w.inputs, w.inputEnds = w.inputs[:0], w.inputEnds[:0]
	if w.decodingFor != nil {
		w.decodingFor.decoder.busy = false
	}
	w.stream, w.readSlowly, w.decodingFor = nil, false, nil
	w.onGPU, w.refused = false, false
	w.gate.Open()
}

// makes reports whether the job has a frame that matches, and that no other
// job has taken over.
func (w *worker) makes(match func(*entry) bool) bool {
	for _, e := range w.entries {
		if w.stream.entries[e.index] == e && match(e) {
			return true
		}
	}
	return false
}

// abandon cancels the job, and leaves its frames for others to make.
func (w *worker) abandon() {
	w.cancel()
	for _, e := range w.entries {
		if w.stream.entries[e.index] == e {
			delete(w.stream.entries, e.index)
		}
	}
	if w.phase == queueing {
		w.proceed()
	}
}

func (w *worker) proceed() {
	w.phase = computing
	w.signal <- struct{}{}
}

func (w *worker) serve() {
	for range w.signal {
		w.run()
		w.scheduler.finish(w)
		// With one core, a pass gives its frames back only when this lets it run. Their
		// memory is then used again while it is still in the processor's cache.
		if runtime.GOMAXPROCS(0) == 1 {
			runtime.Gosched()
		}
	}
}

func (w *worker) run() {
	for _, e := range w.entries {
		w.requests = append(w.requests, frame.Request{Index: e.index, Frame: &e.frame})
	}
	defer func() {
		// A fault in one reader must not take the user's other work with it.
		if fault := recover(); fault != nil {
			for i := range w.requests {
				w.requests[i].Err = fmt.Errorf("%s: internal error at index %d: %v; please report it", w.stream.info.Name, w.requests[i].Index, fault)
			}
		}
	}()
	switch {
	case w.stream.stage != nil:
		w.compute()
	case w.onGPU:
		w.decodeOnGPU()
	default:
		w.decode()
	}
}

// furnish gives memory to the frames that only have room reserved, unless the job is cancelled.
// New memory is slow to touch, and a pass has often given back a batch since the job began.
func (w *worker) furnish(batch []frame.Request) error {
	s := w.scheduler
	for _, r := range batch {
		if r.Frame.Pix != nil {
			continue
		}
		if err := pace.Yield(w.ctx); err != nil {
			return err
		}
		s.mu.Lock()
		r.Frame.Pix = s.pool.exchange(r.Frame.Size())
		s.mu.Unlock()
		if r.Frame.Pix == nil {
			r.Frame.Pix = frame.New(r.Frame.Layout).Pix
			hugepage.Advise(r.Frame.Pix)
		}
	}
	return nil
}

func (w *worker) compute() {
	if w.furnish(w.requests) != nil {
		return
	}
	first := 0
	for i, end := range w.inputEnds {
		r := &w.requests[i]
		r.Err, w.frames = pace.Yield(w.ctx), w.frames[:0]
		for _, input := range w.inputs[first:end] {
			if r.Err == nil {
				r.Err = input.err
			}
			w.frames = append(w.frames, &input.frame)
		}
		if r.Err == nil {
			r.Err = w.stream.stage.Compute(w.ctx, r.Index, w.frames, r.Frame)
		}
		first = end
	}
}

func (w *worker) decode() {
	st := w.stream
	if w.detached {
		w.fetch(w.requests)
		w.awaitThread()
	}
	for rest := w.requests; len(rest) > 0 && pace.Yield(w.ctx) == nil; {
		batch := rest[:min(len(rest), st.lanes)]
		if st.blocks != nil && !w.detached {
			w.fetch(batch)
		}
		w.read(w.ctx, batch)
		rest = rest[len(batch):]
	}
}

// read gives each error the recording's name and the number of its frame.
func (w *worker) read(ctx context.Context, batch []frame.Request) {
	if w.furnish(batch) != nil {
		return
	}
	st := w.stream
	st.source.Read(ctx, batch)
	for i, r := range batch {
		if r.Err != nil && ctx.Err() == nil {
			batch[i].Err = fmt.Errorf("%s: frame %d: %w", st.info.Name, st.info.Number(r.Index), r.Err)
		}
	}
}

// fetch reads the stored blocks. One that fails is left for Read to try again
// and report.
func (w *worker) fetch(batch []frame.Request) {
	for i := range batch {
		if pace.Yield(w.ctx) != nil {
			return
		}
		fresh := w.buffers[i] == nil
		if fresh {
			w.buffers[i] = make([]byte, w.stream.blockSize)
			hugepage.Advise(w.buffers[i])
		}
		began := time.Now()
		block, err := w.stream.blocks.ReadBlock(batch[i].Index, w.buffers[i])
		if err == nil {
			batch[i].Block = block
		}
		w.readSlowly = isSlowRead(len(block), time.Since(began), fresh)
	}
}

func (w *worker) awaitThread() {
	s := w.scheduler
	s.mu.Lock()
	w.phase = queueing
	if w.ctx.Err() != nil {
		w.proceed()
	}
	if w.phase == queueing && s.workers.capacity(s.threads).free <= 0 {
		// No other job can start, so the plan can stay.
		s.workers.preempt(s.threads, &s.plan)
	} else {
		s.dispatch()
	}
	s.mu.Unlock()
	<-w.signal
}
