package speed

import (
	"math"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

// The clock is virtual, so these figures depend on decisions alone.
func TestSchedulerKeepsCoresOrStorageBusy(t *testing.T) {
	const batch = 64 * time.Millisecond
	for name, c := range map[string]struct {
		Machine
		frames, stride int
	}{
		"64 cores":                       {Machine{Cores: 64, Memory: 16 << 30, Batch: batch}, 12288, 1},
		"64 cores, storage with latency": {Machine{Cores: 64, Memory: 16 << 30, Batch: batch, Latency: 2 * time.Millisecond}, 12288, -3},
		"64 cores, slow storage":         {Machine{Cores: 64, Memory: 16 << 30, Batch: batch, Latency: 2 * time.Millisecond, Transfer: time.Millisecond}, 8192, 1},
		"2 cores, storage as slow":       {Machine{Cores: 2, Memory: 1 << 30, Batch: batch, Latency: time.Millisecond, Transfer: 2 * time.Millisecond}, 2048, -1},
	} {
		synctest.Test(t, func(t *testing.T) {
			c.Miniature = true
			got, err := c.Simulate(t.Context(), c.frames, c.stride)
			if err != nil || float64(got.Rate) < 0.9*c.Limit() || got.Lanes < 14 {
				t.Errorf("%s: %+v, of a possible %.0f frames a second: %v", name, got, c.Limit(), err)
			}
		})
	}
}

func TestShortBudgetGivesFewerBatchesAndNotEmptierOnes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, err := Machine{Cores: 32, Memory: 1 << 30, Miniature: true, Batch: 64 * time.Millisecond}.Simulate(t.Context(), 4096, 1)
		if err != nil || got.Lanes < 14 {
			t.Errorf("%+v, %v", got, err)
		}
	})
}

func TestTimingsCountNoCachedFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const decode = 10 * time.Millisecond
		src := fixture.NewSource(frame.Layout{Width: 1024, Height: 512, Bits: 8, Pixel: frame.Grey}, 2, 0, func(index int, _ *frame.Frame) error {
			time.Sleep(decode)
			if index > 1 {
				return frame.ErrDamaged
			}
			return nil
		})
		s := scheduler.New(scheduler.Config{Threads: 2})
		defer s.Close()
		if rate, err := Playback(t.Context(), s, src, time.Second); err != nil || math.Abs(rate-200) > 0.01 {
			t.Errorf("playback at %v frames a second, want 200: %v", rate, err)
		}
		if waits, err := Singles(t.Context(), s, src, time.Second); err != nil || waits.Percentile(1) != decode || waits.Mean() != decode {
			t.Errorf("single frames took %v: %v", waits, err)
		}
	})
}
