package scheduler

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/testkit/fixture"
)

var (
	small = frame.Layout{Width: 32, Height: 32, Bits: 8, Pixel: frame.Grey}
	large = frame.Layout{Width: 1024, Height: 512, Bits: 8, Pixel: frame.Grey}
)

func stamp(index int, f *frame.Frame) error {
	binary.LittleEndian.PutUint32(f.Pix, uint32(index))
	return nil
}

func stampOf(f *frame.Frame) int { return int(binary.LittleEndian.Uint32(f.Pix)) }

// windowSum adds the stamps of the frames within reach of each frame.
type windowSum struct {
	info  *frame.Info
	reach int
}

func (w windowSum) Info() *frame.Info { return w.info }

func (w windowSum) Needs(index int, inputs []int) []int {
	for i := max(0, index-w.reach); i <= min(w.info.Frames-1, index+w.reach); i++ {
		inputs = append(inputs, i)
	}
	return inputs
}

func (w windowSum) Compute(_ context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	sum := 0
	for _, f := range inputs {
		sum += stampOf(f)
	}
	return stamp(sum, out)
}

func (w windowSum) expect(index int, input func(int) int) (sum int) {
	for _, i := range w.Needs(index, nil) {
		sum += input(i)
	}
	return sum
}

func identity(i int) int { return i }

// timedSource takes virtual time, as a vector decoder on some storage would.
type timedSource struct {
	*fixture.Source
	alone, together, latency time.Duration

	mu      sync.Mutex
	batches [][]int
}

func newTimedSource(frames int) *timedSource {
	src := &timedSource{Source: fixture.NewSource(large, frames, 0, stamp), alone: 12 * time.Millisecond, together: 64 * time.Millisecond}
	src.Batch, src.Facts.StoredBytes = 16, int64(frames*large.Size()/2)
	return src
}

func (s *timedSource) ReadBlock(_ int, buf []byte) ([]byte, error) {
	time.Sleep(s.latency)
	return buf[:1], nil
}

func (s *timedSource) Read(ctx context.Context, batch []frame.Request) {
	indices := make([]int, len(batch))
	for i, r := range batch {
		indices[i] = r.Index
	}
	s.mu.Lock()
	s.batches = append(s.batches, indices)
	s.mu.Unlock()
	for range min(s.together, s.alone*time.Duration(len(batch))) / time.Millisecond {
		if pace.Yield(ctx) != nil {
			break
		}
		time.Sleep(time.Millisecond)
	}
	s.Source.Read(ctx, batch)
}

func get(t *testing.T, c *Cursor, index, want int) {
	t.Helper()
	lease, err := c.Get(t.Context(), index)
	if err != nil {
		t.Errorf("frame %d: %v", index, err)
		return
	}
	defer lease.Release()
	if got := stampOf(lease.Frame()); got != want {
		t.Errorf("frame %d holds %d, want %d", index, got, want)
	}
}

func TestMovingWindowDecodesNoFrameTwice(t *testing.T) {
	fixture.Watchdog(t)
	for _, threads := range []int{1, 2, 7} {
		for _, budget := range []int{1, 9, 20, 1000} {
			for _, lanes := range []int{1, 16} {
				t.Run(fmt.Sprintf("%d threads, %d frames of memory, %d lanes", threads, budget, lanes), func(t *testing.T) {
					s := New(Config{Threads: threads, Memory: int64(budget) * bufferCost(small.Size())})
					defer s.Close()
					src := fixture.NewSource(small, 600, 0, stamp)
					src.Batch = lanes
					inner, outer := windowSum{src.Info(), 2}, windowSum{src.Info(), 1}
					next := 0
					err := s.Open(src).Then(inner).Then(outer).Each(t.Context(), src.Info().All(), func(index int, f *frame.Frame) error {
						want := outer.expect(index, func(i int) int { return inner.expect(i, identity) })
						if index != next || stampOf(f) != want {
							return fmt.Errorf("visit %d is frame %d holding %d, want %d", next, index, stampOf(f), want)
						}
						next++
						return nil
					})
					if err != nil || next != 600 || src.Reads.Load() != 600 {
						t.Errorf("visited %d and decoded %d of 600 frames: %v", next, src.Reads.Load(), err)
					}
				})
			}
		}
	}
}

