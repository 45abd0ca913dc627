package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// A Set is an output of many files in one folder. They gather in a hidden folder,
// under names that no viewer takes for pictures, until all are there. A new folder then
// appears in one step. In an old one, a failure takes back the files that had appeared.
type Set struct {
	folder  string
	policy  Policy
	partial *partial
	// isNew says that the folder did not exist, so that the partial lies beside it.
	isNew bool
	// made lists the other folders that did not exist, the outermost first.
	made []string
}

// NewSet starts an output in a folder, which need not exist. Defer Abort, and call
// Commit on success.
func NewSet(folder string, policy Policy) (*Set, error) {
	if err := checkName(folder); err != nil {
		return nil, err
	}
	s := &Set{folder: filepath.Clean(folder), policy: policy}
	Sweep(s.folder)
	Sweep(filepath.Dir(s.folder))
	home := s.folder
	if _, err := os.Lstat(home); errors.Is(err, fs.ErrNotExist) {
		s.isNew, home = true, filepath.Dir(home)
	}
	err := s.makeFolder(home)
	if err == nil {
		s.partial, err = newPartial(home)
	}
	if err == nil {
		err = os.Mkdir(s.partial.path, 0o777)
	}
	if err != nil {
		s.Abort()
		return nil, WriteError(folder, err)
	}
	return s, nil
}

func (s *Set) makeFolder(path string) error {
	var missing []string
	for dir := path; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	slices.Reverse(missing)
	s.made = append(s.made, missing...)
	return os.MkdirAll(path, 0o777)
}

// Staged returns the path at which to write file k.
func (s *Set) Staged(k int) string { return filepath.Join(s.partial.path, strconv.Itoa(k)) }

// Commit gives the staged files their names, which are relative to the folder. One
// whose name is empty is left out.
func (s *Set) Commit(files int, name func(k int) string) error {
	defer s.Abort()
	staged := s.Staged
	if s.isNew {
		whole := filepath.Join(s.partial.path, "whole")
		if err := s.assemble(whole, files, name); err != nil {
			return err
		}
		// A folder never replaces one that holds files. If one has appeared, they join it.
		if os.Rename(whole, s.folder) == nil {
			s.made = nil
			syncFolder(filepath.Dir(s.folder))
			return nil
		}
		staged = func(k int) string { return filepath.Join(whole, name(k)) }
	}
	return s.moveEach(files, staged, name)
}

func (s *Set) assemble(whole string, files int, name func(int) string) error {
	var ready string
	for k := range files {
		if name(k) == "" {
			continue
		}
		path := filepath.Join(whole, name(k))
		var err error
		if dir := filepath.Dir(path); dir != ready {
			ready, err = dir, os.MkdirAll(dir, 0o777)
		}
		if err == nil {
			// Two names may be one where letter case or accents do not count.
			err = renameExclusive(s.Staged(k), path)
		}
		if err != nil {
			return WriteError(filepath.Join(s.folder, name(k)), err)
		}
	}
	return nil
}

func (s *Set) moveEach(files int, staged, name func(int) string) error {
	path := func(k int) string {
		if name(k) == "" {
			return ""
		}
		return filepath.Join(s.folder, name(k))
	}
	if err := s.makeFolder(s.folder); err != nil {
		return WriteError(s.folder, err)
	}
	if err := s.policy.CheckAll(files, path); err != nil {
		return err
	}
	for k := range files {
		if name(k) == "" {
			continue
		}
		if err := s.move(k, staged(k), name(k)); err != nil {
			for moved := range k {
				_ = os.Remove(path(moved))
				_ = os.Rename(s.replaced(moved), path(moved))
			}
			return err
		}
	}
	s.made = nil
	syncFolder(s.folder)
	return nil
}

// replaced returns where the file that k replaces is kept until all have moved.
func (s *Set) replaced(k int) string { return s.Staged(k) + ".replaced" }

func (s *Set) move(k int, from, name string) error {
	to := filepath.Join(s.folder, name)
	for dir := filepath.Dir(name); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if stat, err := os.Lstat(filepath.Join(s.folder, dir)); err == nil && !stat.IsDir() {
			return fmt.Errorf("cannot write %s, since %s is a link or a file: choose another folder", to, dir)
		}
	}
	if filepath.Dir(name) != "." {
		if err := s.makeFolder(filepath.Dir(to)); err != nil {
			return WriteError(to, err)
		}
	}
	// With a link, the name is never without a file.
	if s.policy.Force && os.Link(to, s.replaced(k)) != nil {
		_ = os.Rename(to, s.replaced(k))
	}
	err := s.policy.rename(from, to)
	if err != nil {
		_ = os.Rename(s.replaced(k), to)
	}
	return err
}

// Abort removes all that was not committed.
func (s *Set) Abort() {
	if s.partial != nil {
		s.partial.remove()
	}
	for _, dir := range slices.Backward(s.made) {
		_ = os.Remove(dir) // stays if someone has put a file there
	}
	s.partial, s.made = nil, nil
}
