package scheduler

import (
	"errors"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
)

// dispatch plans, and starts all the work that the plan and the threads allow.
// Every change that could let work start ends with it.
func (s *Scheduler) dispatch() {
	if s.closed {
		return
	}
	s.replan()
	if s.plan.urgent {
		s.cancelStale()
		s.consumers.Shut()
	} else {
		s.consumers.Open()
	}
	s.workers.grantThreads(s.threads)
	s.starved = false
	for {
		s.batch = s.plan.choose(s.batch[:0], s.workers.capacity(s.threads))
		if len(s.batch) == 0 {
			break
		}
		s.starved = !s.start(s.batch)
		if s.starved {
			break
		}
	}
	s.dispatchToGPU()
	s.workers.preempt(s.threads, &s.plan)
}

func (s *Scheduler) replan() {
	s.gpu.refresh(&s.pool)
	s.workloads = s.workloads[:0]
	for _, c := range s.cursors {
		root := c.stream.root()
		batches := 2*s.threads + 2
		if root.storage.slow() {
			batches += readAhead(s.threads)
		}
		depth := batches * root.batch
		if root.serial && !c.isPass {
			depth = max(depth, sweepDepth)
		}
		c.near, c.reserved = 0, false
		if s.gpu.serves(c) {
			c.near, c.reserved = depth, !c.hinted
			depth += s.gpu.depth()
		}
		c.updateWorkload(depth)
		s.workloads = append(s.workloads, &c.workload)
	}
	s.plan.make(s.workloads, s.pool.budget)
	for i, c := range s.cursors {
		c.untilReplan = min(max(1, s.threads/2)*c.stream.root().batch, s.plan.queues[i].horizon/4)
	}
	s.cache.sweep(&s.plan)
}

// cancelStale stops the jobs none of whose frames is wanted. It is not done
// during steady play, where a frame that comes late is still worth showing.
func (s *Scheduler) cancelStale() {
	for _, w := range s.workers.busy {
		if !w.makes(s.plan.wants) || w.obstructs() && !w.makes(s.plan.isUrgent) {
			w.abandon()
		}
	}
}

// start hands a worker as many of the tasks as there is memory for, and
// reports whether that was any.
func (s *Scheduler) start(tasks []task) bool {
	first := tasks[0]
	w := s.workers.acquire(s)
	w.stream, w.urgent = first.stream, first.urgent
	w.detached = first.stream.storage.slow() && !first.urgent
	w.idle = !first.urgent && s.cursors[s.plan.claims[first.stream.key(first.index)].by].priority == Idle
	for _, t := range tasks {
		needed := t.lead <= 0 && (t.lead == demanded || len(s.workers.busy) == 0 && len(w.entries) == 0)
		if !slices.ContainsFunc(w.entries, func(e *entry) bool { return e.index == t.index }) && !s.assign(w, t, needed) {
			break
		}
	}
	if len(w.entries) == 0 {
		s.workers.release(w)
		return false
	}
	q := &s.plan.queues[first.by]
	w.outlook = outlook.Outlook{Reader: q.load.decoder.reader, Next: w.outlook.Next[:0], Idle: w.idle}
	w.outlook.Tentative = q.priority == Interactive && !first.urgent && !q.load.more
	if first.serial {
		last := w.entries[len(w.entries)-1].index
		w.decodingFor, w.outlook.Next = q.load, q.foresee(w.outlook.Next, last)
		q.load.decoder.busy, q.load.decoder.position = true, last+1
	}
	w.stream.jobs++
	s.workers.launch(w)
	return true
}

// assign adds one frame to a job, with its memory and its pinned inputs.
func (s *Scheduler) assign(w *worker, t task, needed bool) bool {
	st := t.stream
	if st.blocks != nil && (w.detached || w.onGPU || len(w.buffers) < st.lanes) {
		buf, ok := s.cache.buffer(st.blockSize, &s.plan, needed)
		if !ok {
			return false
		}
		w.buffers = append(w.buffers, buf)
	}
	pix, ok := s.cache.buffer(st.frameSize, &s.plan, needed)
	if !ok {
		return false
	}
	e := s.cache.begin(st, t.index, w, s.plan.claims[st.key(t.index)].lasting)
	e.frame.Pix = pix
	w.entries = append(w.entries, e)
	if st.stage != nil {
		s.needs = st.stage.Needs(t.index, s.needs[:0])
		for _, index := range s.needs {
			input := st.input.entries[index]
			input.pins++
			w.inputs = append(w.inputs, input)
		}
		w.inputEnds = append(w.inputEnds, len(w.inputs))
	}
	return true
}

// finish publishes a job's frames.
func (s *Scheduler) finish(w *worker) {
	s.mu.Lock()
	defer s.mu.Unlock()
	st := w.stream
	if w.onGPU {
		w.learn()
	}
	for i, e := range w.entries {
		if st.entries[e.index] != e || w.ctx.Err() != nil {
			s.cache.forget(e)
			continue
		}
		err := w.requests[i].Err
		if errors.Is(err, frame.ErrDamaged) {
			st.damaged[e.index] = struct{}{}
		}
		s.cache.finish(e, err)
	}
	for _, input := range w.inputs {
		s.cache.unpin(input)
	}
	st.storage.record(w.readSlowly)
	st.jobs--
	s.workers.release(w)
	s.dispatch()
	for _, c := range s.cursors {
		if c.stream == st && (c.hinted || c.demand != noFrame) {
			c.wake()
		}
	}
	s.jobDone.Broadcast()
}
