// Package timetable keeps a recording's numbers and times in memory, for the
// goroutines that must never wait for a drive: the window's and the player's. A
// [frame.Timeline] may read its file at any call.
package timetable

import (
	"context"
	"maps"
	"slices"
	"sort"
	"sync"
	"time"

	"example.org/jlx/frame"
)

const (
	// pageFrames is small, since some formats take a seek for each stamp.
	pageFrames = 16
	// maxPages bounds a table to about 30 MB.
	maxPages = 1 << 16
	// retryAfter is when a page that could not be read is tried again.
	retryAfter = 2 * time.Second
)

// A Table is its source's timeline, and as that may wait for the drive, for what
// is not in memory. Its [View]s never do. It is safe for concurrent use.
type Table struct {
	frame.Timeline
	frames int
	rate   frame.Rate
	// numbers is nil until Preload has read them all.
	numbers []numberRun

	// mu is never held during a read.
	mu    sync.Mutex
	pages map[int]*page
	// wanted are the pages to read, the latest last. One goroutine reads them
	// while there are any, and tells the views that wait.
	wanted  []int
	waiting map[*View]struct{}
}

type stamp struct {
	number         frame.Number
	time, exposure frame.Time
	timed          bool
}

type page struct {
	stamps [pageFrames]stamp
	// retry is zero unless a time is missing that the recording should have.
	retry time.Time
}

// A numberRun is evenly spaced frame numbers, from an index up to the next run's.
type numberRun struct {
	index       int
	first, step frame.Number
}

func (r numberRun) at(index int) frame.Number { return r.first + frame.Number(index-r.index)*r.step }

// Of returns the table that is info's timeline, or else a new one over it.
func Of(info *frame.Info) *Table {
	if t, isTable := info.Timeline.(*Table); isTable {
		return t
	}
	return &Table{Timeline: info.Timeline, frames: info.Frames, rate: info.Rate, pages: map[int]*page{}, waiting: map[*View]struct{}{}}
}

// isComputed reports whether the timeline is known to read nothing.
func (t *Table) isComputed() bool {
	_, steady := t.Timeline.(frame.Steady)
	return steady
}

// Preload reads every frame number, the times at both ends, and as many other
// times as it can within a budget. Call it before any other use.
func (t *Table) Preload(ctx context.Context, budget time.Duration) error {
	if t.isComputed() || t.frames == 0 {
		return nil
	}
	if err := t.readNumbers(ctx); err != nil {
		return err
	}
	last := (t.frames - 1) / pageFrames
	t.read(0)
	t.read(last)
	began := time.Now()
	for number := 1; number < min(last, maxPages/2) && time.Since(began) < budget; number++ {
		t.read(number)
	}
	return nil
}

func (t *Table) readNumbers(ctx context.Context) error {
	var runs []numberRun
	for index := range t.frames {
		if index%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		number, last := t.Timeline.Number(index), len(runs)-1
		switch {
		case last >= 0 && runs[last].index == index-1:
			runs[last].step = number - runs[last].first
		case last < 0 || runs[last].at(index) != number:
			runs = append(runs, numberRun{index: index, first: number})
		}
	}
	t.numbers = runs
	return nil
}

// Number implements [frame.Timeline]. After Preload it never waits.
func (t *Table) Number(index int) frame.Number {
	if t.numbers == nil {
		return t.Timeline.Number(index)
	}
	after := sort.Search(len(t.numbers), func(i int) bool { return t.numbers[i].index > index })
	return t.numbers[max(0, after-1)].at(index)
}

// Time implements [frame.Timeline]. After Preload it never waits for the first or the last.
func (t *Table) Time(index int) (frame.Time, bool) {
	if t.isComputed() || index < 0 || index >= t.frames {
		return t.Timeline.Time(index)
	}
	t.mu.Lock()
	p, found := t.pages[index/pageFrames]
	t.mu.Unlock()
	if !found || !p.retry.IsZero() {
		return t.Timeline.Time(index)
	}
	s := p.stamps[index%pageFrames]
	return s.time, s.timed
}

func (t *Table) read(number int) {
	p, first := new(page), number*pageFrames
	for i := range min(pageFrames, t.frames-first) {
		s := &p.stamps[i]
		s.number, s.exposure = t.Number(first+i), t.Exposure(first+i)
		s.time, s.timed = t.Timeline.Time(first + i)
		if !s.timed && t.rate > 0 {
			p.retry = time.Now().Add(retryAfter)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.pages) >= maxPages {
		// The ends say whether there are times at all, and in which unit to write them.
		maps.DeleteFunc(t.pages, func(n int, _ *page) bool { return n != 0 && n != (t.frames-1)/pageFrames })
	}
	t.pages[number] = p
}

// lookUp returns a frame's stamp if it is in memory. If not, it has it read for v,
// and returns a guess that has no time.
func (t *Table) lookUp(index int, v *View) (s stamp, found bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	p, found := t.pages[index/pageFrames]
	if !found || !p.retry.IsZero() && time.Now().After(p.retry) {
		t.want(index/pageFrames, v)
	}
	if found {
		return p.stamps[index%pageFrames], true
	}
	if start, known := t.pages[0]; known {
		s = start.stamps[0]
	}
	s.number, s.timed = s.number+frame.Number(index), false
	if t.rate > 0 {
		s.time += frame.Seconds(float64(index) / float64(t.rate))
	}
	return s, false
}

func (t *Table) want(number int, v *View) {
	const maxWanted = 256
	t.waiting[v] = struct{}{}
	if slices.Contains(t.wanted, number) {
		return
	}
	if len(t.wanted) == 0 {
		go t.readWanted()
	}
	if len(t.wanted) == maxWanted {
		// A view that still needs the oldest will ask again.
		t.wanted = slices.Delete(t.wanted, 0, 1)
	}
	t.wanted = append(t.wanted, number)
}

func (t *Table) readWanted() {
	for more := true; more; {
		t.mu.Lock()
		number := t.wanted[len(t.wanted)-1]
		t.mu.Unlock()

		t.read(number)

		t.mu.Lock()
		t.wanted = slices.DeleteFunc(t.wanted, func(n int) bool { return n == number })
		more = len(t.wanted) > 0
		waiting := slices.Collect(maps.Keys(t.waiting))
		if !more {
			clear(t.waiting)
		}
		t.mu.Unlock()
		for _, v := range waiting {
			v.arrived()
		}
	}
}
