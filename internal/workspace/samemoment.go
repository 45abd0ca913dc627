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

func (w *Workspace) align(mark, anchor momentMark) {
	r, other := mark.recording, anchor.recording
	apart := frameLock(r.Info(), mark.index).Minus(frameLock(other.Info(), anchor.index)).Minus(r.lockOn(other))
	w.Arrangement.fixLocks()
	for _, m := range [...]momentMark{mark, anchor} {
		info, kept := m.recording.Info(), new(arrangement.Mark)
		kept.Frame = info.Number(m.index)
		kept.Time = m.recording.streams.timeOfMark(info, kept)
		m.recording.camera.Mark = kept
	}
	r.camera.Lock = r.camera.Lock.Plus(apart)
	w.Arrangement.countFromFirst()
	w.arranged()
	moment := map[*Recording]instant{}
	for _, each := range w.Recordings() {
		moment[each] = each.instantAfter(r, mark.index, each.lockOn(r), each.IsTimed() && r.IsTimed())
	}
	w.holdMoment(moment)
}