func TestPassHoldsLittleMemoryHoweverLong(t *testing.T) {
	fixture.Watchdog(t)
	s := New(Config{Threads: 2})
	defer s.Close()
	src := fixture.NewSource(large, 3000, 0, stamp)
	var peak int64
	err := s.Open(src).Each(t.Context(), src.Info().All(), func(int, *frame.Frame) error {
		peak = max(peak, s.Usage().Bytes)
		return nil
	})
	if limit := 10 * bufferCost(large.Size()); err != nil || peak > limit {
		t.Errorf("held %d bytes, want at most %d: %v", peak, limit, err)
	}
}

func TestRandomConsumersGetTheirFramesWithinTheBudget(t *testing.T) {
	fixture.Watchdog(t)
	const budget = 60 * (32*32 + bookkeeping)
	s := New(Config{Threads: 3, Memory: budget})
	src := fixture.NewSource(small, 400, 0, stamp)
	src.Batch = 4
	raw, stage := s.Open(src), windowSum{src.Info(), 1}
	var consumers sync.WaitGroup
	for seed, priority := range []Priority{Interactive, Background, Idle, Interactive} {
		consumers.Go(func() {
			random := rand.New(rand.NewPCG(uint64(seed), 1))
			for range 40 {
				st, want := raw, identity
				if random.IntN(2) == 0 {
					st, want = raw.Then(stage), func(i int) int { return stage.expect(i, identity) }
				}
				c := st.NewCursor(priority)
				index, stride := random.IntN(400), random.IntN(7)-3
				if random.IntN(4) == 0 {
					c.Hint(Hint{Frames: random.Perm(420), More: true})
				}
				for range 30 {
					get(t, c, index, want(index))
					index = (index + stride + 400) % 400
					// Four requests may each overcommit by three inputs and a result.
					if held := s.Usage().Bytes; held > budget+16*bufferCost(small.Size()) {
						t.Errorf("holds %d bytes of a budget of %d", held, budget)
					}
				}
				c.Close()
				if st != raw {
					st.Close()
				}
			}
		})
	}
	consumers.Wait()
	s.Close()
	if got := s.Usage(); got.Bytes != 0 || got.Leases != 0 {
		t.Errorf("after Close: %+v", got)
	}
}

func TestSeekTakesOneDecodeDuringPrefetchAndExport(t *testing.T) {
	fixture.Watchdog(t)
	synctest.Test(t, func(t *testing.T) {
		s := New(Config{Threads: 2, Memory: 100 << 20})
		defer s.Close()
		src := newTimedSource(20000)
		st := s.Open(src)
		go st.Each(t.Context(), src.Info().All(), func(int, *frame.Frame) error { return nil })
		c := st.NewCursor(Interactive)
		random := rand.New(rand.NewPCG(1, 2))
		index := 0
		for n := range 100 {
			// Every other seek lands in a batch that is being decoded.
			index += 5
			if n%2 == 0 {
				index = random.IntN(19000)
			}
			began := time.Now()
			get(t, c, index, index)
			if took := time.Since(began); took > src.alone {
				t.Errorf("seek to %d took %v", index, took)
			}
			around := make([]int, 100)
			for i := range around {
				around[i] = index + i
			}
			c.Hint(Hint{Frames: around})
			time.Sleep(time.Duration(random.IntN(80)) * time.Millisecond)
		}
	})
}

func TestYieldWaitsOnlyForAPersonsFrame(t *testing.T) {
	fixture.Watchdog(t)
	synctest.Test(t, func(t *testing.T) {
		s := New(Config{Threads: 1})
		defer s.Close()
		src := newTimedSource(1000)
		st := s.Open(src)
		for i, c := range []struct {
			priority Priority
			want     time.Duration
		}{{Background, 0}, {Interactive, src.alone}} {
			cursor := st.NewCursor(c.priority)
			if _, err := cursor.Try(500 * i); err != ErrNotReady {
				t.Fatal(err)
			}
			began := time.Now()
			if err := s.Yield(t.Context()); err != nil || time.Since(began) != c.want {
				t.Errorf("priority %d held others up for %v, want %v: %v", c.priority, time.Since(began), c.want, err)
			}
			cursor.Close()
			time.Sleep(time.Second)
		}
	})
}

