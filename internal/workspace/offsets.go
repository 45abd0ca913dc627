package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/arrangement"
)

// SetLock moves a camera on the first one's clock. The others keep their pictures. An offset
// in time is a known delay, which stays under any rate, even if a frame was marked before.
func (w *Workspace) SetLock(r *Recording, lock Lock) {
	if w.moveCamera(r, lock) && r.camera.Pairing().Timed() {
		r.camera.unmark()
	}
}

// moveCamera reports whether it did.
func (w *Workspace) moveCamera(r *Recording, lock Lock) bool {
	c := r.camera
	if lock == c.ownLock() {
		return false
	}
	if !timespan.Holds(lock.Offset.Seconds()) || max(lock.Shift, -lock.Shift) > arrangement.MaxShift {
		w.Warn("The offset cannot be that large.")
		return false
	}
	w.Arrangement.fixLocks()
	moment, playing := w.moment(), w.Player.State().Playing
	moment[r] = moment[r].moved(r, lock.Minus(c.Lock))
	c.Lock = lock
	w.Arrangement.countFromFirst()
	w.Arrangement.markPairedByNumber(r, moment[r].index)
	w.arranged()
	if playing {
		w.lockStreams()
		return true
	}
	w.holdMoment(moment)
	w.Followed.call(w.Leader)
	return true
}

// ParseLock reads a camera's offset as the user typed it: a time, in the
// offsets' unit if it has none, or else a number of frames.
func (r *Recording) ParseLock(text string) (lock Lock, err error) {
	lock = r.camera.ownLock()
	if r.camera.Pairing().Timed() {
		lock.Offset, err = r.camera.in.clock().Parse(text)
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
	w.moveCamera(r, r.camera.ownLock().Plus(Lock{Offset: after.Offset - before.Offset, Shift: after.Shift - before.Shift}))
}
