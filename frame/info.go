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

	// SeriesCount is the number of recordings that share the files, such as cameras,
	// channels or positions; 0 means 1. Series is the one that this is, from 0.
	Series, SeriesCount int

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
	// PlaybackRate says that Rate and the times may be those of playing the file,
	// and not the camera's.
	PlaybackRate bool
	// Bursts says where the time between two frames is unknown.
	Bursts Bursts

	// PixelAspect is a pixel's width over its height; 0 means 1. See [Info.Aspect].
	PixelAspect float64
	// Black is the sample that no light gives, and White the one at which the
	// sensor saturates. Each is zero if the camera does not state it.
	Black, White uint16
	// RedGain and BlueGain are the camera's white balance, zero if unknown.
	RedGain, BlueGain float64
	// Metadata is all else that the file says.
	Metadata []Field
	// Warnings tell the user what was wrong with a file that opened even so, and
	// what it holds that is left out.
	Warnings []string
	// Omitted names what the files or their folder hold that the frames lack, each
	// in a few words, such as "the sound track".
	Omitted []string
	// Inexact is empty, or says why the samples do not tell the files' own values.
	Inexact string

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

// Aspect returns a pixel's width over its height.
func (in *Info) Aspect() float64 {
	if in.PixelAspect > 0 {
		return in.PixelAspect
	}
	return 1
}

// Saturation returns the lowest sample that is saturated.
func (in *Info) Saturation() uint16 {
	if in.White > 0 {
		return in.White
	}
	return in.Max()
}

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
