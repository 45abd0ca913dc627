package scheduler

import (
	"context"
	"slices"

	"example.org/jlx/internal/base/offload"
)

// leastGPUBatch is the size of a stream's first job on a GPU.
const leastGPUBatch = 16

// A gpu is slow for one frame and quick for hundreds, so it works from the far end of what
// is expected, and the processor from the near end. Nothing ever waits for it: the
// processor makes any frame that comes near, whoever has begun it.
type gpu struct {
	// device may be nil.
	device offload.Device
	// Capacity is the device's at the last plan.
	offload.Capacity
}

// refresh keeps the device's buffers out of the pool's budget, for as long as it has them.
func (g *gpu) refresh(pool *framePool) {
	if g.device != nil {
		pool.budget += g.Memory
		g.Capacity = g.device.Capacity()
		pool.budget -= g.Memory
	}
}

func (g *gpu) serves(c *Cursor) bool {
	return g.Jobs > 0 && c.priority != Idle && c.stream.root().gpuBatch > 0
}

// depth is how much farther a cursor looks: enough for all jobs, and as much again to give them time.
// The last frame in sight is never begun.
func (g *gpu) depth() int { return 2*g.Jobs*g.Frames + 1 }

// dispatchToGPU comes after the processor has had its choice of tasks and memory.
func (s *Scheduler) dispatchToGPU() {
	free := s.gpu.Jobs
	for _, w := range s.workers.busy {
		if !w.onGPU {
			continue
		}
		free--
		if w.ctx.Err() == nil && (s.starved || !w.makes(s.plan.wants)) {
			w.abandon()
		}
	}
	if s.starved || s.plan.urgent {
		return
	}
	for i := range s.plan.queues {
		for free > 0 && s.startOnGPU(&s.plan.queues[i]) {
			free--
		}
	}
}

// startOnGPU starts a job of a queue's farthest frames, if there are enough of them and there is memory.
func (s *Scheduler) startOnGPU(q *queue) bool {
	if len(q.far) == 0 || q.isUnsettled() {
		return false
	}
	st := q.far[0].stream
	// A short horizon is shared in the same way as a full one.
	reach := q.far[len(q.far)-1].lead + 1 - q.load.near
	size := min(st.gpuBatch, s.gpu.Frames, max(leastGPUBatch, reach/(2*s.gpu.Jobs)))
	s.batch = s.batch[:0]
	for _, t := range slices.Backward(q.far) {
		if len(s.batch) < size && t.pending() {
			s.batch = append(s.batch, t)
		}
	}
	if len(s.batch) < size {
		return false
	}
	w := s.workers.acquire(s)
	w.stream, w.onGPU, w.urgent, w.detached, w.idle = st, true, false, false, false
	// Storage is read more quickly forwards.
	slices.SortFunc(s.batch, func(a, b task) int { return a.index - b.index })
	for _, t := range s.batch {
		if !s.assign(w, t, false) {
			break
		}
	}
	if len(w.entries) == 0 {
		s.workers.release(w)
		return false
	}
	st.jobs++
	s.workers.launch(w)
	return true
}

// isUnsettled reports whether a viewer has paused, and its near frames are not all begun. It
// may well move on before a GPU's job could end.
func (q *queue) isUnsettled() bool {
	return q.priority == Interactive && !q.load.more && slices.ContainsFunc(q.tasks, func(t task) bool { return !t.far && t.pending() })
}

func (w *worker) decodeOnGPU() {
	w.fetch(w.requests)
	if w.ctx.Err() == nil {
		w.read(offload.With(w.ctx, gpuJob{w}), w.requests)
	}
}

// A gpuJob is the device as one worker uses it. What the device cannot do is no fault of the
// frames, so it cancels the job, and that leaves them to the processor.
type gpuJob struct{ *worker }

func (j gpuJob) Decode(ctx context.Context, g offload.Grid, frames []offload.Frame) error {
	err := j.scheduler.gpu.device.Decode(ctx, g, frames)
	if err != nil && ctx.Err() == nil {
		j.refused = true
		j.cancel()
	}
	return err
}

// learn sizes the stream's next jobs by one that has ended. They grow while the GPU is in
// time, and shrink when its work is lost, so that a slow one wastes little.
func (w *worker) learn() {
	st := w.stream
	switch {
	case w.refused || st.gpuBatch == 0:
		st.gpuBatch = 0
	case w.ctx.Err() != nil:
		st.gpuBatch = max(leastGPUBatch, st.gpuBatch/2)
	case !slices.ContainsFunc(w.entries, func(e *entry) bool { return st.entries[e.index] != e }):
		st.gpuBatch = max(st.gpuBatch, 2*len(w.entries))
	}
}
