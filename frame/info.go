package frame

import "sort"

// Info holds the facts of a recording. It does not change once a source is open.
type Info struct {
	Layout
	// Name is what a person calls the recording: the last part of its path.
	Name string
	// Format and Codec name the container and the coding of its frames, in
	// lower case.
	Format, Codec string
	Frames        int

	// Timeline is never nil.
	Timeline Timeline
	// Rate is that of the stored frames, from their time stamps if there are any.
	Rate Rate
	// HeaderRate is the rate that the header states, where it differs from Rate.
	HeaderRate Rate
	// Stamped says that each time was measured, not computed from Rate.
	Stamped bool
	// Triggered says that time zero is the camera's trigger.
	Triggered bool

	// RedGain and BlueGain are the camera's white balance, zero if unknown.
	RedGain, BlueGain float64
	// Metadata is all else that the file says.
	Metadata []Field
	// Warnings tell the user what was wrong with a file that opened even so.
	Warnings []string

	// Files are the paths that the recording is read from.
	Files []string
	// StoredBytes is the size of those files, zero if unknown.
	StoredBytes int64
}

// A Field is one line of a recording's metadata.
type Field struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Number returns the camera's number of a frame.
func (in *Info) Number(index int) Number { return in.Timeline.Number(index) }

// Time returns the time of a frame, if it is known.
func (in *Info) Time(index int) (t Time, known bool) { return in.Timeline.Time(index) }

// Index returns the first frame numbered n or higher, or Frames if there is
// none, and whether its number is n.
func (in *Info) Index(n Number) (index int, exact bool) {
	index = sort.Search(in.Frames, func(i int) bool { return in.Number(i) >= n })
	return index, index < in.Frames && in.Number(index) == n
}

// Nearest returns the frame closest in time to t, the earlier of two that are
// equally close. It reports false if times are unknown.
func (in *Info) Nearest(t Time) (index int, known bool) {
	if in.Frames == 0 {
		return 0, false
	}
	if _, known := in.Time(0); !known {
		return 0, false
	}
	at := func(i int) Time { ti, _ := in.Time(i); return ti }
	index = sort.Search(in.Frames, func(i int) bool { return at(i) >= t })
	if index == in.Frames || index > 0 && t-at(index-1) <= at(index)-t {
		index--
	}
	return index, true
}

// All returns the range of all frames.
func (in *Info) All() Range { return Range{First: 0, Last: in.Frames - 1} }

// A Range is every Step-th index from First up to and including Last.
type Range struct {
	First, Last int
	// Step of 0 means 1.
	Step int
}

// Len returns the number of frames in r.
func (r Range) Len() int {
	if r.Last < r.First {
		return 0
	}
	return (r.Last-r.First)/max(r.Step, 1) + 1
}

// At returns the index of the k-th frame of r.
func (r Range) At(k int) int { return r.First + k*max(r.Step, 1) }
