// Package blockfile reads coded blocks from a file and hands them to a codec
// in batches, for both kinds of JLX recording.
package blockfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
)

// A File is an open input, of the size that it had when it was opened.
type File struct {
	io.ReaderAt
	Path string
	Size int64
}

// Close closes the reader, if it can be closed.
func (f File) Close() error {
	if closer, ok := f.ReaderAt.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// Bytes returns the size bytes at offset, in buf if that has room for them and
// for the padding that codecs like.
func (f File) Bytes(buf []byte, offset int64, size int) ([]byte, error) {
	if offset < 0 || size < 0 || offset > f.Size-int64(size) {
		return nil, Damaged("the data lies outside the file")
	}
	if cap(buf) < size+codec.Padding {
		// The next block is often a little longer.
		buf = make([]byte, size+size/8+codec.Padding)
	}
	n, err := f.ReadAt(buf[:size], offset)
	if n == size {
		return buf[:size], nil
	}
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the file has become shorter since it was opened: open it again to see what is left")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return nil, fmt.Errorf("cannot read at byte %d: %w; check that the drive is still connected", offset, err)
}

// Damaged returns an error that wraps [frame.ErrDamaged].
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", frame.ErrDamaged, fmt.Sprintf(format, args...))
}
