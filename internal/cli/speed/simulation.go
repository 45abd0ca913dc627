package speed

import (
	"context"
	"sync"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// A Machine is an imagined computer. Its decoding and reading are sleeps, so
// that the real scheduler can be driven with more cores than there are.
type Machine struct {
	Cores int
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

// Simulate asks for frames stride apart, one at a time and with no hint, so
// that the predictor must find the pattern. It returns the frames a second
// after the first quarter.
func (m Machine) Simulate(ctx context.Context, frames, stride int) (float64, error) {
	s := scheduler.New(scheduler.Config{Threads: m.Cores})
	defer s.Close()
	src := &simulated{Machine: m, info: frame.Info{
		Layout: frame.Layout{Width: 256, Height: 128, Bits: 8, Pixel: frame.Grey},
		Name:   "simulation", Frames: 1 << 30, Timeline: frame.Steady{},
	}}
	c := s.Open(src).NewCursor(scheduler.Background)
	var began time.Time
	for k := range frames + 1 {
		lease, err := c.Get(ctx, src.info.Frames/2+k*stride)
		if err != nil {
			return 0, err
		}
		lease.Release()
		if k == frames/4 {
			began = time.Now()
		}
	}
	return float64(frames-frames/4) / time.Since(began).Seconds(), nil
}

type simulated struct {
	Machine
	info frame.Info

	mu        sync.Mutex
	busyUntil time.Time
}

func (s *simulated) Info() *frame.Info                     { return &s.info }
func (s *simulated) BatchSize() int                        { return simulatedLanes }
func (s *simulated) Close() error                          { return nil }
func (s *simulated) Read(context.Context, []frame.Request) { time.Sleep(s.Batch) }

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
