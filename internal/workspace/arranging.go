package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/input"
)

// arranging is the workspace's part in opening, aligning and saving several cameras.
type arranging struct {
	arrangements arrangement.Store
	// adding says that the opening under way is that of one more camera.
	adding bool
	// sameMoment has the cameras that have been marked so far.
	sameMoment []momentMark
	// arrangementSaved is closed when the last write of an arrangement is done.
	arrangementSaved chan struct{}
}

// LoadArrangement opens the cameras in an arrangement's file, each with its saved recipe.
// The request's display settings are for all, and the rest of it for the one that leads. It fails
// only if no camera opens. Close the recordings after use. Any goroutine may call it.
func (w *Workspace) LoadArrangement(ctx context.Context, q Request, report progress.Func) (*Arrangement, error) {
	stored, err := arrangement.Read(q.Name)
	if err != nil {
		return nil, err
	}
	a := &Arrangement{Screen: stored.Screen, aligned: stored.Aligned}
	a.moveTo(input.Absolute(q.Name))
	for _, c := range stored.Cameras {
		a.add(c)
	}
	a.countFromFirst()
	first := 0
	if a.Layout.Mode.Superimposes() {
		first = a.Pair[0]
	}
	for _, c := range slices.Concat(a.Cameras[first:], a.Cameras[:first]) {
		own := Request{Display: q.Display, viewing: q.viewing}
		if a.first == nil {
			own = q
		}
		err := w.loadCamera(ctx, c, own, report)
		if _, unsuited := errors.AsType[UnsuitedError](err); ctx.Err() != nil || unsuited && a.first == nil && !q.viewing {
			a.Close()
			return nil, errors.Join(ctx.Err(), err)
		}
		a.first = cmp.Or(a.first, c.Recording)
	}
	if a.first == nil {
		return nil, fmt.Errorf("no camera of %s opens (%s): keep the file in its place among its recordings", q.Name, a.Cameras[0].Problem())
	}
	if q.viewing {
		w.arrangements.Index(a.Path, stored)
	}
	return a, nil
}

func (w *Workspace) loadCamera(ctx context.Context, c *Camera, q Request, report progress.Func) error {
	q.Name, q.Reading.Options, q.remembered = c.Path, c.Reading, true
	r, err := w.Load(ctx, q, report)
	if err != nil {
		c.Err = err
		return err
	}
	c.take(r)
	r.streams.readMark(c.Mark)
	c.followMark()
	return nil
}

// Close ends the recordings of an arrangement from [Workspace.LoadArrangement].
func (a *Arrangement) Close() {
	for _, r := range a.Recordings() {
		r.Close()
	}
}

func (a *Arrangement) moveTo(path string) { a.Path, a.home = path, &path }

// Problem says why a camera is missing, with its path.
func (c *Camera) Problem() string {
	if errors.Is(c.Err, fs.ErrNotExist) {
		return printable.Line(c.Path) + " is missing"
	}
	// No flag of the command line reaches one camera of an arrangement.
	return printable.Line(remedy.Text(c.Err.Error()))
}

// Add opens one more camera, or with nothing open is Open. If an arrangement of the same
// cameras has been saved, and the user has set nothing yet, they get its offsets and layout.
func (w *Workspace) Add(q Request, done func(*Recording, error)) {
	a := w.Arrangement
	switch {
	case a == nil:
		w.Open(q, done)
	case arrangement.IsNamed(q.Name):
		done(nil, fmt.Errorf("%s is an arrangement of cameras, and not one more: open it by itself", q.Name))
	case len(a.Cameras) == compare.MaxCameras:
		done(nil, fmt.Errorf("%s was not added, because %w: remove one first", q.Name, ErrTooManyCameras))
	default:
		var found []arrangement.Found
		w.fetchCamera(q, func(r *Recording) {
			found = w.arrangements.Find(arrangement.Camera{Path: input.Absolute(r.Name), Reading: r.Reading.Options})
		}, func(r *Recording) {
			a.add(arrangement.Camera{}).take(r)
			w.regrouped()
			w.borrow(found)
			w.follow(r)
		}, done)
	}
}

