package workspace

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/player"
)

// A Lock says where a follower is on the leader's clock.
type Lock struct {
	// Offset is added to a time of the leader to give the follower's.
	Offset frame.Time
	// Shift takes its place if either has no times, and frames are paired by number.
	Shift frame.Number
}

// from returns l as seen from another follower, in place of the leader.
func (l Lock) from(other Lock) Lock { return Lock{l.Offset - other.Offset, l.Shift - other.Shift} }

// A lockKey is the paths of a leader and a follower.
type lockKey [2]string

func keyOf(leader, follower *Recording) lockKey {
	return lockKey{input.Absolute(leader.Name), input.Absolute(follower.Name)}
}

func (w *Workspace) addFollower(r *Recording) {
	r.Lock = w.locks[keyOf(w.Leader, r)]
	w.Followers = append(w.Followers, r)
	w.lockStreams()
	if !w.Pairing(r).Timed() {
		r.remark(Notice{Severity: Caution,
			Text: "A recording has no rate, so frames are paired by number. To pair them by time, set its rate in the Info panel; swap first if it is the second."})
	}
}

// Remove closes a follower.
func (w *Workspace) Remove(follower *Recording) {
	if i := slices.Index(w.Followers, follower); i >= 0 {
		w.Followers = slices.Concat(w.Followers[:i], w.Followers[i+1:])
		w.lockStreams()
		w.close(follower)
	}
}

// Pairing returns how a follower's frames go with the leader's.
func (w *Workspace) Pairing(follower *Recording) pairing.Pairing {
	return pairing.Pairing{First: w.Leader.Info(), Second: follower.Info(), Offset: follower.offsetFrom(w.Leader), Shift: follower.Lock.Shift}
}

// SetLock moves a follower. The same two recordings get that lock again for as long
// as the workspace lasts.
func (w *Workspace) SetLock(follower *Recording, lock Lock) {
	if w.locks == nil {
		w.locks = map[lockKey]Lock{}
	}
	follower.Lock = lock
	w.locks[keyOf(follower, w.Leader)] = Lock{}.from(lock)
	w.locks[keyOf(w.Leader, follower)] = lock
	w.lockStreams()
}

// ParseLock reads a follower's offset as the user typed it: a time, in the follower's
// unit if it has none, or else a number of frames.
func (w *Workspace) ParseLock(follower *Recording, text string) (lock Lock, err error) {
	lock = follower.Lock
	if w.Pairing(follower).Timed() {
		if _, notBare := units.ParseNumber(text); notBare == nil {
			text += follower.Clock().Symbol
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

// Move moves a follower on by so many of its own frames.
func (w *Workspace) Move(follower *Recording, frames int) {
	moved := w.Pairing(follower).Moved(frames)
	w.SetLock(follower, Lock{moved.Offset - zeroBias(w.Leader.streams, follower.streams), moved.Shift})
}

// Promote swaps a follower with the leader, at the same moment. Each keeps its edits.
func (w *Workspace) Promote(follower *Recording) {
	old, i := w.Leader, slices.Index(w.Followers, follower)
	if i < 0 {
		return
	}
	index, _ := w.Pairing(follower).Index(w.Playhead())
	w.Closing.call(old)
	w.endLeadership()
	w.Leader, w.Followers = follower, slices.Clone(w.Followers)
	w.Followers[i] = old
	for _, r := range w.Followers {
		r.Lock = r.Lock.from(follower.Lock)
	}
	follower.Lock = Lock{}
	w.Player.Pause()
	w.setStreams()
	w.Player.SetRange(follower.Marked())
	w.Player.Seek(index)
	w.Opened.call(follower)
	w.Followed.call(follower)
}

// lockStreams follows any change of streams, followers or locks.
func (w *Workspace) lockStreams() {
	w.setStreams()
	w.Followed.call(w.Leader)
}

func (w *Workspace) setStreams() {
	var followers []player.Follower
	for _, r := range w.Followers {
		followers = append(followers, player.Follower{Stream: r.streams.Filtered, Offset: r.offsetFrom(w.Leader), Shift: r.Lock.Shift})
	}
	w.Player.SetStreams(w.Leader.streams.Filtered, followers...)
}
