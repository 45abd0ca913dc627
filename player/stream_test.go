package player

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

// A filed timeline reads its stamps from a drive, which may be slow or stall.
type filed struct {
	frame.Steady
	latency time.Duration
	stalled atomic.Pointer[chan struct{}]
}

func (f *filed) Time(index int) (frame.Time, bool) {
	if ch := f.stalled.Load(); ch != nil {
		<-*ch
	}
	time.Sleep(f.latency)
	return f.Steady.Time(index)
}

// A camera counts how often each of its frames is decoded.
type camera struct {
	*fixture.Source
	mu      sync.Mutex
	decodes map[int]int
}

func newCamera(rate frame.Rate, stamped bool) *camera {
	const seconds = 2
	c := &camera{Source: numberedSource(int(seconds*rate), 4*time.Millisecond), decodes: map[int]int{}}
	c.Facts.Rate, c.Facts.Timeline = rate, frame.Steady{Rate: rate}
	if stamped {
		c.Facts.Stamped, c.Facts.Timeline = true, &filed{Steady: frame.Steady{Rate: rate}, latency: time.Microsecond}
	}
	paint := c.Paint
	c.Paint = func(index int, f *frame.Frame) error {
		err := paint(index, f)
		c.mu.Lock()
		defer c.mu.Unlock()
		c.decodes[index]++
		return err
	}
	return c
}

func (r *rig) follow(offset frame.Time, cameras ...*camera) {
	var followers []Follower
	for _, c := range cameras {
		followers = append(followers, Follower{Stream: r.stream.Scheduler().Open(c), Offset: offset})
	}
	r.SetStreams(r.stream, followers...)
}

func (r *rig) watch(onPaint func([]Picture)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.onPaint = onPaint
}

func TestFourCamerasPlayWithNoFrameLateOrDecodedTwice(t *testing.T) {
	rates := []frame.Rate{10000, 4000, 25000, 300}
	for _, stamped := range []bool{false, true} {
		for _, rate := range []frame.Rate{485, 500} {
			if fixture.IsRace() && (!stamped || rate == 500) {
				continue
			}
			var cameras []*camera
			for _, captured := range rates {
				cameras = append(cameras, newCamera(captured, stamped))
			}
			withRig(t, cameras[0].Source, func(t *testing.T, r *rig) {
				r.follow(0, cameras[1:]...)
				r.watch(func(pictures []Picture) {
					when := float64(pictures[0].Index) / float64(rates[0])
					for i, picture := range pictures {
						if apart := float64(picture.Index) - when*float64(rates[i]); max(apart, -apart) > 0.5001 || len(pictures) != 4 {
							t.Errorf("camera %d shows frame %d at %v s", i, picture.Index, when)
						}
					}
				})
				r.SetRate(rate)
				r.Play()
				seen := r.after(11 * time.Second)
				if s := r.State(); s.Dropped != 0 || len(seen) < 600 || s.Shown != len(seen) || !s.Playing {
					t.Errorf("rate %v, stamped %v: painted %d; %+v", rate, stamped, len(seen), s)
				}
				for k := 2; k < len(seen); k++ {
					if gap := r.times[k].Sub(r.times[k-1]); gap != screenTick {
						t.Fatalf("rate %v, stamped %v: frame %d came after %v", rate, stamped, seen[k], gap)
					}
				}
			})
			for i, c := range cameras {
				for index, n := range c.decodes {
					if n > 1 {
						t.Errorf("rate %v, stamped %v: frame %d of camera %d was decoded %d times", rate, stamped, index, i, n)
					}
				}
			}
		}
	}
}

func TestFourLargeCamerasAtRate30DropNothingAndNeverPart(t *testing.T) {
	rates := []frame.Rate{10000, 12500, 8000, 4000}
	offsets := []frame.Time{0, 1300 * frame.Microsecond, 70 * frame.Microsecond, 2 * frame.Millisecond}
	var cameras []*camera
	for _, captured := range rates {
		c := newCamera(captured, true)
		c.Facts.Width, c.Facts.Height = 1280, 800
		cameras = append(cameras, c)
	}
	withStream(t, cameras[0], 64<<20, func(t *testing.T, r *rig) {
		var followers []Follower
		for i := 1; i < len(cameras); i++ {
			followers = append(followers, Follower{Stream: r.stream.Scheduler().Open(cameras[i]), Offset: offsets[i]})
		}
		r.SetStreams(r.stream, followers...)
		r.watch(func(pictures []Picture) {
			for i, picture := range pictures {
				due := float64(pictures[0].Index)/float64(rates[0]) + offsets[i].Seconds()
				if apart := float64(picture.Index) - due*float64(rates[i]); max(apart, -apart) > 0.5001 || len(pictures) != 4 {
					t.Errorf("camera %d shows frame %d at its %v s", i+1, picture.Index, due)
				}
			}
		})
		r.SetRate(30)
		r.Play()
		seen := r.after(5 * time.Second)
		if s := r.State(); s.Dropped != 0 || len(seen) < 145 || !slices.Equal(seen, count(0, len(seen)-1)) {
			t.Errorf("painted %v; %+v", seen, s)
		}
	})
}

func TestSlowFollowerDropsFramesAndIsNeverLeftBehind(t *testing.T) {
	withRig(t, numberedSource(5000, time.Millisecond), func(t *testing.T, r *rig) {
		r.follow(0, &camera{Source: numberedSource(5000, 200*time.Millisecond)})
		r.watch(func(pictures []Picture) {
			if pictures[0].Index != pictures[1].Index {
				t.Errorf("frame %d is shown with %d", pictures[0].Index, pictures[1].Index)
			}
		})
		r.Play()
		time.Sleep(20 * time.Second)
		if s := r.State(); s.Index < 550 || s.Dropped < 300 || s.Shown < 100 {
			t.Errorf("%+v", s)
		}
	})
}

func TestFollowerIsMovedByItsOffsetAndShowsItsEndBeyondIt(t *testing.T) {
	withRig(t, numberedSource(5000, time.Millisecond), func(t *testing.T, r *rig) {
		r.follow(-100*frame.Millisecond, newCamera(500, true))
		var moment Moment
		defer moment.Release()
		for _, c := range []struct {
			leader, want int
			outside      bool
		}{{300, 100, false}, {50, 0, true}, {4000, 999, true}} {
			r.Seek(c.leader)
			time.Sleep(time.Second)
			r.Take(&moment)
			if got := moment.Pictures[1]; got.Index != c.want || got.Outside != c.outside {
				t.Errorf("at %d: %+v", c.leader, got)
			}
		}
	})
}

// On the virtual clock, a command that waited for the drive would be a deadlock.
func TestStalledDriveHoldsUpNoCommand(t *testing.T) {
	src := newCamera(1000, true)
	drive, stall := src.Facts.Timeline.(*filed), (chan struct{})(nil)
	withRig(t, src.Source, func(t *testing.T, r *rig) {
		time.Sleep(time.Second)
		stall = make(chan struct{})
		drive.stalled.Store(&stall)
		r.SetRate(500)
		r.Play()
		time.Sleep(2 * time.Second)
		r.Seek(1500)
		synctest.Wait()
		r.Pause()
		r.Seek(3)
		if seen := r.after(time.Second); seen[len(seen)-1] != 3 || slices.Contains(seen, 1500) {
			t.Errorf("while the drive stalled, %v was painted", seen)
		}
		r.Seek(1500)
		r.Play()
		time.Sleep(time.Second)
		close(stall)
		if seen := r.after(3 * time.Second); seen[len(seen)-1] != 1999 {
			t.Errorf("after the stall, %v was painted", seen)
		}
	})
}
