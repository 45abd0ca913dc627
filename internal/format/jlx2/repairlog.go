package jlx2

import (
	"cmp"
	"slices"
	"sync"
)

// A Span is the bytes of a file from From up to, but not including, To.
type Span struct{ From, To int64 }

// A repairLog lists what has been rebuilt. It is safe for concurrent use.
type repairLog struct {
	mu sync.Mutex
	// spans are in order, and do not touch.
	spans     []Span
	listeners []func()
}

func (l *repairLog) add(s Span) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, listener := range l.listeners {
		listener()
	}
	l.listeners = nil
	first, _ := slices.BinarySearchFunc(l.spans, s.From, func(known Span, from int64) int { return cmp.Compare(known.To, from) })
	after := first
	for ; after < len(l.spans) && l.spans[after].From <= s.To; after++ {
		s = Span{min(s.From, l.spans[after].From), max(s.To, l.spans[after].To)}
	}
	l.spans = slices.Replace(l.spans, first, after, s)
}

// Repairs returns the damaged parts of the file that have been rebuilt so far. That
// happens in memory: the file is never changed.
func (r *Reader) Repairs() []Span {
	r.repairs.mu.Lock()
	defer r.repairs.mu.Unlock()
	return slices.Clone(r.repairs.spans)
}

// OnRepair has listener called at the first repair, or now if that is past. It may
// be called on any goroutine, and must not use the Reader.
func (r *Reader) OnRepair(listener func()) {
	r.repairs.mu.Lock()
	defer r.repairs.mu.Unlock()
	if len(r.repairs.spans) > 0 {
		listener()
	} else {
		r.repairs.listeners = append(r.repairs.listeners, listener)
	}
}
