package timetable

import (
	"sync/atomic"

	"example.org/jlx/frame"
)

// A View is a timeline that never waits. A time that is not in memory is unknown,
// and comes with an estimate that keeps a search near its goal.
type View struct {
	table   *Table
	arrived func()
	missed  atomic.Bool
}

// View returns one that calls arrived, on another goroutine, when something that
// it lacked may have been read.
func (t *Table) View(arrived func()) *View { return &View{table: t, arrived: arrived} }

// Describe returns a copy of info with v as its timeline.
func (v *View) Describe(info *frame.Info) *frame.Info {
	described := *info
	described.Timeline = v
	return &described
}

// Missed reports whether any answer since its last call was an estimate.
func (v *View) Missed() bool { return v.missed.Swap(false) }

// Has reports whether a frame's number and time are in memory, and else has them read.
func (v *View) Has(index int) bool {
	if v.table.isComputed() {
		return true
	}
	_, found := v.table.lookUp(index, v)
	return found
}

func (v *View) stamp(index int) stamp {
	s, found := v.table.lookUp(max(0, min(index, v.table.frames-1)), v)
	if !found {
		v.missed.Store(true)
	}
	return s
}

// Number implements [frame.Timeline]. It is never an estimate after [Table.Preload].
func (v *View) Number(index int) frame.Number {
	if t := v.table; t.isComputed() || t.numbers != nil {
		return t.Number(index)
	}
	return v.stamp(index).number
}

// Time implements [frame.Timeline].
func (v *View) Time(index int) (frame.Time, bool) {
	if v.table.isComputed() {
		return v.table.Time(index)
	}
	s := v.stamp(index)
	return s.time, s.timed
}

// Exposure implements [frame.Timeline].
func (v *View) Exposure(index int) frame.Time {
	if v.table.isComputed() {
		return v.table.Exposure(index)
	}
	return v.stamp(index).exposure
}
