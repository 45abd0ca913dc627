// Package outlook is what the scheduler and a source of compressed video tell each
// other: which frames are decoded together, and which will be wanted next.
package outlook

import (
	"context"

	"example.org/jlx/frame"
)

// Direct is the group of a frame that needs no decoder, since it is in a cache.
const Direct = -1

// A Grouped source reaches a frame by decoding from the start of its group. It keeps
// a decoder for each of several readers.
type Grouped interface {
	frame.SerialSource
	// GroupStart returns the first frame of a frame's group, or Direct. It is quick.
	GroupStart(index int) int
}

// GroupStart is that of a source. One that is not Grouped is a single group.
func GroupStart(src frame.Source, index int) int {
	if grouped, ok := src.(Grouped); ok {
		return grouped.GroupStart(index)
	}
	return 0
}

// A Reader tells apart those who read one source at different places.
type Reader uint32

// An Outlook is valid during the Read whose context has it. It is advice: a wrong
// one costs only time.
type Outlook struct {
	Reader Reader
	// Next rises, and has the frames that will be asked for after those of this
	// Read. Those that it skips will not; of those beyond it nothing is known.
	Next []int
	// Idle says that nobody waits for the frames.
	Idle bool
	// Tentative says that they surround a paused picture, so that the reader may well turn elsewhere.
	Tentative bool
}

type key struct{}

// With returns a context that has o. A source that renumbers frames passes on nil.
func With(ctx context.Context, o *Outlook) context.Context { return context.WithValue(ctx, key{}, o) }

// Of returns the context's outlook, or the zero one.
func Of(ctx context.Context) Outlook {
	if o, _ := ctx.Value(key{}).(*Outlook); o != nil {
		return *o
	}
	return Outlook{}
}

// A Planar source decodes to a smaller form than its frames have, which is the one to keep.
type Planar interface {
	Grouped
	Planes() frame.Layout
	// ReadPlanes is Read for frames of that layout.
	ReadPlanes(ctx context.Context, batch []frame.Request)
	// Convert makes a frame from its planes, which it may change.
	Convert(dst, planes *frame.Frame)
}
