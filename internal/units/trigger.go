package units

import "example.org/jlx/frame"

// Trigger returns the frame at the camera's trigger, if the recording reaches
// to within a frame of it.
func Trigger(info *frame.Info) (index int, found bool) {
	index, timed := info.Nearest(0)
	if !timed {
		index, found = info.Index(0)
		return index, found && info.Triggered
	}
	t, _ := info.Time(index)
	inside := index > 0 && index < info.Frames-1
	return index, info.Triggered && (inside || max(t, -t).Seconds()*float64(info.Rate) < 1)
}
