// Package scheduler decides which frame is decoded when, and which is
// forgotten. It runs sources and stages in parallel inside one memory budget,
// ahead of the requests that it has learnt to expect.
package scheduler

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/pace"
)

// DefaultMemory is the budget, in bytes, of a Config that names none.
const DefaultMemory = 1 << 30

var (
	// ErrNotReady is the answer to a request that does not wait.
	ErrNotReady = errors.New("the frame is not ready yet")
	// ErrClosed is the answer of a closed stream or cursor.
	ErrClosed = errors.New("the recording is closed")
)

// Config sizes a Scheduler. Its zero value uses every core and DefaultMemory.
type Config struct {
	Threads int
	// Memory is the budget in bytes for frames, stage results and blocks. It
	// is exceeded only by frames that are leased, or that a request cannot be
	// answered without.
	Memory int64
	// GPU is set by the program itself. Other callers leave it nil.
	GPU offload.Device
}

// A Scheduler is safe for concurrent use.
type Scheduler struct {
	threads int
	// consumers is shut while a person waits for a frame.
	consumers pace.Gate

	// mu guards all state of the scheduler and of its streams, cursors and
	// leases. No read or computation happens under it.
	mu         sync.Mutex
	jobDone    sync.Cond
	pool       framePool
	cache      cache
	workers    threadPool
	gpu        gpu
	plan       plan
	streams    []*Stream
	cursors    []*Cursor
	lastID     streamID
	lastReader outlook.Reader
	leases     int
	// freshLeases have never been handed out.
	freshLeases []Lease
	// workloads, batch and needs are scratch space.
	workloads []*workload
	batch     []task
	needs     []int
	// starved says that the last plan had work for which there was no memory.
	starved bool
	closed  bool
}

// New returns a Scheduler, to be closed after use.
func New(c Config) *Scheduler {
	if c.Threads <= 0 {
		c.Threads = runtime.NumCPU()
	}
	if c.Memory <= 0 {
		c.Memory = DefaultMemory
	}
	s := &Scheduler{threads: c.Threads, pool: framePool{budget: c.Memory}, gpu: gpu{device: c.GPU}}
	s.jobDone.L = &s.mu
	s.cache.pool = &s.pool
	return s
}

// Threads returns the number of frames or batches that are computed at once.
func (s *Scheduler) Threads() int { return s.threads }

// Yield waits while an Interactive cursor waits for a frame that it asked for
// unexpectedly, or for its drawing, and returns the context's error. Heavy work on
// frames calls it often, so as to leave the cores to that frame.
func (s *Scheduler) Yield(ctx context.Context) error { return s.consumers.Yield(ctx) }

// Usage is what a Scheduler holds at one moment.
type Usage struct {
	Bytes, Budget int64
	// Leases counts those that have not been released.
	Leases int
}

// Usage returns what s holds now.
func (s *Scheduler) Usage() Usage {
	s.mu.Lock()
	defer s.mu.Unlock()
	return Usage{Bytes: s.pool.held + s.gpu.Memory, Budget: s.pool.budget + s.gpu.Memory, Leases: s.leases}
}

// Open returns the stream of a source's frames. The caller closes the stream
// first, and then the source.
func (s *Scheduler) Open(src frame.Source) *Stream {
	return s.add(sourceStream(src))
}

func (s *Scheduler) add(st *Stream) *Stream {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastID++
	st.scheduler, st.id = s, s.lastID
	st.closed = s.closed || st.input != nil && st.input.closed
	if !st.closed {
		s.streams = append(s.streams, st)
	}
	return st
}

// Close closes every stream, and returns when no goroutine of s is left.
func (s *Scheduler) Close() {
	s.mu.Lock()
	s.closed = true
	s.consumers.Open()
	for _, st := range slices.Clone(s.streams) {
		s.closeStream(st)
	}
	for len(s.workers.busy) > 0 {
		s.jobDone.Wait()
	}
	s.workers.stop()
	s.mu.Unlock()
	s.workers.alive.Wait()
}
