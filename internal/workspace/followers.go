package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/player"
)

// A Lock says where a camera is on another's clock.
type Lock = pairing.Lock

// Pairing returns how a follower's frames go with the leader's, at the playhead.
func (w *Workspace) Pairing(follower *Recording) pairing.Pairing {
	return follower.lockOn(w.Leader).Plus(follower.camera.held).Pair(w.Leader.Info(), follower.Info())
}

// SetLock moves a camera on the first one's clock. The others keep their pictures.
func (w *Workspace) SetLock(r *Recording, lock Lock) {
	c := r.camera
	if lock == c.ownLock() {
		return
	}
	if !timespan.Holds(lock.Offset.Seconds()) || max(lock.Shift, -lock.Shift) > arrangement.MaxShift {
		w.Warn("The offset cannot be that large.")
		return
	}
	w.Arrangement.fixLocks()
	moment, playing := w.moment(), w.Player.State().Playing
	moment[r] = moment[r].moved(r, lock.Minus(c.Lock))
	c.Lock = lock
	w.Arrangement.countFromFirst()
	w.arranged()
	if playing {
		w.lockStreams()
		return
	}
	w.holdMoment(moment)
	w.Followed.call(w.Leader)
}

// ParseLock reads a camera's offset as the user typed it: a time, in the
// offsets' unit if it has none, or else a number of frames.
func (r *Recording) ParseLock(text string) (lock Lock, err error) {
	lock = r.camera.ownLock()
	if r.camera.Pairing().Timed() {
		if _, notBare := units.ParseNumber(text); notBare == nil {
			text += r.camera.in.clock().Symbol
		}
		lock.Offset, err = units.ParseTime(text)
		return lock, err
	}
	shift, err := strconv.ParseInt(strings.TrimSpace(text), 10, 48)
	if err != nil {
		return lock, fmt.Errorf("%q is not a whole number of frames", text)
	}
	lock.Shift = frame.Number(shift)
	return lock, nil
}

// LockText is the inverse of ParseLock.
func (r *Recording) LockText() string {
	if r.camera.Pairing().Timed() {
		return r.camera.in.clock().Format(r.camera.ownLock().Offset)
	}
	return fmt.Sprint(r.camera.Lock.Shift)
}

// clock writes offsets. It is the fastest camera's, which is fine enough for all.
func (a *Arrangement) clock() units.Clock {
	return slices.MaxFunc(a.Recordings(), func(a, b *Recording) int { return cmp.Compare(a.Info().Rate, b.Info().Rate) }).Clock()
}

// Move moves a camera on by so many of its own frames.
func (w *Workspace) Move(r *Recording, frames int) {
	before := r.camera.Pairing()
	after := before.Moved(frames)
	w.SetLock(r, r.camera.ownLock().Plus(Lock{Offset: after.Offset - before.Offset, Shift: after.Shift - before.Shift}))
}

// Promote swaps a follower with the leader. Every camera keeps its place, its picture
// and its edits, and play keeps its speed.
func (w *Workspace) Promote(follower *Recording) {
	old, i := w.Leader, slices.Index(w.Followers, follower)
	if i < 0 {
		return
	}
	state, stopped := w.Player.State(), w.leaderJobs()
	w.Player.Pause()
	moment := w.moment()
	w.Closing.call(old)
	w.endLeadership()
	w.Leader, w.Followers = follower, slices.Clone(w.Followers)
	w.Followers[i] = old
	w.holdMoment(moment)
	marked, at := follower.Marked(), moment[follower]
	w.Player.SetRange(marked)
	w.Player.SetRate(sameSpeed(state.Rate, old, follower))
	if state.Playing && !at.outside && at.index > marked.First && at.index < marked.Last {
		w.Player.Play()
	}
	w.Opened.call(follower)
	w.Followed.call(follower)
	// Its picture is on screen already, and the numbers must be its own from now on.
	if follower.Shown.Exists() {
		w.Shown.call(follower)
	}
	for _, j := range stopped {
		w.Warn(j.Title + " was stopped, because another camera was chosen.")
	}
}

// leaderJobs returns those that a change of leader cancels.
func (w *Workspace) leaderJobs() []*Job {
	return slices.DeleteFunc(slices.Clone(w.Jobs), func(j *Job) bool {
		return j.Queued || j == w.Opening || slices.ContainsFunc(w.Recordings(), func(r *Recording) bool { return r.restreaming == j })
	})
}

// sameSpeed returns the rate of play at which time passes in one recording as it does in another.
func sameSpeed(rate frame.Rate, from, to *Recording) frame.Rate {
	if from.Info().Rate <= 0 || to.Info().Rate <= 0 || from.Info().Rate == to.Info().Rate {
		return rate
	}
	// Rounding brings the first rate back with the first camera.
	return frame.Rate(units.Round(float64(rate*to.Info().Rate/from.Info().Rate), 4))
}

// lockStreams follows any change of streams, followers or locks.
func (w *Workspace) lockStreams() {
	w.setStreams()
	w.Followed.call(w.Leader)
}

func (w *Workspace) setStreams() {
	var followers []player.Follower
	for _, r := range w.Followers {
		p := w.Pairing(r)
		followers = append(followers, player.Follower{Stream: r.streams.Filtered, Offset: p.Offset, Shift: p.Shift})
	}
	w.Player.SetStreams(w.Leader.streams.Filtered, followers...)
}
