package workspace

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/player"
)

// A Lock says where a camera is on another's clock.
type Lock = pairing.Lock

// Pairing returns how a follower's frames go with the leader's, at the playhead.
func (w *Workspace) Pairing(follower *Recording) pairing.Pairing {
	return follower.lockOn(w.Leader).Plus(follower.camera.held).Pair(w.Leader.Info(), follower.Info())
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
