package recipe

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/atomicfile"
)

// homes are the recipe files that are found by one recording's path: near is beside
// it, and far in the store. Each is as last read or written, or nil.
type homes struct {
	store Store
	// Either path may be empty.
	nearPath, farPath string
	near, far         *home
}

func (p *homes) firstPath() string { return cmp.Or(p.nearPath, p.farPath) }

func (p *homes) read(driveAnswers bool) {
	p.far = p.store.readHome(p.farPath, p.far)
	if driveAnswers {
		p.near = p.store.readHome(p.nearPath, p.near)
	}
}

func (p *homes) existing() []*home {
	return slices.DeleteFunc([]*home{p.near, p.far}, func(h *home) bool { return h == nil })
}

func (h *home) isUsable() bool { return h != nil && h.err == nil && !h.displaced }

// inForce returns the home that counts, or nil. Other is nil too, unless both have
// work that the other has never seen.
func (p *homes) inForce() (newest, other *home) {
	switch {
	case !p.near.isUsable() && !p.far.isUsable():
		return nil, nil
	case !p.far.isUsable():
		return p.near, nil
	case !p.near.isUsable() || p.far.recipe.Origin.Replaces == p.near.sum:
		return p.far, nil
	}
	// In version 1, which has no origin, the newer file continues the older.
	continued := p.near.recipe.Origin == Origin{} && p.far.recipe.Origin == Origin{}
	switch {
	case continued && p.far.changed.Before(p.near.changed):
		return p.near, nil
	case continued:
		return p.far, nil
	case p.far.changed.After(p.near.changed):
		return p.far, p.near
	}
	return p.near, p.far
}

// save stores a signed recipe beside the recording if it can, and else in the store.
func (p *homes) save(d draft, s *splitter, driveAnswers bool) (err error) {
	if driveAnswers && p.nearPath != "" && p.mayReplace(p.near) && atomicfile.IsWritable(filepath.Dir(p.nearPath)) {
		if written, err := d.writeHome(p.nearPath, p.near); err == nil {
			p.near = written
			p.removeFar()
			return nil
		}
	}
	switch {
	case p.farPath == "":
		return errors.New("there is no configuration folder; set HOME")
	case p.far != nil && p.far.err != nil:
		return p.far.err
	}
	if err := os.MkdirAll(p.store.Dir, 0o777); err != nil {
		return err
	}
	p.rescue(p.far)
	if p.near.isUsable() {
		d.recipe.Origin.Replaces = p.near.sum
		if d, err = s.draft(d.recipe); err != nil {
			return err
		}
	}
	written, err := d.writeHome(p.farPath, p.far)
	if err == nil {
		p.far = written
	}
	return err
}

func (p *homes) mayReplace(h *home) bool {
	return h == nil || h.err == nil && atomicfile.IsWritable(h.path) && p.rescue(h)
}

// rescue makes sure that the work on other frames at this path stays in the store,
// for the day when those frames are opened again.
func (p *homes) rescue(h *home) bool {
	if h == nil || !h.displaced {
		return true
	}
	path := p.store.copyPath(h.recipe.Origin.Content)
	if path == "" {
		return false
	}
	before := readCopy(path, nil)
	if before != nil && before.isLaterThan(h) {
		return true
	}
	d, err := new(splitter).draft(h.recipe)
	if err == nil {
		_, err = d.writeCopy(path, nil, before)
	}
	return err == nil
}

func (p *homes) removeFar() {
	if p.far != nil && p.far.err == nil && p.rescue(p.far) {
		// If they stay, their work is joined again, and nothing is lost.
		_ = os.Remove(p.farPath)
		_ = os.Remove(TracksPath(p.farPath))
		p.far = nil
	}
}
