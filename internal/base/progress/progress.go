// Package progress carries a long job's advance to whoever shows it.
package progress

import (
	"cmp"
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
	// Share is about how much of the job's remaining work the phase is, if others follow it. Else it is zero.
	Share float64

	// jobs is how many a series has, or zero outside one, and jobsDone how far it has come.
	jobs     int
	jobsDone float64
}

// Func receives reports, one at a time, and returns quickly. It may be nil.
type Func func(Report)

// Report passes r on, unless f is nil.
func (f Func) Report(r Report) {
	if f != nil {
		f(r)
	}
}

// IsMeasured reports whether its Fraction means anything.
func (r Report) IsMeasured() bool { return r.Total > 0 || r.jobs > 0 }

// Fraction returns the part that is done, from 0 to 1: of the series, or else of the phase.
func (r Report) Fraction() float64 {
	switch {
	case r.jobs > 0:
		return r.jobsDone / float64(r.jobs)
	case r.Total <= 0:
		return 0
	}
	return min(1, float64(r.Done)/float64(r.Total))
}

// An Estimator predicts the time left in a phase or a series from its speed so far. Its
// zero value is ready for use.
type Estimator struct {
	first Report
	since time.Time
}

// Left takes the newest report, and returns the time left once enough has been seen.
func (e *Estimator) Left(r Report, now time.Time) (left time.Duration, known bool) {
	if e.since.IsZero() || r.jobs == 0 && r.Doing != e.first.Doing || r.Fraction() < e.first.Fraction() {
		e.first, e.since = r, now
	}
	done, elapsed := r.Fraction()-e.first.Fraction(), now.Sub(e.since)
	if done == 0 || r.Total < r.Done || elapsed < 500*time.Millisecond {
		return 0, false
	}
	return time.Duration(float64(elapsed) * (1 - r.Fraction()) / done).Round(time.Second), true
}

// Of returns a Func for one job of a series, whose reports say which it is, and how far
// the series has come. Each job counts alike, and its phases fill what is left of its part.
func (f Func) Of(index, jobs int) Func {
	if jobs == 1 {
		return f
	}
	place := fmt.Sprintf(" %d of %d", index+1, jobs)
	var phase string
	// before is the part of the job that earlier phases did.
	var before, done float64
	return func(r Report) {
		if r.Doing != phase {
			phase, before = r.Doing, done
		}
		done = max(done, before+(1-before)*cmp.Or(r.Share, 1)*r.Fraction())
		r.Doing, r.jobs, r.jobsDone = r.Doing+place, jobs, float64(index)+done
		f.Report(r)
	}
}
