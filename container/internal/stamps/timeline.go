package stamps

import (
	"cmp"
	"sync"

	"example.org/jlx/frame"
)

// The frames in a page, and the neighbours on each side that a stamp is
// compared with before it may bound a page.
const (
	tablePage     = 1024
	scatteredPage = 16
	neighbours    = 3
)

// A timeline reads stamps when they are asked for. Times never fall, whatever
// the file holds and in whatever order it is read: the recording is halved
// again and again, each middle frame's time is settled between the times of
// its half's ends, and a page is repaired between its own two ends.
type timeline struct {
	frame.Steady
	clock *clock
	// first and last are the outermost sound stamps. Beyond them the frames
	// are taken to be evenly spaced.
	first, last point
	interval    float64
	zero        frame.Time

	mu      sync.Mutex
	middles map[int]frame.Time
	pages   [16][]point
	oldest  int
}

// Time implements [frame.Timeline]. It is unknown if the file cannot be read.
func (t *timeline) Time(index int) (frame.Time, bool) {
	at, err := t.time(index)
	return at - t.zero, err == nil
}

func (t *timeline) time(index int) (frame.Time, error) {
	beyond := func(p point) frame.Time {
		return p.time + frame.Time(max(-float64(reach), min(float64(reach), float64(index-p.index)*t.interval)))
	}
	switch {
	case index <= t.first.index:
		return beyond(t.first), nil
	case index >= t.last.index:
		return beyond(t.last), nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, page := range t.pages {
		if len(page) > 0 && index >= page[0].index && index-page[0].index < len(page) {
			return page[index-page[0].index].time, nil
		}
	}
	page, err := t.load(index)
	if err != nil {
		return between(t.first, t.last, index), err
	}
	t.pages[t.oldest], t.oldest = page, (t.oldest+1)%len(t.pages)
	return page[index-page[0].index].time, nil
}

// load returns the page that holds a frame.
func (t *timeline) load(index int) ([]point, error) {
	size := tablePage
	if t.clock.Scattered {
		size = scatteredPage
	}
	a, b := t.first, t.last
	for b.index-a.index > size {
		middle, err := t.middle(a, b)
		if err != nil {
			return nil, err
		}
		if index < middle.index {
			b = middle
		} else {
			a = middle
		}
	}
	page, err := t.clock.points(a.index, b.index)
	if err != nil {
		return nil, err
	}
	page[0] = a
	repair(page[1:], a, b)
	return page, nil
}

func (t *timeline) middle(a, b point) (point, error) {
	const maxRemembered = 4096
	index := a.index + (b.index-a.index)/2
	if at, ok := t.middles[index]; ok {
		return point{index, max(a.time, min(at, b.time))}, nil
	}
	around, err := t.clock.points(index-neighbours, index+neighbours+1)
	if err != nil {
		return point{}, err
	}
	repair(around, a, b)
	if len(t.middles) >= maxRemembered {
		clear(t.middles)
	}
	t.middles[index] = around[neighbours].time
	return around[neighbours], nil
}

// exposed adds each frame's own exposure to a timeline.
type exposed struct {
	frame.Timeline
	exposure func(index int) frame.Time
}

func (e exposed) Exposure(index int) frame.Time {
	return cmp.Or(e.exposure(index), e.Timeline.Exposure(index))
}

// WithExposures returns t with the exposures that a function gives. Where that
// gives zero, those of t remain.
func WithExposures(t frame.Timeline, exposure func(index int) frame.Time) frame.Timeline {
	return exposed{t, exposure}
}
