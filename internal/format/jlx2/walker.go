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
// a header is beyond repair, it searches for the next sound one.
type walker struct {
	file file
	seed seed
	// No record is sought before offset, or at or after limit.
	offset, limit int64
	// err says why the walk ended early.
	err error

	window       []byte
	windowOffset int64
	// mending says that the walk is in damage, and reads the file as mended.
	mending bool
}

func newWalker(f file, s seed, offset int64) *walker {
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
			w.offset, w.mending = r.end(), false
			return r, true
		}
		if !ok && !w.mending && w.file.mended != nil {
			w.mending, w.windowOffset, w.window = true, 0, w.window[:0]
			continue
		}
		skipped, _, _ := bytes.Cut(data[1:], []byte{marker})
		w.offset += 1 + int64(len(skipped))
	}
	return record{}, false
}

// fill makes the window hold any header that starts at the offset.
func (w *walker) fill(ctx context.Context) bool {
	if w.err != nil || w.windowOffset+int64(len(w.window)) >= min(w.offset+maxHeaderSize, w.file.Size) {
		return w.err == nil
	}
	switch {
	case ctx.Err() != nil:
		w.err = ctx.Err()
	case w.mending:
		w.err = w.read(w.file.asMended())
	default:
		w.err = w.file.try(w.read)
	}
	return w.err == nil
}

func (w *walker) read(f blockfile.File) (err error) {
	w.windowOffset = w.offset
	w.window, err = f.Bytes(w.window, w.offset, int(min(walkWindow, f.Size-w.offset)))
	return err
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
			if f, ok := r.frameFields(); ok && f.index > last && f.index < mostFrames(w.file.File) {
				last = f.index
				if !yield(f.index, entry{offset: r.offset, size: r.size(), deviation: f.deviation}) {
					return
				}
			}
		}
	}
}
