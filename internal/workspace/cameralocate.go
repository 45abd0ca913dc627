package workspace

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/input"
)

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
