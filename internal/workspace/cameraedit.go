package workspace

import (
	"slices"

	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/arrangement"
)

// SetScreen places the cameras.
func (w *Workspace) SetScreen(s arrangement.Screen) {
	a := w.Arrangement
	if s == a.Screen || len(a.Cameras) < 2 {
		return
	}
	s.Pair = pairOf(s.Pair[0], s.Pair[1])
	a.Enlarged = a.Enlarged && s.Layout == a.Layout && s.Pair == a.Pair
	a.Screen = s
	w.arranged()
	w.Followed.call(w.Leader)
}

// SetLayout is SetScreen for the layout alone. It keeps the leader in view.
func (w *Workspace) SetLayout(l compare.Layout) {
	s := w.Arrangement.Screen
	s.Layout = l
	if own := w.Leader.camera.Place(); own != s.Pair[0] && own != s.Pair[1] {
		s.Pair[1] = own
	}
	w.SetScreen(s)
}

// Enlarge gives the leader all the room, or shows the others again.
func (w *Workspace) Enlarge(on bool) {
	w.Arrangement.Enlarged = on && len(w.Cameras()) > 1
	w.Followed.call(w.Leader)
}

// SetZoom notes a camera's. Looking around is not setting something, so it alone makes no file.
func (w *Workspace) SetZoom(c *Camera, z compare.Zoom) {
	if a := c.in; z != c.Zoom {
		c.Zoom = z
		if a.Path != "" || a.set {
			w.saveArrangementSoon()
		}
	}
}

// Reorder moves a camera to another place.
func (w *Workspace) Reorder(c *Camera, place int) {
	a := w.Arrangement
	if !w.Has(c) || place < 0 || place >= len(a.Cameras) || place == c.Place() {
		return
	}
	a.reorder(slices.Insert(without(a.Cameras, c), place, c))
	w.arranged()
	w.Followed.call(w.Leader)
}

// CanRemove reports whether a recording would be left without a camera.
func (w *Workspace) CanRemove(c *Camera) bool {
	return w.Has(c) && (c.Recording == nil || len(w.Followers) > 0)
}

// Remove closes a camera, and takes it out of the arrangement. One that is left alone is
// no arrangement any more, and the file stays as it was.
func (w *Workspace) Remove(c *Camera) {
	if !w.CanRemove(c) {
		return
	}
	if c.Recording == w.Leader {
		w.Promote(w.Followers[0])
	}
	a, place, neighbour := w.Arrangement, c.Place(), w.Leader.camera
	if len(a.Cameras) == 2 {
		w.StopComparing()
		return
	}
	stored := c.Camera
	stored.Lock = c.Lock.Minus(neighbour.Lock)
	w.sameMoment = nil
	w.saveArrangement()
	a.reorder(without(a.Cameras, c))
	w.regrouped()
	w.dismiss(c)
	w.Tell(Notice{Text: c.Name() + " was removed from the cameras.", Offer: "Bring it back", Accept: func() {
		if w.Arrangement == a {
			stored.Lock = stored.Lock.Plus(neighbour.Lock)
			w.bringBack(stored, place)
		}
	}})
}

// StopComparing closes all cameras but the leader. Their arrangement's file stays.
func (w *Workspace) StopComparing() {
	w.saveArrangement()
	if w.adding {
		w.CancelOpening()
	}
	old, leader := w.Arrangement, w.Leader.camera
	others := without(old.Cameras, leader)
	w.Arrangement, w.sameMoment = &Arrangement{Screen: arrangement.DefaultScreen, Cameras: []*Camera{leader}}, nil
	leader.in, leader.Lock, leader.Mark = w.Arrangement, Lock{}, nil
	w.dismiss(others...)
}

// dismiss closes cameras that have left the arrangement.
func (w *Workspace) dismiss(cameras ...*Camera) {
	for _, c := range cameras {
		w.Followers = without(w.Followers, c.Recording)
	}
	w.lockStreams()
	for _, c := range cameras {
		if c.Recording != nil {
			w.close(c.Recording)
		}
	}
}
