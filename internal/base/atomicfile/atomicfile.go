// Package atomicfile writes outputs that appear whole or not at all, and never
// in place of an input.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"example.org/jlx/internal/base/sharing"
)

// A File is an output under a temporary name, in the folder of its final one.
type File struct {
	*os.File
	path    string
	policy  Policy
	partial *partial
	ended   bool
}

// Create starts the output at path. Defer Abort, and call Commit on success.
func Create(path string, policy Policy) (*File, error) {
	Sweep(filepath.Dir(path))
	if err := policy.Check(path); err != nil {
		return nil, err
	}
	p, err := newPartial(filepath.Dir(path))
	if err != nil {
		return nil, WriteError(path, err)
	}
	f, err := os.OpenFile(p.path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		p.remove()
		return nil, WriteError(path, err)
	}
	return &File{File: f, path: path, policy: policy, partial: p}, nil
}

// Write reports a failure under the file's final name.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.File.Write(p)
	return n, WriteError(f.path, err)
}

// WriteAt reports a failure under the file's final name.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.File.WriteAt(p, offset)
	return n, WriteError(f.path, err)
}

// Commit flushes the file to the disk and gives it its final name. Without Force, of
// several writers to one name exactly one succeeds.
func (f *File) Commit() error {
	defer f.Abort()
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return WriteError(f.path, err)
	}
	if err := f.policy.Check(f.path); err != nil {
		return err
	}
	if err := f.policy.rename(f.Name(), f.path); err != nil {
		return err
	}
	syncFolder(filepath.Dir(f.path))
	return nil
}

// syncFolder ignores failure: some file systems cannot flush a folder, and its files
// are whole even so.
func syncFolder(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}

// Abort removes the file, unless it was committed.
func (f *File) Abort() {
	if !f.ended {
		f.ended = true
		_ = f.Close()
		f.partial.remove()
	}
}

// Write makes an output of what write produces, unless that fails.
func Write(path string, policy Policy, write func(io.Writer) error) error {
	f, err := Create(path, policy)
	if err != nil {
		return err
	}
	defer f.Abort()
	buffered := bufio.NewWriter(f)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return f.Commit()
}

// WriteFile writes a small output in one step.
func WriteFile(path string, data []byte, policy Policy) error {
	return Write(path, policy, func(w io.Writer) error { _, err := w.Write(data); return err })
}

// WriteError words a failure to write path, with advice. It is nil if err is.
func WriteError(path string, err error) error {
	if err == nil {
		return nil
	}
	if err := checkName(path); err != nil {
		return err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	advice := "free some space or choose another place"
	switch {
	case errors.Is(err, sharing.ErrHeld), sharing.IsHeld(err):
		err, advice = sharing.ErrHeld, "close it there, or choose another name"
	case errors.Is(err, fs.ErrNotExist):
		advice = "create its folder first"
	case errors.Is(err, fs.ErrPermission):
		advice = "choose a folder that you may write to"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, advice)
}
