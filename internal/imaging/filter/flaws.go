package filter

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
)

// A reach is how many frames before and after a frame go into it.
type reach struct{ before, after int }

// A reacher is a stage that computes a frame from its neighbours in time.
type reacher interface{ reaches() reach }

// A history is what a chain does that no map of points can undo. It is never changed in place.
type history struct {
	info *frame.Info
	reach
	holds []hold
}

// A hold is a stabilize, and the reach of the filters up to it.
type hold struct {
	*stabilize
	upTo reach
}

// then returns the history after one more stage. A nil history is an empty one.
func (h *history) then(stage frame.Stage) *history {
	var next history
	if h != nil {
		next = *h
	}
	next.info = stage.Info()
	switch s := stage.(type) {
	case reacher:
		next.before += s.reaches().before
		next.after += s.reaches().after
	case *stabilize:
		next.holds = append(slices.Clip(next.holds), hold{s, next.reach})
	default:
		return h
	}
	return &next
}

// Stabilized returns the rectangle that the filters hold still, as X,Y,W,H in recorded
// pixels, or nothing. The map leaves out the shifts, so places from under different
// rectangles cannot be compared.
func (m Map) Stabilized() string {
	if m.history == nil || len(m.history.holds) == 0 {
		return ""
	}
	return m.history.holds[len(m.history.holds)-1].recorded
}

// Flaws returns those of the filtered frames from first to last. Those of
// stabilize are known once a frame has been computed.
func (m Map) Flaws(first, last frame.Number) flaw.Spans {
	h := m.history
	if h == nil {
		return nil
	}
	var spans flaw.Spans
	end := h.info.Frames - 1
	add := func(cause flaw.Cause, from, to int) {
		if from <= to {
			spans = append(spans, flaw.Span{Cause: cause, First: h.info.Number(max(from, 0)), Last: h.info.Number(min(to, end))})
		}
	}
	add(flaw.CutShort, 0, h.before-1)
	add(flaw.CutShort, end-h.after+1, end)
	for _, held := range h.holds {
		for _, i := range held.missed() {
			add(flaw.Unsteady, i-(h.after-held.upTo.after), i+h.before-held.upTo.before)
		}
	}
	return flaw.Join(spans).Within(first, last)
}

// FlawsIn is Flaws for a range of indices.
func (m Map) FlawsIn(r frame.Range) flaw.Spans {
	if m.history == nil {
		return nil
	}
	return m.Flaws(m.history.info.Number(r.First), m.history.info.Number(r.Last))
}

// independent returns the first frame that shares no recorded frame with frame 0.
func (m Map) independent() int {
	if m.history == nil {
		return 1
	}
	return m.history.before + m.history.after + 1
}
