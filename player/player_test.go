package player

import (
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

// A rig is a player with a source that takes virtual time, and a screen that
// paints 60 times a second.
type rig struct {
	*Player
	source *fixture.Source
	stream *scheduler.Stream

	mu      sync.Mutex
	onPaint func([]Picture)
	seen    []int
	times   []time.Time
}

const damagedIndex = 7777

func numberedSource(frames int, decode time.Duration) *fixture.Source {
	layout := frame.Layout{Width: 1024, Height: 512, Bits: 8, Pixel: frame.Grey}
	return fixture.NewSource(layout, frames, 1000, func(index int, f *frame.Frame) error {
		time.Sleep(decode)
		if index == damagedIndex {
			return frame.ErrDamaged
		}
		binary.LittleEndian.PutUint32(f.Pix, uint32(index))
		return nil
	})
}

func withRig(t *testing.T, src *fixture.Source, test func(*testing.T, *rig)) {
	withStream(t, src, 24<<20, func(t *testing.T, r *rig) {
		r.source = src
		test(t, r)
	})
}

func withStream(t *testing.T, src frame.Source, memory int64, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		s := scheduler.New(scheduler.Config{Threads: 2, Memory: memory})
		r := &rig{stream: s.Open(src)}
		r.Player = New(r.stream, nil)
		stop := make(chan struct{})
		var screen sync.WaitGroup
		screen.Go(func() {
			time.Sleep(screenTick / 3)
			for ticks := time.Tick(screenTick); ; {
				select {
				case <-ticks:
					r.paint(t)
				case <-stop:
					return
				}
			}
		})
		test(t, r)
		close(stop)
		screen.Wait()
		r.Close()
		s.Close()
		if s.Usage().Leases != 0 {
			t.Errorf("%d leases are left", s.Usage().Leases)
		}
	})
}

func (r *rig) paint(t *testing.T) {
	var moment Moment
	defer moment.Release()
	if !r.Take(&moment) {
		return
	}
	for _, picture := range moment.Pictures {
		if picture.Err != nil {
			continue
		}
		if got := int(binary.LittleEndian.Uint32(picture.Lease.Frame().Pix)); got != picture.Index {
			t.Errorf("picture %d holds frame %d", picture.Index, got)
		}
	}
	r.mu.Lock()
	if n, index := len(r.seen), moment.Pictures[0].Index; n == 0 || r.seen[n-1] != index {
		r.seen, r.times = append(r.seen, index), append(r.times, time.Now())
	}
	if r.onPaint != nil {
		r.onPaint(moment.Pictures)
	}
	r.mu.Unlock()
	r.Painted(&moment)
}

// after waits, and returns the frames painted so far.
func (r *rig) after(d time.Duration) []int {
	time.Sleep(d)
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.seen)
}

func count(from, to int) (frames []int) {
	for i := from; i != to; i += sign(to - from) {
		frames = append(frames, i)
	}
	return append(frames, to)
}

func TestPlayFollowsRangeDirectionAndRepeat(t *testing.T) {
	for _, c := range []struct {
		name    string
		frames  frame.Range
		reverse bool
		repeat  Repeat
		want    []int
	}{
		{"once", frame.Range{First: 2, Last: 5}, false, Once, []int{2, 3, 4, 5}},
		{"backwards", frame.Range{First: 2, Last: 5}, true, Once, []int{5, 4, 3, 2}},
		{"loop", frame.Range{First: 2, Last: 4}, false, Loop, []int{2, 3, 4, 2, 3, 4, 2}},
		{"loop backwards", frame.Range{First: 2, Last: 4}, true, Loop, []int{4, 3, 2, 4, 3, 2}},
		{"ping-pong", frame.Range{First: 2, Last: 4}, false, PingPong, []int{2, 3, 4, 3, 2, 3, 4}},
		{"stepped", frame.Range{First: 1, Last: 9, Step: 3}, false, Loop, []int{1, 4, 7, 1}},
		{"one frame", frame.Range{First: 3, Last: 3}, false, PingPong, []int{3}},
	} {
		for _, everyFrame := range []bool{false, true} {
			withRig(t, numberedSource(20, time.Millisecond), func(t *testing.T, r *rig) {
				r.SetRange(c.frames)
				r.SetReverse(c.reverse)
				r.SetRepeat(c.repeat)
				r.SetEveryFrame(everyFrame)
				r.Play()
				got := r.after(time.Second)
				if c.repeat != Once {
					got = got[:min(len(got), len(c.want))]
				}
				if !slices.Equal(got, c.want) || r.State().Playing == (c.repeat == Once) {
					t.Errorf("%s, every frame %v: painted %v, want %v; %+v", c.name, everyFrame, got, c.want, r.State())
				}
			})
		}
	}
}

