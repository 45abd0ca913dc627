package workspace

import (
	"slices"

	"example.org/jlx/internal/workspace/arrangement"
)

// A momentMark is a camera's frame that shows the event which all are aligned by.
type momentMark struct {
	recording *Recording
	index     int
}

// NextToMark returns the first recording that still lacks a mark, or nil unless some have one.
func (w *Workspace) NextToMark() *Recording {
	for _, r := range w.Arrangement.Recordings() {
		if w.IsMarkingMoment() && !slices.ContainsFunc(w.sameMoment, func(m momentMark) bool { return m.recording == r }) {
			return r
		}
	}
	return nil
}

// IsMarkingMoment reports whether some cameras have been marked, and others not yet.
func (w *Workspace) IsMarkingMoment() bool { return len(w.sameMoment) > 0 }

// ForgetMoment ends the marking. The offsets that it has set stay.
func (w *Workspace) ForgetMoment() {
	w.sameMoment = nil
	w.Followed.call(w.Leader)
}

// MarkMoment says that a camera's present frame shows the same moment as the frames
// marked in the others. It moves the camera so that they coincide, and goes there.
func (w *Workspace) MarkMoment(r *Recording) {
	w.Player.Pause()
	own := momentMark{r, w.moment()[r].index}
	var others []momentMark
	for _, m := range w.sameMoment {
		if m.recording != r {
			others = append(others, m)
		}
	}
	w.sameMoment = append(others, own)
	if len(others) > 0 {
		w.align(own, others[0])
	}
	if len(w.sameMoment) == 1+len(w.Followers) {
		w.sameMoment = nil
		w.Notify("The marked frames of all cameras now coincide.")
	}
	w.Followed.call(w.Leader)
}

// coincide moves a camera so that its frame is at the moment of another's, and marks both.
func (a *Arrangement) coincide(mark, anchor momentMark) {
	r, other := mark.recording, anchor.recording
	apart := frameLock(r.Info(), mark.index).Minus(frameLock(other.Info(), anchor.index)).Minus(r.lockOn(other))
	a.fixLocks()
	for _, m := range [...]momentMark{mark, anchor} {
		info, kept := m.recording.Info(), new(arrangement.Mark)
		kept.Frame = info.Number(m.index)
		kept.Time = m.recording.streams.timeOfMark(info, kept)
		m.recording.camera.Mark = kept
	}
	r.camera.Lock = r.camera.Lock.Plus(apart)
	a.countFromFirst()
}

// markPairedByNumber marks a frame of each camera without a rate, so that its offset in frames
// still holds once it is given one. The moment is that of a recording's frame, unless a third camera may rest on another.
func (a *Arrangement) markPairedByNumber(at *Recording, index int) {
	recordings := a.Recordings()
	anchor := recordings[max(0, slices.IndexFunc(recordings, (*Recording).IsTimed))]
	index, _ = anchor.lockOn(at).Pair(at.Info(), anchor.Info()).Index(index)
	if mark := anchor.camera.Mark; mark != nil && len(recordings) > 2 {
		index, _ = anchor.Info().Index(mark.Frame)
		index = min(index, anchor.Info().Frames-1)
	}
	for _, r := range without(recordings, anchor) {
		if r.IsTimed() {
			continue
		}
		r.camera.Mark = nil
		number := anchor.Info().Number(index) + r.lockOn(anchor).Shift
		if own, exists := r.Info().Index(number); exists {
			a.coincide(momentMark{r, own}, momentMark{anchor, index})
		}
	}
}

// unmark also drops a mark that is then the only one.
func (c *Camera) unmark() {
	c.Mark = nil
	if marked := slices.DeleteFunc(slices.Clone(c.in.Cameras), func(c *Camera) bool { return c.Mark == nil }); len(marked) == 1 {
		marked[0].Mark = nil
	}
}

func (w *Workspace) align(mark, anchor momentMark) {
	r := mark.recording
	w.Arrangement.coincide(mark, anchor)
	w.arranged()
	moment := map[*Recording]instant{}
	for _, each := range w.Recordings() {
		moment[each] = each.instantAfter(r, mark.index, each.lockOn(r), each.IsTimed() && r.IsTimed())
	}
	w.holdMoment(moment)
}
