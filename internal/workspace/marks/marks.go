// Package marks holds what a person marked on a recording, as a recipe saves
// it. Places are pixels of the recording before any filter, and frames are the
// camera's numbers, so marks outlive a crop, a rotation, binning or a trim.
package marks

import (
	"cmp"
	"slices"
	"strconv"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/units"
)

// A Set is every mark of one recording. Its zero value is empty.
type Set struct {
	// Calibration or Plane sets the scale, never both.
	Calibration  Calibration   `json:"calibration,omitzero"`
	Plane        Plane         `json:"plane,omitzero"`
	Lens         *lens.Model   `json:"lens,omitempty"`
	Units        units.Choice  `json:"units,omitzero"`
	Axes         *Axes         `json:"axes,omitempty"`
	Markers      []Marker      `json:"markers,omitempty"`
	Measurements []Measurement `json:"measurements,omitempty"`
	Tracks       []Track       `json:"tracks,omitempty"`
	// CFC filters all that follows from tracks, in place of their smoothing.
	CFC cfc.Class `json:"cfc,omitempty"`
	// Annotations have names of their own, apart from those of measurements and tracks.
	Annotations []Annotation `json:"annotations,omitempty"`
	Style       Style        `json:"style,omitzero"`
}

// A Marker names a frame.
type Marker struct {
	Frame frame.Number `json:"frame"`
	Name  string       `json:"name"`
}

// Kind names the analysis that a measurement or a track is for.
type Kind string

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
	Points    []Spot    `json:"points,omitempty"`
	Precision Precision `json:"precision,omitempty"`
	// Magnified and Stabilized are as for a track, if the points are in several frames.
	Magnified  bool   `json:"magnified,omitempty"`
	Stabilized string `json:"stabilized,omitempty"`
	Derived
}

// IsZero reports whether nothing is marked.
func (s Set) IsZero() bool {
	return !s.IsCalibrated() && s.Lens == nil && s.Units == units.Choice{} && s.Axes == nil && s.CFC == cfc.None && s.Style == Style{} &&
		len(s.Markers)+s.Placed() == 0
}

// Placed counts the measurements, tracks and annotations.
func (s Set) Placed() int { return len(s.Measurements) + len(s.Tracks) + len(s.Annotations) }

// IsCalibrated reports whether lengths are in metres.
func (s Set) IsCalibrated() bool { return !s.Calibration.IsZero() || !s.Plane.IsZero() }

// Clone returns a copy that may be changed without changing s. It shares the
// tracks' fixes, which nothing changes in place, so its cost does not depend on them.
func (s Set) Clone() Set {
	if s.Axes != nil {
		s.Axes = new(*s.Axes)
	}
	s.Markers = slices.Clone(s.Markers)
	s.Measurements = slices.Clone(s.Measurements)
	for i := range s.Measurements {
		s.Measurements[i].Points = slices.Clone(s.Measurements[i].Points)
	}
	s.Tracks, s.Annotations = slices.Clone(s.Tracks), slices.Clone(s.Annotations)
	return s
}

// Equal reports whether two sets hold the same marks.
func (s Set) Equal(other Set) bool {
	return s.Calibration == other.Calibration && s.Plane == other.Plane && s.Lens.Equal(other.Lens) && s.Units == other.Units &&
		SameAxes(s.Axes, other.Axes) && s.CFC == other.CFC && slices.Equal(s.Markers, other.Markers) &&
		s.Style == other.Style && slices.Equal(s.Annotations, other.Annotations) &&
		slices.EqualFunc(s.Measurements, other.Measurements, Measurement.Equal) && slices.EqualFunc(s.Tracks, other.Tracks, Track.Equal)
}

// SameAxes compares two that may be nil.
func SameAxes(a, b *Axes) bool { return a == b || a != nil && b != nil && *a == *b }

// Equal reports whether two measurements are alike in every field.
func (m Measurement) Equal(other Measurement) bool {
	return m.Kind == other.Kind && m.Name == other.Name && m.Precision == other.Precision && slices.Equal(m.Points, other.Points) &&
		m.Magnified == other.Magnified && m.Stabilized == other.Stabilized && m.equal(other.Derived)
}

// Matches is Equal, whatever their names.
func (m Measurement) Matches(other Measurement) bool {
	other.Name = m.Name
	return m.Equal(other)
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
func (s Set) FreeName(word string) string { return freeName(word, s.Has) }

func freeName(word string, taken func(string) bool) string {
	for n := 1; ; n++ {
		if name := word + " " + strconv.Itoa(n); !taken(name) {
			return name
		}
	}
}

// Rename renames a measurement or a track, if there is one and the new name is free.
func (s *Set) Rename(old, name string) {
	switch m, t := s.Measurement(old), s.Track(old); {
	case s.Has(name):
	case m != nil:
		m.Name = name
	case t != nil:
		t.Name = name
		s.renameSource(old, name)
		s.moveFollowers(old, name)
	}
}

// Remove deletes the measurements and tracks of a name, and what is measured from them.
// An annotation that followed the track stays where it was placed.
func (s *Set) Remove(name string) {
	s.moveFollowers(name, "")
	s.Measurements = slices.DeleteFunc(s.Measurements, func(m Measurement) bool { return m.Name == name || slices.Contains(m.Tracks, name) })
	s.Tracks = slices.DeleteFunc(s.Tracks, func(t Track) bool { return t.Name == name })
}
