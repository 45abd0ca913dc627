package scheduler

import (
	"context"
	"slices"
	"sync"

	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/pace"
)

// The threadPool keeps workers for reuse, and shares the threads among them.
// There can be more workers than threads: some wait for storage, and some
// stand aside for an urgent frame.
type threadPool struct {
	busy, spare []*worker
	alive       sync.WaitGroup
}

// readAhead is the number of jobs that may wait for slow storage at once.
func readAhead(threads int) int { return max(4, threads) }

func (p *threadPool) capacity(threads int) capacity {
	c := capacity{threads: threads, free: threads, readers: readAhead(threads), idle: max(1, threads-1), urgent: threads}
	for _, w := range p.busy {
		switch {
		case w.onGPU:
		case w.phase != computing:
			c.readers--
		case w.urgent && w.ctx.Err() == nil:
			c.urgent--
			c.free--
		default:
			c.free--
		}
		if w.idle {
			c.idle--
		}
	}
	return c
}

// acquire returns a worker with an empty job.
func (p *threadPool) acquire(s *Scheduler) *worker {
	var w *worker
	if n := len(p.spare); n > 0 {
		w, p.spare = p.spare[n-1], p.spare[:n-1]
	} else {
		w = &worker{scheduler: s, signal: make(chan struct{}, 1)}
		p.alive.Go(w.serve)
	}
	if w.ctx == nil || w.ctx.Err() != nil {
		w.ctx, w.cancel = context.WithCancel(pace.With(outlook.With(context.Background(), &w.outlook), &w.gate))
	}
	return w
}

func (p *threadPool) launch(w *worker) {
	w.phase = computing
	if w.detached {
		w.phase = reading
	}
	p.busy = append(p.busy, w)
	w.signal <- struct{}{}
}

// release takes back a worker and the buffers that it borrowed.
func (p *threadPool) release(w *worker) {
	for _, buf := range w.buffers {
		w.scheduler.pool.release(buf, w.stream.blockSize)
	}
	w.reset()
	p.busy = slices.DeleteFunc(p.busy, func(other *worker) bool { return other == w })
	p.spare = append(p.spare, w)
}

// grantThreads lets jobs whose blocks have arrived decode them, oldest first.
func (p *threadPool) grantThreads(threads int) {
	free := p.capacity(threads).free
	for _, w := range p.busy {
		if w.phase == queueing && free > 0 {
			w.proceed()
			free--
		}
	}
}

// preempt holds back enough other work that what a person waits for has
// threads to itself, with as many again for drawing it.
func (p *threadPool) preempt(threads int, plan *plan) {
	if plan.drawing {
		threads -= 2
	}
	for _, w := range p.busy {
		w.awaited = plan.urgent && !w.onGPU && w.makes(plan.isUrgent)
		if w.awaited {
			threads -= 2
		}
	}
	for _, w := range p.busy {
		if w.awaited && w.phase == queueing {
			w.proceed()
		}
		// A serial source's job may be what the urgent one queues behind.
		if !plan.urgent || w.awaited || w.decodingFor != nil {
			w.gate.Open()
			continue
		}
		if !w.onGPU {
			threads--
		}
		if threads < 0 || w.onGPU {
			w.gate.Shut()
		}
	}
}

// stop ends the workers, all of which are spare.
func (p *threadPool) stop() {
	for _, w := range p.spare {
		w.cancel()
		close(w.signal)
	}
	p.spare = nil
}
