package storage

import (
	"errors"

	"example.org/jlx/frame"
)

// A Window serves many small reads that lie close together from one buffer.
// It is for one goroutine.
type Window struct {
	file   *File
	offset int64
	held   Record
}

// NewWindow returns a window on f.
func NewWindow(f *File) *Window { return &Window{file: f} }

// Bytes returns size bytes at offset, which are valid until the next call.
func (w *Window) Bytes(offset int64, size int) (Record, error) {
	const near, far = 1 << 15, 1 << 9
	if err := w.file.check(offset, int64(size)); err != nil {
		return nil, err
	}
	if offset < w.offset || offset+int64(size) > w.offset+int64(len(w.held)) {
		// Reading ahead pays only while the reads stay close together.
		ahead := far
		if gap := offset - w.offset - int64(len(w.held)); gap > -near && gap < near/8 {
			ahead = near
		}
		var err error
		w.offset = offset
		w.held, err = w.file.Bytes(w.held, offset, int(min(int64(max(size, ahead)), w.file.Size-offset)))
		if errors.Is(err, frame.ErrDamaged) {
			// A file that has shrunk may still hold what was asked for.
			w.held, err = w.file.Bytes(nil, offset, size)
		}
		if err != nil {
			return nil, err
		}
	}
	return w.held[offset-w.offset:][:size], nil
}