// fetchCamera loads a recording for the present arrangement. Also is called off the main goroutine.
func (w *Workspace) fetchCamera(q Request, also, use func(*Recording), done func(*Recording, error)) {
	q.viewing = true
	w.fetch(q.Name, func(ctx context.Context, report progress.Func) (*Arrangement, error) {
		r, err := w.Load(ctx, q, report)
		if err != nil {
			return nil, err
		}
		also(r)
		return NewArrangement(r), nil
	}, func(loaded *Arrangement) { use(loaded.First()) }, done)
	w.adding = true
}

// follow starts showing a recording that has joined the arrangement.
func (w *Workspace) follow(r *Recording) {
	w.Followers = append(slices.Clip(w.Followers), r)
	w.lockStreams()
	w.remarkOnPairing(r)
}

func (w *Workspace) remarkOnPairing(follower *Recording) {
	if w.Pairing(follower).Timed() {
		return
	}
	lacking := follower
	if follower.IsTimed() {
		lacking = w.Leader
	}
	follower.remark(Notice{Severity: Caution,
		Text: lacking.Info().Name + " has no rate, so its frames are paired by number. To pair them by time, click its picture and set its rate in the Info panel."})
}

// borrow takes over the saved arrangement that has just the cameras that are open.
func (w *Workspace) borrow(found []arrangement.Found) {
	a := w.Arrangement
	if a.set || a.Path != "" {
		return
	}
	for _, f := range found {
		places := a.placesIn(f.Arrangement)
		if places == nil {
			continue
		}
		for i, c := range a.Cameras {
			c.Lock, c.Mark = f.Cameras[places[i]].Lock, f.Cameras[places[i]].Mark
		}
		for _, c := range a.Cameras {
			c.followMark()
		}
		a.Screen, a.aligned, a.borrowed = f.Screen, f.Aligned, true
		a.Pair = pairOf(slices.Index(places, f.Pair[0]), slices.Index(places, f.Pair[1]))
		a.moveTo(f.Path)
		a.countFromFirst()
		w.endHold()
		w.Notify("These cameras have their saved offsets and layout, from " + filepath.Base(f.Path) + ".")
		return
	}
}

// placesIn returns each camera's place in a stored arrangement, or nil if that has other cameras.
func (a *Arrangement) placesIn(stored arrangement.Arrangement) (places []int) {
	for _, c := range a.Cameras {
		for place, other := range stored.Cameras {
			if c.Is(other) && !slices.Contains(places, place) {
				places = append(places, place)
				break
			}
		}
	}
	if len(places) != len(a.Cameras) || len(places) != len(stored.Cameras) {
		return nil
	}
	return places
}

// regrouped follows the coming or going of a camera. A file that was only borrowed stays that of its own cameras.
func (w *Workspace) regrouped() {
	a := w.Arrangement
	a.Enlarged = false
	if a.borrowed {
		a.Path, a.home, a.borrowed = "", nil, false
	}
	if len(a.Cameras) > 2 && a.Layout.Mode.Superimposes() {
		a.Layout.Mode = compare.Grid
	}
	if a.set || a.Path != "" {
		w.saveArrangementSoon()
	}
}

// offerArrangement tells of the latest that has a recording, which was opened alone.
func (w *Workspace) offerArrangement(r *Recording) {
	a, camera := w.Arrangement, r.camera.Camera
	w.Background(func(context.Context, *Streams) func() {
		found := w.arrangements.Find(camera)
		return func() {
			if len(found) == 0 || w.Arrangement != a || len(a.Cameras) > 1 || w.Opening != nil {
				return
			}
			count := units.Count(len(found[0].Cameras), "camera")
			w.Tell(Notice{Text: fmt.Sprintf("%s is one of %s that were arranged together.", r.Info().Name, count), Offer: "Open them all",
				Accept: func() { w.Open(Request{Name: found[0].Path}, func(_ *Recording, err error) { w.Fail(err) }) }})
		}
	})
}
