package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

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

// arrangementSaving is how far an arrangement is from being stored.
type arrangementSaving struct {
	dirty bool
	timer *time.Timer
	// home is Path for the goroutines that write, which take turns.
	home *string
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

// bringBack undoes Remove.
func (w *Workspace) bringBack(stored arrangement.Camera, place int) {
	a := w.Arrangement
	if len(a.Cameras) == compare.MaxCameras {
		w.Refuse(ErrTooManyCameras)
		return
	}
	c := a.add(stored)
	c.Err = fs.ErrNotExist
	a.reorder(slices.Insert(without(a.Cameras, c), min(place, len(a.Cameras)-1), c))
	w.regrouped()
	w.Followed.call(w.Leader)
	w.Locate(c, Request{Name: c.Path}, func(_ *Recording, err error) { w.Fail(err) })
}

// Locate opens a recording in a missing camera's place, with its offset. Other missing
// cameras are then looked for where they would be had they moved along with it.
func (w *Workspace) Locate(c *Camera, q Request, done func(*Recording, error)) {
	a := w.Arrangement
	if !w.Has(c) || c.Recording != nil {
		return
	}
	if q.Reading.Width == 0 {
		q.Reading.Options = c.Reading
	}
	moved := a.movedAlong(c, input.Absolute(q.Name))
	mark := c.Mark
	w.fetchCamera(q, func(r *Recording) {
		r.streams.readMark(mark)
		moved = slices.DeleteFunc(moved, func(m relocation) bool {
			_, err := os.Stat(m.path)
			return err != nil
		})
	}, func(r *Recording) {
		if c.Place() < 0 {
			c = a.add(c.Camera)
		}
		c.take(r)
		c.followMark()
		w.arranged()
		w.follow(r)
	}, func(r *Recording, err error) {
		if err == nil && len(moved) > 0 {
			w.Locate(moved[0].camera, Request{Name: moved[0].path}, func(_ *Recording, err error) { w.Fail(err) })
		}
		done(r, err)
	})
}

// A relocation is where a missing camera may be.
type relocation struct {
	camera *Camera
	path   string
}

func (a *Arrangement) movedAlong(located *Camera, path string) (moved []relocation) {
	// Under another name, it may be another shot.
	if filepath.Base(path) != filepath.Base(located.Path) {
		return nil
	}
	for _, c := range a.Cameras {
		relative, err := filepath.Rel(filepath.Dir(located.Path), c.Path)
		if c != located && errors.Is(c.Err, fs.ErrNotExist) && err == nil {
			moved = append(moved, relocation{c, filepath.Join(filepath.Dir(path), relative)})
		}
	}
	return moved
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

// arranged follows the user's setting something.
func (w *Workspace) arranged() {
	w.Arrangement.set = true
	w.saveArrangementSoon()
}

func (w *Workspace) saveArrangementSoon() {
	a := w.Arrangement
	a.dirty = true
	if a.timer == nil {
		a.timer = w.After(saveDelay, w.saveArrangement)
	}
	a.timer.Reset(saveDelay)
}

// ProposedPath is that of its file, or of the one that it would get.
func (a *Arrangement) ProposedPath() string {
	return cmp.Or(a.Path, printable.FileName(a.Cameras[0].Name())+arrangement.Suffix)
}

// SaveArrangementAs gives the arrangement another file, in place of any that is there. The one before stays.
func (w *Workspace) SaveArrangementAs(path string) {
	w.saveArrangement()
	a, path := w.Arrangement, input.Absolute(path)
	stored, before, home := w.storedArrangement(), a.home, new(path)
	a.home, a.borrowed = home, false
	w.writeInTurn(func() func() {
		err := w.arrangements.Write(path, stored)
		if err == nil {
			return func() { w.announceFile(a, path) }
		}
		*home = ""
		if before != nil {
			*home = *before
		}
		return func() { w.failToSave(err) }
	})
}

// storedArrangement also saves the rates and filters that cameras were opened with, which they will need again.
func (w *Workspace) storedArrangement() arrangement.Arrangement {
	stored := arrangement.Arrangement{Screen: w.Arrangement.Screen, Aligned: w.Arrangement.aligned}
	for _, c := range w.Arrangement.Cameras {
		stored.Cameras = append(stored.Cameras, c.Camera)
		if r := c.Recording; r != nil && r.settled == nil && !sameStreams(r.Recipe(), r.saved) {
			r.saveSoon()
		}
	}
	return stored
}

// saveArrangement starts writing what has changed. If its file cannot be written, it gets another.
func (w *Workspace) saveArrangement() {
	a := w.Arrangement
	if a == nil || !a.dirty || len(a.Cameras) < 2 {
		return
	}
	a.dirty = false
	a.timer.Stop()
	if a.home == nil {
		a.home = new(string)
	}
	stored, home := w.storedArrangement(), a.home
	w.writeInTurn(func() func() {
		if *home != "" && w.arrangements.Write(*home, stored) == nil {
			return nil
		}
		path, err := w.arrangements.Create(stored)
		if err != nil {
			return func() {
				a.dirty = true
				w.failToSave(fmt.Errorf("the arrangement of the cameras was not saved: %w", err))
			}
		}
		*home = path
		return func() {
			if a.home == home {
				w.announceFile(a, path)
			}
		}
	})
}

func (w *Workspace) announceFile(a *Arrangement, path string) {
	a.Path = path
	w.remember(Request{Name: path})
	if a == w.Arrangement {
		w.Notify("The cameras' arrangement is saved as " + filepath.Base(path) + ", and kept up to date.")
		w.Followed.call(w.Leader)
	}
}

func (w *Workspace) writeInTurn(write func() (then func())) {
	before, done := w.arrangementSaved, make(chan struct{})
	w.arrangementSaved = done
	w.spawnWrite(func() func() {
		defer close(done)
		if before != nil {
			<-before
		}
		return write()
	})
}

// awaitArrangement starts saving, and returns a function that waits a short while for that, on any goroutine.
func (w *Workspace) awaitArrangement() (wait func(context.Context)) {
	const patience = 3 * time.Second
	w.saveArrangement()
	saved := w.arrangementSaved
	return func(ctx context.Context) {
		if saved == nil {
			return
		}
		select {
		case <-saved:
		case <-ctx.Done():
		case <-time.After(patience):
		}
	}
}
