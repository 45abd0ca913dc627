package workspace

import "time"

// framePatience is how long a picture may be awaited before the user is told.
const framePatience = 5 * time.Second

// overdue explains a picture that does not change, once for each wait.
type overdue struct {
	watching bool
	// told is one more than the serial of the picture that was last explained.
	told uint64
}

func (w *Workspace) awaitsPicture() bool {
	return w.Leader != nil && (w.State.Index != w.State.Target || !w.Leader.Shown.Exists())
}

func (w *Workspace) watchPicture() {
	o, serial := &w.overdue, w.serial
	if o.watching || o.told == serial+1 || !w.awaitsPicture() {
		return
	}
	o.watching = true
	w.After(framePatience, func() {
		o.watching = false
		if w.serial == serial && w.awaitsPicture() {
			o.told = serial + 1
			w.Warn("Still waiting for the frame: a drive does not answer, or a filter is slow.")
		}
		w.watchPicture()
	})
}
