package scheduler

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/pace"
)

// A timedGPU takes the same virtual time for any job, in bands of a millisecond.
type timedGPU struct {
	latency time.Duration
	// failure may be nil. It is the answer to each job.
	failure error

	jobs, largest, bands, decoded atomic.Int64
}

var gpuCapacity = offload.Capacity{Jobs: 2, Frames: 256, Memory: 1 << 20}

func (g *timedGPU) Capacity() offload.Capacity { return gpuCapacity }

func (g *timedGPU) Decode(ctx context.Context, _ offload.Grid, frames []offload.Frame) error {
	g.jobs.Add(1)
	g.largest.Store(max(g.largest.Load(), int64(len(frames))))
	for range g.latency / time.Millisecond {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		time.Sleep(time.Millisecond)
		g.bands.Add(1)
	}
	if g.failure == nil {
		g.decoded.Add(int64(len(frames)))
	}
	return g.failure
}

// jlxSource uses the context's device as the codec does. Two threads make 500 frames a second of it.
type jlxSource struct{ *timedSource }

var medium = frame.Layout{Width: 256, Height: 128, Bits: 8, Pixel: frame.Grey}

func openJLX(t *testing.T, device offload.Device, budgetFrames int64) *Stream {
	src := jlxSource{newTimedSource(100000)}
	src.Facts.Codec, src.Facts.Layout, src.Facts.StoredBytes = offload.Codec, medium, 0
	s := New(Config{Threads: 2, Memory: budgetFrames * bufferCost(medium.Size()), GPU: device})
	t.Cleanup(s.Close)
	return s.Open(src)
}

func (s jlxSource) Read(ctx context.Context, batch []frame.Request) {
	device := offload.Of(ctx)
	if device == nil {
		s.timedSource.Read(ctx, batch)
		return
	}
	err := device.Decode(ctx, offload.Grid{}, make([]offload.Frame, len(batch)))
	for i := range batch {
		batch[i].Err = err
		if err == nil {
			batch[i].Err = stamp(batch[i].Index, batch[i].Frame)
		}
	}
}

// timePass reads frames in order, and checks them and the budget.
func timePass(t *testing.T, st *Stream, frames int, want func(int) int) time.Duration {
	began := time.Now()
	err := st.Each(t.Context(), frame.Range{Last: frames - 1}, func(index int, f *frame.Frame) error {
		if u := st.Scheduler().Usage(); stampOf(f) != want(index) || u.Bytes > u.Budget {
			t.Fatalf("frame %d has the stamp %d, and the scheduler holds %+v", index, stampOf(f), u)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return time.Since(began)
}

func TestGPUAddsToThePassAndNeverSlowsIt(t *testing.T) {
	const frames = 5000
	for _, c := range []struct {
		name   string
		device *timedGPU
		budget int64
		// share is the most of the processor's own time that the pass may take.
		share   float64
		largest int64
	}{
		{"quick", &timedGPU{latency: 100 * time.Millisecond}, 4000, 0.25, 256},
		{"about as quick as the processor", &timedGPU{latency: time.Second}, 4000, 0.85, 256},
		{"under a small budget", &timedGPU{latency: 100 * time.Millisecond}, 600, 0.75, 0},
		{"with no room in the budget", &timedGPU{latency: 100 * time.Millisecond}, 200, 1.1, 0},
		{"slow", &timedGPU{latency: 4 * time.Second}, 4000, 1.02, leastGPUBatch},
		{"hanging", &timedGPU{latency: time.Hour}, 4000, 1.02, leastGPUBatch},
		{"failing", &timedGPU{latency: time.Millisecond, failure: errors.New("lost")}, 4000, 1.02, leastGPUBatch},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				alone := timePass(t, openJLX(t, nil, c.budget), frames, identity)
				took := timePass(t, openJLX(t, c.device, c.budget), frames, identity)
				if took.Seconds() > c.share*alone.Seconds() || c.largest > 0 && c.device.largest.Load() != c.largest {
					t.Errorf("%v with it and %v without, in jobs of up to %d frames", took, alone, c.device.largest.Load())
				}
				if jobs := c.device.jobs.Load(); c.device.failure != nil && jobs > int64(gpuCapacity.Jobs) {
					t.Errorf("it was given %d jobs", jobs)
				}
			})
		})
	}
}

func TestGPUDecodesTheInputsOfAStage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const frames = 2000
		device := &timedGPU{latency: 50 * time.Millisecond}
		st := openJLX(t, device, 4000)
		sum := windowSum{st.Info(), 2}
		timePass(t, st.Then(sum), frames, func(index int) int { return sum.expect(index, identity) })
		if got := device.decoded.Load(); got < frames/2 || got > frames+2 {
			t.Errorf("the GPU decoded %d frames of %d", got, frames)
		}
	})
}

func TestSeekIntoTheGPUsJobIsServedByTheProcessorAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		device := &timedGPU{latency: time.Minute}
		st := openJLX(t, device, 4000)
		c := st.NewCursor(Interactive)
		c.Hint(Hint{Frames: run(0, 999)})
		time.Sleep(100 * time.Millisecond)
		if device.jobs.Load() > 0 {
			t.Error("the GPU began before the processor had the frames around the pause")
		}
		time.Sleep(100 * time.Millisecond)
		st.scheduler.mu.Lock()
		isOnGPU := st.entries[999].isOnGPU()
		st.scheduler.mu.Unlock()

		began, bands := time.Now(), device.bands.Load()
		get(t, c, 999, 999)
		if took, meanwhile := time.Since(began), device.bands.Load()-bands; !isOnGPU || took != 12*time.Millisecond || meanwhile > 2*int64(gpuCapacity.Jobs) {
			t.Errorf("on the GPU: %v; the seek took %v, and the GPU did %d bands meanwhile", isOnGPU, took, meanwhile)
		}
	})
}

func TestPlayNeverWaitsForASlowGPU(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		device := &timedGPU{latency: time.Minute}
		c := openJLX(t, device, 4000).NewCursor(Interactive)
		c.Hint(Hint{Frames: run(0, 300), More: true})
		time.Sleep(100 * time.Millisecond)
		for index := range 600 {
			c.Hint(Hint{Frames: run(index, index+300), More: true})
			lease, err := c.Peek(index)
			if err != nil {
				t.Fatalf("frame %d: %v", index, err)
			}
			lease.Release()
			time.Sleep(time.Second / 240)
		}
		if device.jobs.Load() == 0 {
			t.Error("the GPU had no job")
		}
	})
}

func TestGPUGetsNoIdleWorkAndNoOtherCodec(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		device := &timedGPU{}
		st := openJLX(t, device, 4000)
		get(t, st.NewPass(Idle, st.Info().All()), 0, 0)
		other := newTimedSource(2000)
		other.Facts.Layout, other.Facts.StoredBytes = medium, 0
		timePass(t, st.scheduler.Open(jlxSource{other}), 500, identity)
		if jobs := device.jobs.Load(); jobs > 0 {
			t.Errorf("the GPU had %d jobs", jobs)
		}
	})
}
