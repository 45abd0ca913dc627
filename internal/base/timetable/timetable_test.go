package timetable

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
)

// A drive takes a millisecond for each time, lacks frames 100 to 149, and may fail.
type drive struct {
	frame.Steady
	failing atomic.Bool
}

func (d *drive) Number(index int) frame.Number {
	if index >= 100 {
		index += 50
	}
	return d.Steady.Number(index)
}

func (d *drive) Time(index int) (frame.Time, bool) {
	time.Sleep(time.Millisecond)
	return frame.Time(d.Number(index)) * frame.Millisecond, !d.failing.Load()
}

func preloaded(t *testing.T) (*drive, *View, *frame.Info, *atomic.Int32) {
	d, arrivals := &drive{Steady: frame.Steady{First: -7}}, new(atomic.Int32)
	info := &frame.Info{Frames: 5000, Rate: 1000, Timeline: d}
	table := Of(info)
	if err := table.Preload(t.Context(), 20*time.Millisecond); err != nil {
		t.Fatal(err)
	}
	view := table.View(func() { arrivals.Add(1) })
	return d, view, view.Describe(info), arrivals
}

func TestViewNeverWaitsAndNeverPassesAnEstimateAsKnown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, view, info, arrivals := preloaded(t)
		began := time.Now()
		for index := range info.Frames {
			if got := info.Number(index); got != d.Number(index) || view.Missed() {
				t.Fatalf("index %d has the number %d", index, got)
			}
		}
		if _, known := info.Time(3000); known || !view.Missed() || time.Since(began) > 0 {
			t.Errorf("an unread time is known: %v, after %v", known, time.Since(began))
		}
		time.Sleep(time.Second)
		if got, known := info.Time(3000); !known || got != 3043*frame.Millisecond || view.Missed() || arrivals.Load() != 1 {
			t.Errorf("once read, it is %v, %v, with %d arrivals", got, known, arrivals.Load())
		}
	})
}

func TestSearchIsExactOnceItMissesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, view, info, _ := preloaded(t)
		for range 20 {
			index, _ := info.Nearest(2043 * frame.Millisecond)
			if !view.Missed() {
				if index != 2000 {
					t.Errorf("found index %d", index)
				}
				return
			}
			time.Sleep(time.Second)
		}
		t.Error("the search never had all its times")
	})
}

func TestTimeThatCouldNotBeReadIsTriedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, info, _ := preloaded(t)
		for _, failing := range []bool{true, false} {
			d.failing.Store(failing)
			time.Sleep(2 * retryAfter)
			info.Time(3000)
			time.Sleep(time.Second)
			if _, known := info.Time(3000); known == failing {
				t.Errorf("failing %v: known %v", failing, known)
			}
		}
	})
}
