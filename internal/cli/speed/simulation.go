package speed

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// A Machine is an imagined computer. Its decoding and reading are sleeps, so
// that the real scheduler can be driven with more cores than there are.
type Machine struct {
	Cores int
	// Memory is the scheduler's budget.
	Memory int64
	// Miniature shrinks the frames and the budget alike, for a machine with more
	// memory than the real one. The scheduler decides the same.
	Miniature bool
	// Batch is the time that a core takes for up to sixteen frames.
	Batch time.Duration
	// Latency passes before each read, and several may wait at once. Transfer
	// is the time for which one block occupies the storage.
	Latency, Transfer time.Duration
}

const simulatedLanes = 16

// Limit returns the frames a second that the cores and the storage allow.
func (m Machine) Limit() float64 {
	return 1 / max(m.Batch.Seconds()/float64(simulatedLanes*m.Cores), m.Transfer.Seconds())
}

// An Outcome is that of a simulation, after its first quarter.
type Outcome struct {
	Rate frame.Rate
	// Lanes is the mean number of frames in a batch.
	Lanes float64
}

// Simulate asks for the JLX camera's frames, stride apart, one at a time and with
// no hint, so that the predictor must find the pattern.
func (m Machine) Simulate(ctx context.Context, frames, stride int) (Outcome, error) {
	l, memory := frame.Layout{Width: 1696, Height: 1710, Bits: 8, Pixel: frame.Grey}, m.Memory
	if m.Miniature {
		const shrink = 90
		l.Height, memory = l.Height/shrink, memory/shrink
	}
	s := scheduler.New(scheduler.Config{Threads: m.Cores, Memory: memory})
	defer s.Close()
	src := &simulated{Machine: m, info: frame.Info{Layout: l, Name: "simulation", Frames: 1 << 30, Timeline: frame.Steady{}}}
	c := s.Open(src).NewCursor(scheduler.Background)
	var began time.Time
	for k := range frames + 1 {
		lease, err := c.Get(ctx, src.info.Frames/2+k*stride)
		if err != nil {
			return Outcome{}, err
		}
		lease.Release()
		if k == frames/4 {
			began = time.Now()
			src.batches.Store(0)
			src.frames.Store(0)
		}
	}
	return Outcome{
		Rate:  frame.Rate(float64(frames-frames/4) / time.Since(began).Seconds()),
		Lanes: float64(src.frames.Load()) / float64(src.batches.Load()),
	}, nil
}

type simulated struct {
	Machine
	info            frame.Info
	batches, frames atomic.Int64

	mu        sync.Mutex
	busyUntil time.Time
}

func (s *simulated) Info() *frame.Info { return &s.info }
func (s *simulated) BatchSize() int    { return simulatedLanes }
func (s *simulated) Close() error      { return nil }

func (s *simulated) Read(_ context.Context, batch []frame.Request) {
	s.batches.Add(1)
	s.frames.Add(int64(len(batch)))
	time.Sleep(s.Batch)
}

func (s *simulated) ReadBlock(_ int, buf []byte) ([]byte, error) {
	s.mu.Lock()
	if arrival := time.Now().Add(s.Latency); arrival.After(s.busyUntil) {
		s.busyUntil = arrival
	}
	s.busyUntil = s.busyUntil.Add(s.Transfer)
	done := s.busyUntil
	s.mu.Unlock()
	time.Sleep(time.Until(done))
	return buf[:1], nil
}