func TestRealTimeKeepsTheRateAndDecodesOnlyWhatTheScreenShows(t *testing.T) {
	for _, rate := range []float64{0.1, 1, 25, 30, 60, 485, 1e5} {
		withRig(t, numberedSource(1e7, 5*time.Millisecond), func(t *testing.T, r *rig) {
			r.SetRate(frame.Rate(rate))
			r.Play()
			time.Sleep(25 * time.Second)
			s := r.State()
			due := rate * s.Elapsed.Seconds()
			if math.Abs(float64(s.Index)-due) > 1+rate/50 || s.Dropped != 0 || math.Abs(float64(s.Achieved)/rate-1) > 0.03 {
				t.Errorf("rate %v: %+v, want frame %.0f", rate, s, due)
			}
			if passed := s.Shown + s.Skipped; passed < s.Index || passed > s.Index+1 || rate <= 60 && s.Skipped > 0 {
				t.Errorf("rate %v: %+v does not account for each frame", rate, s)
			}
			if reads := int(r.source.Reads.Load()); reads > s.Shown+50 {
				t.Errorf("rate %v: decoded %d frames to show %d", rate, reads, s.Shown)
			}
		})
	}
}

func TestSlowDecodingDropsInRealTimeAndSlowsEveryFrame(t *testing.T) {
	// Two threads make 10 frames a second of the 30 wanted.
	const decode = 200 * time.Millisecond
	withRig(t, numberedSource(5000, decode), func(t *testing.T, r *rig) {
		r.Play()
		time.Sleep(20 * time.Second)
		s := r.State()
		if behind := 30*s.Elapsed.Seconds() - float64(s.Index); behind > 15 || s.Shown < 130 || s.Shown+s.Dropped+s.Skipped < s.Index || s.Skipped > s.Shown/5 {
			t.Errorf("real time: %+v", s)
		}
	})
	withRig(t, numberedSource(5000, decode), func(t *testing.T, r *rig) {
		r.SetEveryFrame(true)
		r.Play()
		seen, s := r.after(20*time.Second), r.State()
		if !slices.Equal(seen, count(0, len(seen)-1)) || len(seen) < 180 || s.Dropped+s.Skipped != 0 || s.Achieved > 13 {
			t.Errorf("every frame: painted %v; %+v", seen, s)
		}
	})
}

func TestTimersRecoverWhenFramesAreReadyAgain(t *testing.T) {
	now := time.Now()
	stretch, thinning := newStretchTimer(30, now), newThinningTimer(now)
	for _, late := range []bool{true, false} {
		for range 400 {
			now = stretch.due()
			if late {
				now = stretch.last.Add(max(stretch.interval, 200*time.Millisecond))
			}
			stretch.tick(now, late)
			thinning.record(now.Add(time.Second), late && thinning.every < 4, false)
		}
		if (stretch.interval > 3*stretch.nominal) != late || !late && (thinning.every != 1 || stretch.interval != stretch.nominal) {
			t.Errorf("late %v: interval %v, every %d", late, stretch.interval, thinning.every)
		}
	}
}

// gapped has a pause of 30 intervals after its frame 4.
type gapped struct{ frame.Steady }

func (g gapped) Time(index int) (frame.Time, bool) {
	if index > 4 {
		index += 29
	}
	return g.Steady.Time(index)
}

func TestRealTimeFollowsUnevenStamps(t *testing.T) {
	for _, reverse := range []bool{false, true} {
		src := numberedSource(10, 0)
		src.Facts.Stamped, src.Facts.Timeline = true, gapped{frame.Steady{Rate: 1000}}
		withRig(t, src, func(t *testing.T, r *rig) {
			r.SetReverse(reverse)
			r.Play()
			if seen := r.after(3 * time.Second); len(seen) != 10 {
				t.Fatalf("painted %v", seen)
			}
			for k := 2; k < 10; k++ {
				want := time.Second / 30
				if k == 5 {
					want = time.Second
				}
				if got := r.times[k].Sub(r.times[k-1]); (got - want).Abs() > time.Millisecond {
					t.Errorf("reverse %v: frame %d stayed for %v, want %v", reverse, r.seen[k-1], got, want)
				}
			}
		})
	}
}

func TestHeldArrowShowsEveryFrame(t *testing.T) {
	withRig(t, numberedSource(1000, 30*time.Millisecond), func(t *testing.T, r *rig) {
		r.Seek(500)
		for range 100 {
			r.Step(-1)
			time.Sleep(time.Millisecond)
		}
		if got := r.after(10 * time.Second); !slices.Equal(got, count(500, 400)) {
			t.Errorf("painted %v", got)
		}
	})
}

