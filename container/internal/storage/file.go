// Package storage reads the bytes of a recording's files, and explains what
// went wrong when it cannot.
package storage

import (
	"bytes"
	"fmt"
	"path/filepath"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/blockfile"
)

// A File is an open input that remembers a failure of its drive. It is safe for
// concurrent use. What is added after the opening is not read.
type File struct {
	blockfile.File
	failure atomic.Pointer[error]
}

// Open opens a regular file. Its errors leave naming the file to the caller.
func Open(path string) (*File, error) {
	f, err := blockfile.Open(path)
	if err != nil {
		return nil, err
	}
	return &File{File: f}, nil
}

// Memory returns a file that holds data.
func Memory(path string, data []byte) *File {
	return &File{File: blockfile.File{ReaderAt: bytes.NewReader(data), Path: path, Size: int64(len(data))}}
}

// Name returns the last part of the path, safe to print.
func (f *File) Name() string { return printable.Line(filepath.Base(f.Path)) }

func (f *File) check(offset, size int64) error {
	if f.Holds(offset, size) {
		return nil
	}
	return Damaged("the file is cut short: it ends at byte %d, and %d bytes are needed at %d", f.Size, size, offset)
}

// Fill fills buf with the bytes at offset.
func (f *File) Fill(buf []byte, offset int64) error {
	if err := f.check(offset, int64(len(buf))); err != nil {
		return err
	}
	switch err := f.File.Fill(buf, offset); err {
	case nil:
		return nil
	case blockfile.ErrShrunk:
		return Damaged("%w", err)
	default:
		f.failure.CompareAndSwap(nil, new(err))
		return err
	}
}

// Failure returns the first error of the drive, if any. Readers pass over parts
// of a file that they cannot read, which is right only if the fault is the file's.
func (f *File) Failure() error {
	if failure := f.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// Bytes returns size bytes at offset, in buf if it is large enough. It
// allocates nothing for bytes that the file lacks.
func (f *File) Bytes(buf []byte, offset int64, size int) (Record, error) {
	if err := f.check(offset, int64(size)); err != nil {
		return nil, err
	}
	if cap(buf) < size {
		buf = make([]byte, size)
	}
	if err := f.Fill(buf[:size], offset); err != nil {
		return nil, err
	}
	return buf[:size], nil
}

// Head returns the first size bytes, or all of a shorter file.
func (f *File) Head(size int) (Record, error) { return f.Bytes(nil, 0, int(min(int64(size), f.Size))) }

// Damaged returns an error that wraps [frame.ErrDamaged].
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %w", frame.ErrDamaged, fmt.Errorf(format, args...))
}

// Unsupported returns an error that wraps [frame.ErrUnsupported].
func Unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %w", frame.ErrUnsupported, fmt.Errorf(format, args...))
}