func TestLatestSeekWins(t *testing.T) {
	fixture.Watchdog(t)
	synctest.Test(t, func(t *testing.T) {
		s := New(Config{Threads: 1})
		defer s.Close()
		src := newTimedSource(1000)
		st := s.Open(src)
		c := st.NewCursor(Interactive)
		for _, index := range []int{100, 700, 300} {
			if _, err := c.Try(index); err != ErrNotReady {
				t.Fatalf("Try(%d): %v", index, err)
			}
			time.Sleep(2 * time.Millisecond)
		}
		time.Sleep(time.Second)
		if got, want := st.Cached(), []frame.Range{{First: 300, Last: 300}}; !slices.Equal(got, want) {
			t.Errorf("cached %v, want %v", got, want)
		}
	})
}

func TestPlainLoopsLearnToUseFullBatches(t *testing.T) {
	fixture.Watchdog(t)
	for _, stride := range []int{1, -1, 3, -8} {
		synctest.Test(t, func(t *testing.T) {
			s := New(Config{Threads: 2, Memory: 200 << 20})
			defer s.Close()
			src := newTimedSource(20000)
			c := s.Open(src).NewCursor(Background)
			const frames = 1000
			began := time.Now()
			for k := range frames {
				get(t, c, 10000+k*stride, 10000+k*stride)
			}
			ideal := frames * src.together / 16 / 2
			if took := time.Since(began); took > ideal*11/10 {
				t.Errorf("stride %d took %v, where full batches on both threads take %v", stride, took, ideal)
			}
		})
	}
}

func TestDamagedFrameSpoilsOnlyWhatNeedsIt(t *testing.T) {
	fixture.Watchdog(t)
	s := New(Config{Threads: 2})
	defer s.Close()
	src := fixture.NewSource(small, 10, 0, func(index int, f *frame.Frame) error {
		if index == 4 {
			return frame.ErrDamaged
		}
		return stamp(index, f)
	})
	raw := s.Open(src)
	filtered := raw.Then(windowSum{src.Info(), 1})
	c := filtered.NewCursor(Background)
	for index := range 10 {
		lease, err := c.Get(t.Context(), index)
		if spoilt := index >= 3 && index <= 5; errors.Is(err, frame.ErrDamaged) != spoilt || spoilt && err.Error() != "fixture: frame 4: damaged" {
			t.Errorf("frame %d: %v", index, err)
		}
		lease.Release()
	}
	if !slices.Equal(raw.Damaged(), []int{4}) || !slices.Equal(filtered.Damaged(), []int{3, 4, 5}) {
		t.Errorf("damaged: %v and %v", raw.Damaged(), filtered.Damaged())
	}
}

func TestPanicInASourceBecomesAnError(t *testing.T) {
	fixture.Watchdog(t)
	s := New(Config{})
	defer s.Close()
	src := fixture.NewSource(small, 1, 0, func(int, *frame.Frame) error { panic("fault") })
	if _, err := s.Open(src).NewCursor(Background).Get(t.Context(), 0); !strings.Contains(fmt.Sprint(err), "index 0: fault") {
		t.Errorf("got %v", err)
	}
}

func TestCloseEndsWaitingAndKeepsLeasesValid(t *testing.T) {
	fixture.Watchdog(t)
	synctest.Test(t, func(t *testing.T) {
		s := New(Config{Threads: 1})
		defer s.Close()
		st := s.Open(newTimedSource(100))
		c := st.NewCursor(Background)
		lease, err := c.Get(t.Context(), 7)
		if err != nil {
			t.Fatal(err)
		}
		time.AfterFunc(time.Millisecond, st.Close)
		if _, err := c.Get(t.Context(), 50); err != ErrClosed {
			t.Errorf("Get during Close: %v", err)
		}
		get(t, s.Open(newTimedSource(100)).NewCursor(Background), 9, 9)
		if got := stampOf(lease.Frame()); got != 7 {
			t.Errorf("the lease now holds frame %d", got)
		}
		lease.Release()
	})
}

type serialSource struct{ *timedSource }

func (serialSource) Serial() {}

func TestSerialSourceIsReadInRisingRuns(t *testing.T) {
	fixture.Watchdog(t)
	synctest.Test(t, func(t *testing.T) {
		s := New(Config{Threads: 4})
		defer s.Close()
		src := newTimedSource(200)
		c := s.Open(serialSource{src}).NewCursor(Background)
		for index := 199; index >= 0; index-- {
			get(t, c, index, index)
		}
		if len(src.batches) > 20 || slices.ContainsFunc(src.batches, func(b []int) bool { return !slices.IsSorted(b) }) {
			t.Errorf("read as %v", src.batches)
		}
	})
}
