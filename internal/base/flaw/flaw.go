// Package flaw names the frames that a filter could not compute as it does the others,
// so that what is measured in them can say so.
package flaw

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
)

// A Cause is what went wrong in a frame.
type Cause string

// The causes.
const (
	// CutShort is for a filter over time that reaches past an end of the recording.
	CutShort Cause = "cut_short"
	// Unsteady is for stabilize, where it did not find its rectangle.
	Unsteady Cause = "unsteady"
)

// Causes lists them all.
var Causes = []Cause{CutShort, Unsteady}

var warnings = map[Cause]string{
	CutShort: "a filter over time is cut short by the recording's end in %s, so values there and speeds nearby are off: measure in a range that leaves that out",
	Unsteady: "stabilize did not find its rectangle in %s, so places there are wrong: measure in a range that leaves that out, or stabilize on something that stays in view and moves less",
}

// A Span is a run of frames with one flaw.
type Span struct {
	Cause Cause        `json:"cause"`
	First frame.Number `json:"first"`
	Last  frame.Number `json:"last"`
}

// Spans are never changed in place.
type Spans []Span

// Join returns the spans in order, with those that touch made one.
func Join(lists ...Spans) (joined Spans) {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(a, b Span) int { return cmp.Or(cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.First, b.First)) })
	for _, s := range all {
		if n := len(joined) - 1; n >= 0 && joined[n].Cause == s.Cause && s.First-1 <= joined[n].Last {
			joined[n].Last = max(joined[n].Last, s.Last)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// Within returns the parts from frame first to last.
func (spans Spans) Within(first, last frame.Number) (kept Spans) {
	for _, s := range spans {
		s.First, s.Last = max(s.First, first), min(s.Last, last)
		if s.First <= s.Last {
			kept = append(kept, s)
		}
	}
	return kept
}

// Without returns the parts before frame first and after last.
func (spans Spans) Without(first, last frame.Number) (kept Spans) {
	for _, s := range spans {
		if s.First < first {
			kept = append(kept, Span{s.Cause, s.First, min(s.Last, first-1)})
		}
		if s.Last > last {
			kept = append(kept, Span{s.Cause, max(s.First, last+1), s.Last})
		}
	}
	return kept
}

// Warning names the frames that have a flaw, and the way out. It is empty if none has.
func (spans Spans) Warning(cause Cause) string {
	const mostNamed = 3
	var names []string
	noun := "frame "
	for _, s := range Join(spans) {
		if s.Cause != cause {
			continue
		}
		name := fmt.Sprint(s.First)
		if s.Last > s.First {
			name = fmt.Sprint(s.First, " to ", s.Last)
		}
		names = append(names, name)
		if s.Last > s.First || len(names) > 1 {
			noun = "frames "
		}
	}
	if len(names) == 0 {
		return ""
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], "later ones")
	}
	list := names[len(names)-1]
	if len(names) > 1 {
		list = strings.Join(names[:len(names)-1], ", ") + " and " + list
	}
	return fmt.Sprintf(warnings[cause], noun+list)
}
