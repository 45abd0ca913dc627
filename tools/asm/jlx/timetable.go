package main

import (
	"cmp"
	"slices"
)

// A task is instructions that stay together, and their place among others.
type task struct {
	emit func()
	at   float64
}

// A span is a stretch of time, in any unit.
type span struct{ from, to float64 }

// A scheduler places work in time.
type scheduler func(when span, work func())

// inOrder is the scheduler that mixes nothing.
func inOrder(_ span, work func()) { work() }

// mix emits the work that plan hands to during, each spread evenly over its span.
// Work that needs another's results must begin no earlier than that one ends.
//
// A processor looks only a short way ahead, so it fills the waits of one chain
// with another's work only if that work is written between them.
func (m *x86) mix(plan func(during scheduler)) {
	var tasks []task
	m.postpone = func(emit func()) { tasks = append(tasks, task{emit: emit}) }
	plan(func(when span, work func()) {
		first := len(tasks)
		work()
		added := tasks[first:]
		for i := range added {
			added[i].at = when.from + (when.to-when.from)*(float64(i)+0.5)/float64(len(added))
		}
	})
	m.postpone = nil
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.at, b.at) })
	for _, t := range tasks {
		t.emit()
	}
}

// emit runs instructions now, or at their time within mix.
func (m *x86) emit(instructions func()) {
	if m.postpone != nil {
		m.postpone(instructions)
	} else {
		instructions()
	}
}
