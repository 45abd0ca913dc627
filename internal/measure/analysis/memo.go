package analysis

import (
	"slices"
	"sync"

	"example.org/jlx/internal/measure/chart"
)

// A Memo keeps what the last few passes over the frames found, so that another
// view of the same mark, or a return to it, needs no new pass.
type Memo struct {
	// Summaries are those of the sensor channels.
	Summaries chart.Summaries

	mu      sync.Mutex
	entries []memoEntry
}

type memoEntry struct {
	in    Input
	value any
}

// Recall returns what was computed for the same points, frames and scale, or else
// computes it. The value is shared, and must not be changed.
func Recall[T any](in Input, compute func() (T, error)) (T, error) {
	const most = 4
	m := in.Memo
	if m == nil {
		return compute()
	}
	m.mu.Lock()
	m.entries = slices.DeleteFunc(m.entries, func(e memoEntry) bool { return e.in.Stream != in.Stream })
	entries := slices.Clone(m.entries)
	m.mu.Unlock()
	for _, e := range entries {
		if value, ok := e.value.(T); ok && e.in.Range == in.Range && e.in.Scale.Equal(in.Scale) && slices.Equal(e.in.Measurement.Points, in.Measurement.Points) {
			return value, nil
		}
	}
	value, err := compute()
	if err == nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.entries = append(slices.Delete(m.entries, 0, max(0, len(m.entries)+1-most)), memoEntry{in, value})
	}
	return value, err
}
