package marks

import (
	"fmt"
	"slices"
)

// Derived is what a measurement has in place of points, if it follows from tracks.
type Derived struct {
	// Tracks are names within the set, in the order that the kind asks for.
	Tracks []string `json:"tracks,omitempty"`
	// Smoothing and Fit are as for a track.
	Smoothing int `json:"smoothing,omitempty"`
	Fit       Fit `json:"fit,omitzero"`
}

func (d Derived) equal(other Derived) bool {
	return slices.Equal(d.Tracks, other.Tracks) && d.Smoothing == other.Smoothing && d.Fit == other.Fit
}

// Dependents returns the names of the measurements that follow from a track.
func (s Set) Dependents(track string) (names []string) {
	for _, m := range s.Measurements {
		if slices.Contains(m.Tracks, track) {
			names = append(names, m.Name)
		}
	}
	return names
}

// renameSource makes measurements follow a track to its new name.
func (s *Set) renameSource(old, name string) {
	for i, m := range s.Measurements {
		if k := slices.Index(m.Tracks, old); k >= 0 {
			s.Measurements[i].Tracks = slices.Concat(m.Tracks[:k], []string{name}, m.Tracks[k+1:])
		}
	}
}

// Relink mends a set that was merged from others, so that each measurement and annotation
// follows the tracks that it did: under their new names, or put back if they are gone.
func (s *Set) Relink(origins ...Set) {
	for i, m := range s.Measurements {
		from := slices.IndexFunc(origins, func(o Set) bool { return len(m.Tracks) > 0 && slices.ContainsFunc(o.Measurements, m.Matches) })
		if from < 0 {
			continue
		}
		names := slices.Clone(m.Tracks)
		for k, name := range names {
			names[k] = s.relinked(name, origins[from])
		}
		s.Measurements[i].Tracks = names
	}
	for i, a := range s.Annotations {
		if from := slices.IndexFunc(origins, func(o Set) bool { return a.Track != "" && slices.ContainsFunc(o.Annotations, a.Matches) }); from >= 0 {
			s.Annotations[i].Track = s.relinked(a.Track, origins[from])
		}
	}
}

// relinked returns the name that a track of origin has in s.
func (s *Set) relinked(name string, origin Set) string {
	wanted, namesake := origin.Track(name), s.Track(name)
	if wanted == nil || namesake != nil && namesake.Equal(*wanted) {
		return name
	}
	if at := slices.IndexFunc(s.Tracks, wanted.Matches); at >= 0 {
		return s.Tracks[at].Name
	}
	if namesake == nil {
		s.Tracks = append(slices.Clip(s.Tracks), *wanted)
	}
	return name
}

// validateDerived reports the first measurement that cannot follow from its tracks.
func (s Set) validateDerived() error {
	if err := s.CFC.Validate(); err != nil {
		return fmt.Errorf("cfc: %w", err)
	}
	for i, m := range s.Measurements {
		if err := m.Fit.validate(); err != nil {
			return fmt.Errorf("measurements[%d].%w", i, err)
		}
		for k, name := range m.Tracks {
			switch {
			case s.Track(name) == nil:
				return fmt.Errorf("measurements[%d].tracks[%d]: no track is named %.40q; name one of the recipe's tracks", i, k, name)
			case slices.Contains(m.Tracks[:k], name):
				return fmt.Errorf("measurements[%d].tracks[%d]: %.40q comes twice; name different tracks", i, k, name)
			}
		}
	}
	return nil
}
