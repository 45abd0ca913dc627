// Package progress carries a long job's advance to whoever shows it.
package progress

import (
	"fmt"
	"time"
)

// A Report says how far a job has come.
type Report struct {
	// Doing names the present phase, such as "Checking".
	Doing       string
	Done, Total int
	// Detail is a short extra fact, such as the compression ratio so far.
	Detail string
}

// Func receives reports, one at a time, and returns quickly. It may be nil.
type Func func(Report)

// Report passes r on, unless f is nil.
func (f Func) Report(r Report) {
	if f != nil {
		f(r)
	}
}

// Fraction returns the part of the phase that is done, from 0 to 1.
func (r Report) Fraction() float64 {
	if r.Total <= 0 {
		return 0
	}
	return min(1, float64(r.Done)/float64(r.Total))
}

// An Estimator predicts the time left in a phase from its speed so far. Its
// zero value is ready for use.
type Estimator struct {
	first Report
	since time.Time
}

// Left takes the newest report, and returns the time left once enough has been seen.
func (e *Estimator) Left(r Report, now time.Time) (left time.Duration, known bool) {
	if e.since.IsZero() || r.Doing != e.first.Doing || r.Done < e.first.Done {
		e.first, e.since = r, now
	}
	done, elapsed := r.Done-e.first.Done, now.Sub(e.since)
	if done == 0 || r.Total < r.Done || elapsed < 500*time.Millisecond {
		return 0, false
	}
	return time.Duration(float64(elapsed) * float64(r.Total-r.Done) / float64(done)).Round(time.Second), true
}

// Of returns a Func for one job of a series, whose reports say which it is.
func (f Func) Of(index, jobs int) Func {
	if jobs == 1 {
		return f
	}
	place := fmt.Sprintf(" %d of %d", index+1, jobs)
	return func(r Report) {
		r.Doing += place
		f.Report(r)
	}
}
