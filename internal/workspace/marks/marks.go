// Package marks holds what a person marked on a recording, as a recipe saves
// it. Places are pixels of the recording before any filter, and frames are the
// camera's numbers, so marks outlive a crop, a rotation, binning or a trim.
package marks

import (
	"cmp"
	"slices"
	"strconv"

	"example.org/jlx/frame"
)

// A Set is every mark of one recording. Its zero value is empty.
type Set struct {
	Calibration  Calibration   `json:"calibration,omitzero"`
	Axes         *Axes         `json:"axes,omitempty"`
	Markers      []Marker      `json:"markers,omitempty"`
	Measurements []Measurement `json:"measurements,omitempty"`
	Tracks       []Track       `json:"tracks,omitempty"`
}

// A Marker names a frame.
type Marker struct {
	Frame frame.Number `json:"frame"`
	Name  string       `json:"name"`
}

// Kind says what a measurement's points mean.
type Kind string

// The kinds of measurement.
const (
	// Distance is between two points.
	Distance Kind = "distance"
	// Angle is at the second of three points.
	Angle Kind = "angle"
	// Speed is between two points in different frames.
	Speed Kind = "speed"
	// Line is the two ends of a profile or a kymograph.
	Line Kind = "line"
	// Region is two opposite corners of a box whose brightness is measured.
	Region Kind = "region"
)

// Points returns how many points define k, or 0 if k is unknown.
func (k Kind) Points() int {
	switch k {
	case Angle:
		return 3
	case Distance, Speed, Line, Region:
		return 2
	}
	return 0
}

// A Spot is a place in one frame.
type Spot struct {
	Frame frame.Number `json:"frame"`
	Point
}

// A Measurement is the points that a person placed. Its value is never stored,
// since it follows the calibration and the rate.
type Measurement struct {
	Kind      Kind      `json:"kind"`
	Name      string    `json:"name"`
	Points    []Spot    `json:"points"`
	Precision Precision `json:"precision,omitempty"`
}

// IsZero reports whether nothing is marked.
func (s Set) IsZero() bool {
	return s.Calibration.IsZero() && s.Axes == nil && len(s.Markers)+len(s.Measurements)+len(s.Tracks) == 0
}

// Clone returns a copy that shares no memory with s.
func (s Set) Clone() Set {
	if s.Axes != nil {
		s.Axes = new(*s.Axes)
	}
	s.Markers = slices.Clone(s.Markers)
	s.Measurements = slices.Clone(s.Measurements)
	for i := range s.Measurements {
		s.Measurements[i].Points = slices.Clone(s.Measurements[i].Points)
	}
	s.Tracks = slices.Clone(s.Tracks)
	for i := range s.Tracks {
		s.Tracks[i] = s.Tracks[i].Clone()
	}
	return s
}

// Mark adds a marker in order of frame, in place of any at the same frame.
func (s *Set) Mark(m Marker) {
	s.Unmark(m.Frame)
	s.Markers = append(s.Markers, m)
	slices.SortFunc(s.Markers, func(a, b Marker) int { return cmp.Compare(a.Frame, b.Frame) })
}

// Unmark removes the marker of a frame, if it has one.
func (s *Set) Unmark(n frame.Number) {
	s.Markers = slices.DeleteFunc(slices.Clone(s.Markers), func(m Marker) bool { return m.Frame == n })
}

// Has reports whether a measurement or a track has this name.
func (s Set) Has(name string) bool { return s.Measurement(name) != nil || s.Track(name) != nil }

// Measurement returns the first of a name, within s, or nil.
func (s Set) Measurement(name string) *Measurement {
	if i := slices.IndexFunc(s.Measurements, func(m Measurement) bool { return m.Name == name }); i >= 0 {
		return &s.Measurements[i]
	}
	return nil
}

// Track returns the first of a name, within s, or nil.
func (s Set) Track(name string) *Track {
	if i := slices.IndexFunc(s.Tracks, func(t Track) bool { return t.Name == name }); i >= 0 {
		return &s.Tracks[i]
	}
	return nil
}

// FreeName returns a word with the lowest number that makes it a new name.
func (s Set) FreeName(word string) string {
	for n := 1; ; n++ {
		if name := word + " " + strconv.Itoa(n); !s.Has(name) {
			return name
		}
	}
}

// Remove deletes the measurements and tracks of a name.
func (s *Set) Remove(name string) {
	s.Measurements = slices.DeleteFunc(s.Measurements, func(m Measurement) bool { return m.Name == name })
	s.Tracks = slices.DeleteFunc(s.Tracks, func(t Track) bool { return t.Name == name })
}
