package progress

import "fmt"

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
