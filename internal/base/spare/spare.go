// Package spare lends frames for work that cannot be done in place, so that
// steady decoding allocates nothing.
package spare

import (
	"sync"

	"example.org/jlx/frame"
)

var pool sync.Pool

// Frame returns one of unknown content, to be given back with [Return].
func Frame(l frame.Layout) *frame.Frame {
	f, ok := pool.Get().(*frame.Frame)
	if !ok || cap(f.Pix) < l.Size() {
		return frame.New(l)
	}
	f.Layout, f.Pix = l, f.Pix[:l.Size()]
	return f
}

// Bytes is [Frame] for a plain buffer.
func Bytes(size int) *frame.Frame { return Frame(frame.Layout{Width: size, Height: 1, Bits: 8}) }

// Return gives back a borrowed frame.
func Return(f *frame.Frame) { pool.Put(f) }
