package workspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A PlacedMarker is a marker at a frame that the recording has.
type PlacedMarker struct {
	marks.Marker
	Index int
}

// Markers returns them in order of frame.
func (r *Recording) Markers() (placed []PlacedMarker) {
	for _, m := range r.Marks().Markers {
		if index, exact := r.Info().Index(m.Frame); exact {
			placed = append(placed, PlacedMarker{m, index})
		}
	}
	slices.SortFunc(placed, func(a, b PlacedMarker) int { return a.Index - b.Index })
	return placed
}

// MarkerAt returns that of a frame, if it has one.
func (r *Recording) MarkerAt(index int) (marks.Marker, bool) {
	for _, m := range r.Marks().Markers {
		if m.Frame == r.Info().Number(index) {
			return m, true
		}
	}
	return marks.Marker{}, false
}

// AddMarker marks a frame under the next free name.
func (r *Recording) AddMarker(index int) marks.Marker {
	m := marks.Marker{Frame: r.Info().Number(index), Name: fmt.Sprint("Marker ", len(r.Marks().Markers)+1)}
	r.EditMarks("Add marker", func(s *marks.Set) { s.Mark(m) })
	return m
}

// NameMarker gives a frame's marker a name that the user typed.
func (r *Recording) NameMarker(n frame.Number, typed string) error {
	name := strings.TrimSpace(typed)
	if name == "" {
		return errors.New("type a name")
	}
	r.EditMarks("Name marker", func(s *marks.Set) { s.Mark(marks.Marker{Frame: n, Name: name}) })
	return nil
}

// RemoveMarker removes that of a frame.
func (r *Recording) RemoveMarker(index int) {
	r.EditMarks("Remove marker", func(s *marks.Set) { s.Unmark(r.Info().Number(index)) })
}
