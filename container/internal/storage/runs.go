package storage

import "sort"

// MaxFrames is the most frames in a recording.
const MaxFrames = 1<<31 - 1

// Runs is a list of positions or numbers. Values that are evenly spaced take
// no memory, and in most files nearly all are.
type Runs struct {
	runs []run
	len  int
}

type run struct {
	index       int
	first, step int64
}

func (r run) at(index int) int64 { return r.first + int64(index-r.index)*r.step }

// Len returns the number of values.
func (r *Runs) Len() int { return r.len }

// Add appends a value.
func (r *Runs) Add(v int64) {
	switch last := len(r.runs) - 1; {
	case last >= 0 && r.runs[last].index == r.len-1:
		r.runs[last].step = v - r.runs[last].first
	case last < 0 || r.runs[last].at(r.len) != v:
		r.runs = append(r.runs, run{index: r.len, first: v})
	}
	r.len++
}

// At returns a value.
func (r *Runs) At(index int) int64 {
	after := sort.Search(len(r.runs), func(i int) bool { return r.runs[i].index > index })
	return r.runs[after-1].at(index)
}

// Truncate keeps the first n values.
func (r *Runs) Truncate(n int) {
	r.runs, r.len = r.runs[:sort.Search(len(r.runs), func(i int) bool { return r.runs[i].index >= n })], n
}
