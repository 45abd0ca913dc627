package workspace

import (
	"fmt"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/input"
)

// An Arrangement is the cameras that are open together, from one up, in the order of their cells.
type Arrangement struct {
	Cameras []*Camera
	arrangement.Screen
	// Path is that of its file, or empty while it has none.
	Path string
	// Enlarged shows the leader alone, for the time being.
	Enlarged bool

	first *Recording
	// aligned is that of an [arrangement.Arrangement].
	aligned bool
	// set says that the user has set something, and borrowed that the file was not
	// asked for, but has the same cameras.
	set, borrowed bool
	arrangementSaving
}

// A Camera is a place in an arrangement.
type Camera struct {
	arrangement.Camera
	// Recording is nil if the camera is missing, and Err then says why.
	Recording *Recording
	Err       error

	in *Arrangement
	// held is added to its lock while the workspace holds a moment.
	held    Lock
	retimed retimed
}

// NewArrangement returns one of recordings from [Workspace.Load], or of the leader.
func NewArrangement(recordings ...*Recording) *Arrangement {
	a := &Arrangement{Screen: arrangement.DefaultScreen, first: recordings[0]}
	for _, r := range recordings {
		a.add(arrangement.Camera{}).take(r)
	}
	return a
}

func (a *Arrangement) add(stored arrangement.Camera) *Camera {
	c := &Camera{Camera: stored, in: a}
	a.Cameras = append(slices.Clip(a.Cameras), c)
	return c
}

func (c *Camera) take(r *Recording) {
	c.Recording, c.Err, r.camera = r, nil, c
	c.Path, c.Reading = input.Absolute(r.Name), r.Reading.Options
}

// Camera returns the recording's place in its arrangement.
func (r *Recording) Camera() *Camera { return r.camera }

// Place counts from 0.
func (c *Camera) Place() int { return slices.Index(c.in.Cameras, c) }

// Name is short, and may be that of another camera too.
func (c *Camera) Name() string {
	if c.Recording == nil {
		return filepath.Base(c.Path)
	}
	return c.Recording.Info().Name
}

// Recordings returns those of the cameras that are not missing.
func (a *Arrangement) Recordings() (recordings []*Recording) {
	for _, c := range a.Cameras {
		if c.Recording != nil {
			recordings = append(recordings, c.Recording)
		}
	}
	return recordings
}

// First returns the recording that leads when the arrangement opens.
func (a *Arrangement) First() *Recording { return a.first }

func (a *Arrangement) superimposes() bool {
	return a.Layout.Mode.Superimposes() && len(a.Cameras) > 1 && a.Cameras[a.Pair[0]].Recording != nil && a.Cameras[a.Pair[1]].Recording != nil
}

// InView appends the cameras that are shown while a recording leads, and returns the layout that is in force.
func (a *Arrangement) InView(cameras []*Camera, leader *Recording) ([]*Camera, compare.Layout) {
	if a.Enlarged {
		return append(cameras, leader.camera), compare.DefaultLayout
	}
	return a.InLayout(cameras, leader)
}

// ShowsSeveral reports whether more than one camera is in view.
func (w *Workspace) ShowsSeveral() bool { return len(w.Cameras()) > 1 && !w.Arrangement.Enlarged }

// InLayout is InView as if none were enlarged. A leader that is not of the pair takes its second's place.
func (a *Arrangement) InLayout(cameras []*Camera, leader *Recording) ([]*Camera, compare.Layout) {
	layout := a.Layout
	if !a.superimposes() {
		if layout.Mode.Superimposes() {
			layout.Mode = compare.Grid
		}
		return append(cameras, a.Cameras...), layout
	}
	pair := a.Pair
	if own := leader.camera.Place(); own != pair[0] && own != pair[1] {
		pair = pairOf(pair[0], own)
	}
	return append(cameras, a.Cameras[pair[0]], a.Cameras[pair[1]]), layout
}

func pairOf(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

// reorder changes the list of cameras, and keeps those that stay in step and in their pair.
func (a *Arrangement) reorder(cameras []*Camera) {
	pair := [2]*Camera{a.Cameras[a.Pair[0]], a.Cameras[a.Pair[1]]}
	var before []Lock
	for _, c := range cameras {
		before = append(before, c.wholeLock())
	}
	a.Cameras = cameras
	for i, c := range cameras {
		c.Lock = c.Lock.Plus(before[i].Minus(c.wholeLock()))
	}
	a.countFromFirst()
	a.Pair = pairOf(pair[0].Place(), pair[1].Place())
	if a.Pair[0] < 0 {
		a.Pair = arrangement.DefaultScreen.Pair
	}
}

// countFromFirst leaves the first camera without an offset.
func (a *Arrangement) countFromFirst() {
	first := a.Cameras[0].Lock
	for _, c := range a.Cameras {
		c.Lock = c.Lock.Minus(first)
	}
}

// Pairing returns how a camera's frames go with those of the first that is open, or for
// that one with those of the next. It says whether its lock is a time or a number of frames.
func (c *Camera) Pairing() pairing.Pairing {
	r, other := c.Recording, c.Recording
	for _, candidate := range slices.Backward(c.in.Recordings()) {
		if candidate != r {
			other = candidate
		}
	}
	return r.lockOn(other).Pair(other.Info(), r.Info())
}

// ErrTooManyCameras refuses one more than [compare.MaxCameras].
var ErrTooManyCameras = fmt.Errorf("%d cameras are the most that can be shown together", compare.MaxCameras)

// CheckRoom says why so many more cameras cannot be added.
func (w *Workspace) CheckRoom(more int) error {
	switch open := len(w.Cameras()); {
	case open == compare.MaxCameras:
		return fmt.Errorf("%w: remove one first", ErrTooManyCameras)
	case open+more > compare.MaxCameras:
		return fmt.Errorf("none of the %d was added, because %w: choose %d at most", more, ErrTooManyCameras, compare.MaxCameras-open)
	}
	return nil
}

// Cameras returns those of the arrangement, or none without a leader.
func (w *Workspace) Cameras() []*Camera {
	if w.Arrangement == nil {
		return nil
	}
	return w.Arrangement.Cameras
}

// Has reports whether a camera is still in the arrangement.
func (w *Workspace) Has(c *Camera) bool { return slices.Contains(w.Cameras(), c) }

func without[T comparable](list []T, unwanted T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return item == unwanted })
}
