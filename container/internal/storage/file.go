// Package storage reads the bytes of a recording's files, and explains what
// went wrong when it cannot.
package storage

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"example.org/jlx/frame"
)

// A File is an open input. It is safe for concurrent use.
type File struct {
	io.ReaderAt
	Path string
	// Size is the length of the file when it was opened. What is added later
	// is not read.
	Size int64

	failure atomic.Pointer[error]
}

// Open opens a regular file. Its errors leave naming the file to the caller.
func Open(path string) (*File, error) {
	// Opening a pipe would wait for its writer, so the kind is checked first.
	stat, err := os.Stat(path)
	if err != nil {
		return nil, Cause(err)
	}
	if !stat.Mode().IsRegular() {
		return nil, fmt.Errorf("a folder, pipe or device is %w here: give an ordinary file", frame.ErrUnsupported)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	return &File{ReaderAt: f, Path: path, Size: stat.Size()}, nil
}

// Memory returns a file that holds data.
func Memory(path string, data []byte) *File {
	return &File{ReaderAt: bytes.NewReader(data), Path: path, Size: int64(len(data))}
}

// Cause returns an error of package os without the operation and path.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Name returns the last part of the path, safe to print.
func (f *File) Name() string { return Printable(filepath.Base(f.Path)) }

// Close releases the file.
func (f *File) Close() error {
	if closer, ok := f.ReaderAt.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// Holds reports whether size bytes at offset lie inside the file.
func (f *File) Holds(offset, size int64) bool {
	return offset >= 0 && size >= 0 && size <= f.Size && offset <= f.Size-size
}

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
	n, err := f.ReadAt(buf, offset)
	switch {
	case n == len(buf):
		return nil
	case err == nil || errors.Is(err, io.EOF):
		return Damaged("the file has become shorter since it was opened: open it again to see what is left")
	}
	failure := fmt.Errorf("cannot read at byte %d: %w; check that the drive is still connected", offset, Cause(err))
	f.failure.CompareAndSwap(nil, &failure)
	return failure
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