func TestQuickDragKeepsShowingFramesAndEndsOnTheExactOne(t *testing.T) {
	withRig(t, numberedSource(1e6, 20*time.Millisecond), func(t *testing.T, r *rig) {
		random, index := rand.New(rand.NewPCG(3, 4)), 10000
		for range 200 {
			index += 1 + random.IntN(300)
			r.Drag(index)
			time.Sleep(5 * time.Millisecond)
		}
		seen := r.after(60 * time.Millisecond)
		if len(seen) < 25 || !slices.IsSorted(seen) || seen[len(seen)-1] != index {
			t.Errorf("dragged to %d and painted %v", index, seen)
		}
	})
}

func TestStepBackAfterAnyBurstIsExactlyOneFrame(t *testing.T) {
	withRig(t, numberedSource(3000, 8*time.Millisecond), func(t *testing.T, r *rig) {
		random := rand.New(rand.NewPCG(5, 6))
		actions := []func(){
			r.Play, r.Pause,
			func() { r.Seek(random.IntN(3200) - 100) },
			func() { r.Drag(random.IntN(3000)) },
			func() { r.Step([]int{1, -1, 10, -100}[random.IntN(4)]) },
			func() { r.SetRate(frame.Rate(math.Pow(10, random.Float64()*5-1))) },
			func() { r.SetReverse(random.IntN(2) == 0) },
			func() { r.SetRepeat(Repeat(random.IntN(3))) },
			func() { r.SetEveryFrame(random.IntN(2) == 0) },
			func() {
				r.SetRange(frame.Range{First: random.IntN(1500), Last: random.IntN(3000), Step: random.IntN(3)})
			},
		}
		for range 60 {
			for range 12 {
				actions[random.IntN(len(actions))]()
				time.Sleep(time.Duration(random.IntN(40)) * time.Millisecond)
			}
			r.Pause()
			want := r.State().Target
			for range 2 {
				if seen := r.after(400 * time.Millisecond); seen[len(seen)-1] != want || r.State().Index != want {
					t.Fatalf("painted %d, want %d; %+v", seen[len(seen)-1], want, r.State())
				}
				r.Step(-1)
				want = max(0, want-1)
			}
		}
	})
}

func TestDamagedFrameIsMarkedAndTheRestPlays(t *testing.T) {
	withRig(t, numberedSource(damagedIndex+3, time.Millisecond), func(t *testing.T, r *rig) {
		r.Seek(damagedIndex - 2)
		r.Play()
		if got := r.after(time.Second); !slices.Equal(got, count(damagedIndex-2, damagedIndex+2)) {
			t.Errorf("painted %v", got)
		}
		r.Seek(damagedIndex)
		time.Sleep(time.Second)
		var moment Moment
		r.Take(&moment)
		if picture := moment.Pictures[0]; !errors.Is(picture.Err, frame.ErrDamaged) || picture.Lease != nil {
			t.Errorf("picture: %+v", picture)
		}
	})
}

func TestPrefetchingWaitsUntilAFarSeekIsPainted(t *testing.T) {
	withRig(t, numberedSource(5000, time.Millisecond), func(t *testing.T, r *rig) {
		time.Sleep(time.Second + screenTick/2)
		before := r.source.Reads.Load()
		r.Seek(3000)
		if seen := r.after(screenTick / 2); slices.Contains(seen, 3000) || r.source.Reads.Load() != before+1 {
			t.Errorf("%d reads, with %v painted", r.source.Reads.Load()-before, seen)
		}
		time.Sleep(screenTick)
		if r.source.Reads.Load() <= before+1 {
			t.Error("nothing is prefetched after the paint")
		}
	})
}

func TestFarSeekHoldsOtherWorkUpOnlyBriefly(t *testing.T) {
	for _, play := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			const decode = 10 * time.Millisecond
			s := scheduler.New(scheduler.Config{Threads: 2, Memory: 24 << 20})
			defer s.Close()
			p := New(s.Open(numberedSource(5000, decode)), nil) // with no screen to paint
			defer p.Close()
			p.Seek(3000)
			synctest.Wait()
			began, want := time.Now(), decode+drawingTime
			if play {
				p.Play()
				want = decode
			}
			if err := s.Yield(t.Context()); err != nil || time.Since(began) != want {
				t.Errorf("playing %v: held up for %v, want %v: %v", play, time.Since(began), want, err)
			}
		})
	}
}

func TestPausedPlayerFillsBothSidesAndThenRests(t *testing.T) {
	withRig(t, numberedSource(5000, time.Millisecond), func(t *testing.T, r *rig) {
		r.Seek(2000)
		time.Sleep(time.Second)
		reads := r.source.Reads.Load()
		if !slices.ContainsFunc(r.stream.Cached(), func(c frame.Range) bool { return c.First < 1985 && c.Last > 2015 }) {
			t.Errorf("cached %v", r.stream.Cached())
		}
		time.Sleep(10 * time.Second)
		if r.source.Reads.Load() != reads {
			t.Error("decoding goes on")
		}
	})
}
