package workspace

import (
	"fmt"
	"slices"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// AddDerived keeps a measurement that follows from tracks, and returns its name. If there
// is one of that kind and those tracks already, it returns that.
func (r *Recording) AddDerived(kind *analysis.Kind, tracks []string) (string, error) {
	set := r.Marks()
	for _, name := range tracks {
		if set.Track(name) == nil {
			return "", fmt.Errorf("%s is gone: click the tracks again", name)
		}
	}
	for _, m := range set.Measurements {
		if m.Kind == kind.Name && slices.Equal(m.Tracks, tracks) {
			return m.Name, nil
		}
	}
	m := marks.Measurement{Kind: kind.Name, Name: set.FreeName(kind.Title), Derived: marks.Derived{Tracks: tracks}}
	r.EditMarks(kind.Title, func(s *marks.Set) { s.Measurements = append(s.Measurements, m) })
	return m.Name, nil
}

// SetSmoothing sets that of a track, or of a measurement that follows from tracks.
func (r *Recording) SetSmoothing(name string, frames int) {
	r.EditMarks("Smoothing", func(s *marks.Set) {
		if t := s.Track(name); t != nil {
			t.Smoothing = frames
		} else if m := s.Measurement(name); m != nil {
			m.Smoothing = frames
		}
	})
}

// SetFit sets that of a track, or of a measurement that follows from tracks.
func (r *Recording) SetFit(name string, fit marks.Fit) {
	r.EditMarks("Fit", func(s *marks.Set) {
		if t := s.Track(name); t != nil {
			t.Fit = fit
		} else if m := s.Measurement(name); m != nil {
			m.Fit = fit
		}
	})
}

// ToggleFit is [marks.Track.ToggleFit] for either of those.
func (r *Recording) ToggleFit(name string, of marks.Fitted) {
	mark := analyses.Find(r.Marks(), name)
	t := mark.Track
	if len(mark.Sources) > 0 {
		t = marks.Track{Fixes: mark.Sources[0].Fixes, Fit: mark.Measurement.Fit}
	}
	t.ToggleFit(of)
	r.SetFit(name, t.Fit)
}

// SetCFC sets the filter of all that follows from tracks.
func (r *Recording) SetCFC(class cfc.Class) {
	r.EditMarks("Filter class", func(s *marks.Set) { s.CFC = class })
}
