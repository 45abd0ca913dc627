package marks

import (
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
)

// GoesBackwards reports whether tracking from a correction in frame n should go
// towards earlier frames: that is, whether n lies before every fix placed by hand.
func (t Track) GoesBackwards(n frame.Number) bool {
	i := slices.IndexFunc(t.Fixes, func(f Fix) bool { return f.Manual && f.Frame != n })
	return i >= 0 && n < t.Fixes[i].Frame
}

// Splice returns t with a new run of tracking in place of what t had there. The
// run starts from its first fix, or its last if backwards, and gives way to the
// next fix that was placed by hand. If it ends in a loss, what t had beyond that
// goes too, having been tracked from before the correction.
func (t Track) Splice(run Track, backwards bool) Track {
	start, end, way := run.Fixes[0].Frame, run.Fixes[len(run.Fixes)-1].Frame, frame.Number(1)
	if backwards {
		start, end, way = end, start, -1
	}
	if slices.ContainsFunc(run.Lost, func(n frame.Number) bool { return way*n > way*end }) {
		end = way * math.MaxInt64
	}
	for _, f := range t.Fixes {
		if f.Manual && way*f.Frame > way*start && way*f.Frame <= way*end {
			end = f.Frame - way
		}
	}
	first, last := min(start, end), max(start, end)
	outside := func(n frame.Number) bool { return n < first || n > last }
	run = run.Clone()
	t = t.Replace(first, last, slices.DeleteFunc(run.Fixes, func(f Fix) bool { return outside(f.Frame) })...)
	t.Size, t.Lost = run.Size, append(t.Lost, slices.DeleteFunc(run.Lost, outside)...)
	t.Magnified = t.Magnified || run.Magnified
	t.Flaws = flaw.Join(t.Flaws.Without(first, last), run.Flaws.Within(first, last))
	slices.Sort(t.Lost)
	return t
}
