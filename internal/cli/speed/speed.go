// Package speed times decoding through the scheduler.
package speed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/relabel"
	"example.org/jlx/scheduler"
)

// warmingRounds are enough for a pass to have used all its buffers once.
const warmingRounds = 4

// Playback returns the frames a second at which src is decoded in order. It
// measures for about the given time, after the buffers have been touched.
func Playback(ctx context.Context, s *scheduler.Scheduler, src frame.Source, duration time.Duration) (float64, error) {
	endless, err := Repeat(src)
	if err != nil {
		return 0, err
	}
	st := s.Open(endless)
	defer st.Close()
	// Frames arrive a round of batches at a time, so whole rounds are counted.
	round := s.Threads() * max(1, src.BatchSize())
	errEnough := errors.New("enough")
	began, first, rate := time.Now(), -1, 0.0
	err = st.Each(ctx, st.Info().All(), func(index int, _ *frame.Frame) error {
		if index%round != round-1 {
			return nil
		}
		elapsed := time.Since(began)
		if first < 0 && elapsed > duration/8 && index >= warmingRounds*round-1 {
			began, first = time.Now(), index
		} else if first >= 0 && elapsed >= duration {
			rate = float64(index-first) / elapsed.Seconds()
			return errEnough
		}
		return nil
	})
	if err != errEnough {
		return 0, err
	}
	return rate, nil
}

// Waits are the times that requests took.
type Waits []time.Duration

// Percentile returns the wait that so many of a hundred do not exceed.
func (w Waits) Percentile(p int) time.Duration {
	return slices.Sorted(slices.Values(w))[max(0, (len(w)*p+99)/100-1)]
}

// Mean returns the mean wait.
func (w Waits) Mean() time.Duration {
	var sum time.Duration
	for _, wait := range w {
		sum += wait
	}
	return sum / time.Duration(len(w))
}

// Singles times frames of src one at a time, in random order and uncached.
func Singles(ctx context.Context, s *scheduler.Scheduler, src frame.Source, duration time.Duration) (Waits, error) {
	endless, err := Repeat(src)
	if err != nil {
		return nil, err
	}
	st := s.Open(endless)
	defer st.Close()
	// An empty pass neither prefetches nor keeps frames.
	c := st.NewPass(scheduler.Interactive, frame.Range{Last: -1})
	defer c.Close()
	random := rand.New(rand.NewPCG(1, 1))
	var waits Waits
	for began := time.Now(); len(waits) < 5 || time.Since(began) < duration; {
		asked := time.Now()
		lease, err := c.Get(ctx, random.IntN(st.Info().Frames))
		if err != nil {
			return nil, err
		}
		// Windows' clock may not tick during a short wait, and no wait means that none was measured.
		waits = append(waits, max(time.Since(asked), time.Nanosecond))
		lease.Release()
	}
	return waits, nil
}

// Repeat returns src over and over, so that a short recording fills batches
// and outlasts the cache. It has no times.
func Repeat(src frame.Source) (frame.Source, error) {
	info, period := *src.Info(), src.Info().Frames
	if period == 0 {
		return nil, fmt.Errorf("%s has no frames", info.Name)
	}
	info.Frames, info.Timeline, info.Rate, info.Stamped = math.MaxInt32, frame.Steady{}, 0, false
	info.StoredBytes = info.StoredBytes / int64(period) * math.MaxInt32
	return relabel.Source(src, &info, func(index int) int { return index % period }), nil
}
