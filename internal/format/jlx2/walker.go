package jlx2

import (
	"bytes"
	"context"
	"iter"

	"example.org/jlx/internal/format/blockfile"
)

// walkWindow is the number of bytes that a walk reads at a time.
const walkWindow = 4096

// A walker finds records without the index, from one header to the next. Where
// a header is damaged, it searches for the next sound one.
type walker struct {
	file blockfile.File
	seed seed
	// No record is sought before offset, or at or after limit.
	offset, limit int64
	// err says why the walk ended early.
	err error

	window       []byte
	windowOffset int64
}

func newWalker(f blockfile.File, s seed, offset int64) *walker {
	return &walker{file: f, seed: s, offset: offset, limit: f.Size}
}

// next returns the next record whose header is sound and whose body lies
// inside the file. Its fields are valid until the next call.
func (w *walker) next(ctx context.Context) (r record, ok bool) {
	for w.offset < w.limit && w.fill(ctx) {
		data := w.window[w.offset-w.windowOffset:]
		r, ok = parseHeader(data, w.seed)
		r.offset = w.offset
		if ok && r.end() <= w.file.Size {
			w.offset = r.end()
			return r, true
		}
		skipped, _, _ := bytes.Cut(data[1:], []byte{marker})
		w.offset += 1 + int64(len(skipped))
	}
	return record{}, false
}

// fill makes the window hold any header that starts at the offset.
func (w *walker) fill(ctx context.Context) bool {
	if w.err == nil && w.windowOffset+int64(len(w.window)) < min(w.offset+maxHeaderSize, w.file.Size) {
		if w.err = ctx.Err(); w.err == nil {
			w.windowOffset = w.offset
			w.window, w.err = w.file.Bytes(w.window, w.offset, int(min(walkWindow, w.file.Size-w.offset)))
		}
	}
	return w.err == nil
}

// records yields all that next returns.
func (w *walker) records(ctx context.Context) iter.Seq[record] {
	return func(yield func(record) bool) {
		for r, ok := w.next(ctx); ok && yield(r); {
			r, ok = w.next(ctx)
		}
	}
}

// frames yields the index and entry of each frame, in rising order.
func (w *walker) frames(ctx context.Context) iter.Seq2[int, entry] {
	return func(yield func(int, entry) bool) {
		last := -1
		for r := range w.records(ctx) {
			if f, ok := r.frameFields(); ok && f.index > last && f.index < mostFrames(w.file) {
				last = f.index
				if !yield(f.index, entry{offset: r.offset, size: r.size(), deviation: f.deviation}) {
					return
				}
			}
		}
	}
}
