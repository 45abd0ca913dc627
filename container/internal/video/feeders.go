package video

import (
	"slices"
	"sync"
	"time"

	"example.org/jlx/internal/base/outlook"
)

// usage is who had a feeder last, and when.
type usage struct {
	reader outlook.Reader
	idle   bool
	used   time.Time
}

// feeders are those of one video that are not in use. Each reader tends to keep one,
// so that a search in the background and a person do not turn each other's back.
type feeders struct {
	start func() (*feeder, error)

	mu     sync.Mutex
	free   []*feeder
	closed bool
	// failures counts the feeders that died with nothing to show.
	failures int
}

const (
	mostFree = 3
	// A feeder that has rested so long is taken to have lost its reader.
	rested = 500 * time.Millisecond
	// mostFailures are tried before an ffmpeg is taken to be unable to be fed.
	mostFailures = 2
)

// take returns the feeder that suits a reader who wants a frame, or nil if there can be none.
func (p *feeders) take(o outlook.Outlook, index int) *feeder {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed || p.failures >= mostFailures {
		return nil
	}
	for _, suits := range []func(*feeder) bool{
		func(f *feeder) bool { return f.reaches(index) },
		func(f *feeder) bool { return f.reader == o.Reader },
		func(f *feeder) bool { return f.idle || time.Since(f.used) > rested || len(p.free) == mostFree },
	} {
		// Idle work never takes the one that is warm for a person.
		i := slices.IndexFunc(p.free, func(f *feeder) bool { return f.idle == o.Idle && suits(f) })
		if i >= 0 {
			f := p.free[i]
			p.free = slices.Delete(p.free, i, i+1)
			return f
		}
	}
	f, _ := p.start()
	return f
}

// put takes a feeder back, and ends those that are dead or too many.
func (p *feeders) put(f *feeder, o outlook.Outlook) {
	f.usage = usage{o.Reader, o.Idle, time.Now()}
	p.mu.Lock()
	var spent *feeder
	switch {
	case p.closed || f.isKilled():
		spent = f
		if f.heard == 0 {
			p.failures++
		}
	case len(p.free) == mostFree:
		spent, p.free = p.free[0], append(slices.Delete(p.free, 0, 1), f)
	default:
		p.free = append(p.free, f)
	}
	p.mu.Unlock()
	if spent != nil {
		spent.stop()
	}
}

func (p *feeders) close() {
	p.mu.Lock()
	free := p.free
	p.free, p.closed = nil, true
	p.mu.Unlock()
	for _, f := range free {
		f.stop()
	}
}
