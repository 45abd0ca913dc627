// Package blockfile reads runs of bytes from an input, and hands coded blocks
// to a codec in batches.
package blockfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sharing"
)

// A File is an open input, of the size that it had when it was opened.
type File struct {
	io.ReaderAt
	Path string
	Size int64
}

// Open opens a regular file. Its errors leave naming the file to the caller.
func Open(path string) (File, error) {
	// Opening a pipe would wait for its writer, so the kind is checked first.
	stat, err := os.Stat(path)
	if err != nil {
		return File{}, Cause(err)
	}
	if !stat.Mode().IsRegular() {
		return File{}, fmt.Errorf("a folder, pipe or device is %w here: give an ordinary file", frame.ErrUnsupported)
	}
	f, err := sharing.Open(path)
	if sharing.IsHeld(err) {
		return File{}, fmt.Errorf("%w: close it there, or wait until it is saved", sharing.ErrHeld)
	}
	if err != nil {
		return File{}, Cause(err)
	}
	return File{ReaderAt: f, Path: path, Size: stat.Size()}, nil
}

// Close closes the reader, if it can be closed.
func (f File) Close() error {
	if closer, ok := f.ReaderAt.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// ErrShrunk is the failure to read bytes that were there at the opening.
var ErrShrunk = errors.New("the file has become shorter since it was opened: open it again to see what is left")

// Holds reports whether size bytes at offset lie inside the file.
func (f File) Holds(offset, size int64) bool {
	return offset >= 0 && size >= 0 && size <= f.Size && offset <= f.Size-size
}

// Fill fills buf with bytes that the file holds.
func (f File) Fill(buf []byte, offset int64) error {
	n, err := f.ReadAt(buf, offset)
	switch {
	case n == len(buf):
		return nil
	case err == nil || errors.Is(err, io.EOF):
		return ErrShrunk
	case sharing.IsHeld(err):
		return fmt.Errorf("cannot read at byte %d: %w; close it there, or wait until it is saved", offset, sharing.ErrHeld)
	}
	return fmt.Errorf("cannot read at byte %d: %w; check that the drive is still connected", offset, Cause(err))
}

// Bytes returns the size bytes at offset, in buf if that has room for them and
// for the padding that codecs like.
func (f File) Bytes(buf []byte, offset int64, size int) ([]byte, error) {
	if !f.Holds(offset, int64(size)) {
		return nil, Damaged("the data lies outside the file")
	}
	if cap(buf) < size+codec.Padding {
		// The next block is often a little longer.
		buf = make([]byte, size+size/8+codec.Padding)
	}
	if err := f.Fill(buf[:size], offset); err != nil {
		return nil, err
	}
	return buf[:size], nil
}

// Cause returns an error of package os without the operation and path.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Damaged returns an error that wraps [frame.ErrDamaged].
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", frame.ErrDamaged, fmt.Sprintf(format, args...))
}
