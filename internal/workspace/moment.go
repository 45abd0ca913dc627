package workspace

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/player"
)

// A hold keeps a moment that lies between two frames of the leader, or beyond them, as
// when a slow camera takes over from a fast one. It ends when the playhead moves.
type hold struct {
	active bool
	index  int
	// lag is how far the moment is past the frame at index.
	lag     Lock
	outside bool
	// settling says that the player may still deliver pictures under the locks before.
	settling bool
}

// An instant is a moment on one recording's clock.
type instant struct {
	// index is that of the nearest frame, and lag how far the moment is past it.
	index   int
	lag     Lock
	outside bool
}

// frameLock returns a frame's time and number, as its lock on zero.
func frameLock(info *frame.Info, index int) Lock {
	t, _ := info.Time(index)
	return Lock{Offset: t, Shift: info.Number(index)}
}

// instantAfter returns the instant in r that has a lock on a frame of another recording, or of r itself.
func (r *Recording) instantAfter(other *Recording, index int, lock Lock, timed bool) instant {
	first := other.Info()
	if !timed {
		first = withoutTimes(first)
	}
	r.streams.times.Missed()
	own, covered := lock.Pair(first, r.Info()).Index(index)
	lag := frameLock(other.Info(), index).Plus(lock).Minus(frameLock(r.Info(), own))
	if r.streams.times.Missed() {
		// The times are still on the drive.
		return instant{index: r.Shown.Index, outside: r.Shown.Outside}
	}
	if timed {
		return instant{own, Lock{Offset: lag.Offset}, !covered}
	}
	return instant{own, Lock{Shift: lag.Shift}, !covered}
}

func withoutTimes(info *frame.Info) *frame.Info {
	bare := *info
	bare.Timeline = untimed{info.Timeline}
	return &bare
}

type untimed struct{ frame.Timeline }

func (untimed) Time(int) (frame.Time, bool) { return 0, false }

// moved returns the instant of r that is later by a time, or else by a number of frames.
func (at instant) moved(r *Recording, by Lock) instant {
	return r.instantAfter(r, at.index, at.lag.Plus(by), by.Offset != 0)
}

// moment returns where the playhead is in each recording.
func (w *Workspace) moment() map[*Recording]instant {
	w.endHoldIfMoved()
	index := w.Playhead()
	moment := map[*Recording]instant{w.Leader: {index, w.hold.lag, w.hold.outside}}
	for _, r := range w.Followers {
		p := w.Pairing(r)
		moment[r] = r.instantAfter(w.Leader, index, Lock{Offset: p.Offset, Shift: p.Shift}, p.Timed())
	}
	return moment
}

// holdMoment pauses with each recording at its instant, whichever leads.
func (w *Workspace) holdMoment(moment map[*Recording]instant) {
	at := moment[w.Leader]
	w.hold = hold{active: true, index: at.index, lag: at.lag, outside: at.outside, settling: true}
	w.Leader.camera.held = Lock{}
	someByNumber := slices.ContainsFunc(w.Recordings(), func(r *Recording) bool { return !r.IsTimed() })
	for _, r := range w.Followers {
		if someByNumber && w.Pairing(r).Timed() {
			// Frames that went together by number may be of different times.
			r.camera.held = Lock{Offset: at.lag.Offset}
			continue
		}
		wanted := frameLock(r.Info(), moment[r].index).Plus(moment[r].lag)
		r.camera.held = wanted.Minus(frameLock(w.Leader.Info(), at.index).Plus(r.lockOn(w.Leader)))
	}
	w.setStreams()
	w.GoTo(at.index)
}

func (w *Workspace) endHoldIfMoved() {
	if !w.hold.active {
		return
	}
	if s := w.Player.State(); s.Playing || s.Target != w.hold.index {
		w.endHold()
	}
}

func (w *Workspace) endHold() {
	w.hold = hold{settling: true}
	for _, c := range w.Arrangement.Cameras {
		c.held = Lock{}
	}
	w.setStreams()
}

// accept reports whether pictures from the player are one moment of what is open now.
func (w *Workspace) accept(pictures []player.Picture) bool {
	if !w.isOfOpenStreams(pictures) || w.hold.active && pictures[0].Index != w.hold.index {
		return false
	}
	if !w.hold.settling {
		return true
	}
	for i, r := range w.Followers {
		index, _ := w.Pairing(r).Index(pictures[0].Index)
		missedOwn, missedLeader := r.streams.times.Missed(), w.Leader.streams.times.Missed()
		if index != pictures[i+1].Index && !missedOwn && !missedLeader {
			return false
		}
	}
	w.hold.settling = w.hold.active
	return true
}

// isLeaderOutside goes by the pictures on screen, which may be from before a hold began or ended.
func (w *Workspace) isLeaderOutside(shown int) bool {
	if !w.hold.settling || w.hold.active && shown == w.hold.index {
		return w.hold.outside
	}
	return w.Leader.Shown.Outside
}
