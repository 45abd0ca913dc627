package scheduler

import "example.org/jlx/frame"

// An entry is one frame in the cache, or on its way there.
type entry struct {
	stream *Stream
	index  int
	frame  frame.Frame
	err    error

	// maker is the worker that computes the frame, nil once it is done.
	maker *worker
	// lasting says that the frame was made for a cursor that may come back to it.
	lasting bool
	// pins counts the leases and the running stages that use the frame.
	pins int
	// escaped says that pins may be too few. The memory is then never reused, but
	// left to the garbage collector.
	escaped bool
	// list holds the entry while it is done and not forgotten.
	list         *entryList
	newer, older *entry
}

func (e *entry) done() bool { return e.maker == nil }

func (e *entry) isOnGPU() bool { return !e.done() && e.maker.onGPU }

func (e *entry) key() frameKey { return e.stream.key(e.index) }

// A frameKey names one frame of one stream.
type frameKey struct {
	stream streamID
	index  uint32
}

func (st *Stream) key(index int) frameKey { return frameKey{st.id, uint32(index)} }
