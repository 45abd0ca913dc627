package analyses

import (
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/marks"
)

// Named returns the kind of a name, or nil.
func Named(name marks.Kind) *analysis.Kind {
	if i := slices.IndexFunc(Kinds, func(k *analysis.Kind) bool { return k.Name == name }); i >= 0 {
		return Kinds[i]
	}
	return nil
}

// OfTrack returns a track's kind, or nil. Version 1 recipes name none.
func OfTrack(t marks.Track) *analysis.Kind {
	switch {
	case t.Kind != "":
		return Named(t.Kind)
	case t.Edge:
		return Named("spectrum")
	}
	return Named("track")
}

// A Mark is a measurement or a track, with its kind.
type Mark struct {
	Kind        *analysis.Kind
	Name        string
	Measurement marks.Measurement
	Track       marks.Track
	// Sources are the tracks that a measurement follows from, and CFC is the set's.
	Sources []marks.Track
	CFC     cfc.Class
}

// In returns the measurements of a valid set, and then its tracks.
func In(set marks.Set) []Mark {
	all := make([]Mark, 0, len(set.Measurements)+len(set.Tracks))
	for _, m := range set.Measurements {
		all = append(all, measurementIn(set, m))
	}
	for _, t := range set.Tracks {
		all = append(all, Mark{Kind: OfTrack(t), Name: t.Name, Track: t, CFC: set.CFC})
	}
	return all
}

// OfMeasurement returns a valid measurement of points, with its kind.
func OfMeasurement(m marks.Measurement) Mark {
	return Mark{Kind: Named(m.Kind), Name: m.Name, Measurement: m}
}

func measurementIn(set marks.Set, m marks.Measurement) Mark {
	mark := OfMeasurement(m)
	mark.CFC = set.CFC
	for _, name := range m.Tracks {
		mark.Sources = append(mark.Sources, *set.Track(name))
	}
	return mark
}

// FollowsTracks reports whether the mark is a track, or is measured between tracks.
func (m Mark) FollowsTracks() bool {
	return m.Kind != nil && (m.Kind.Shape.IsTracked() || m.Kind.Shape == analysis.Tracks)
}

// Find returns the mark of a name in a valid set. Its kind is nil if there is none.
func Find(set marks.Set, name string) Mark {
	if t := set.Track(name); t != nil {
		return Mark{Kind: OfTrack(*t), Name: name, Track: *t, CFC: set.CFC}
	}
	if m := set.Measurement(name); m != nil {
		return measurementIn(set, *m)
	}
	return Mark{}
}

// Validate reports the first mark that suits no kind, by its JSON path.
func Validate(set marks.Set) error {
	for i, m := range set.Measurements {
		kind := Named(m.Kind)
		if kind == nil || !kind.Shape.IsMeasurement() {
			return fmt.Errorf("measurements[%d].kind: %q is unknown; choose from %s", i, m.Kind, names(analysis.Shape.IsMeasurement))
		}
		points, tracks := len(kind.Hints), 0
		if kind.Shape == analysis.Tracks {
			points, tracks = tracks, points
		}
		switch {
		case len(m.Points) != points:
			return fmt.Errorf("measurements[%d].points: %s takes %d, not %d", i, m.Kind, points, len(m.Points))
		case len(m.Tracks) != tracks:
			return fmt.Errorf("measurements[%d].tracks: %s takes %d, not %d", i, m.Kind, tracks, len(m.Tracks))
		}
	}
	for i, t := range set.Tracks {
		if kind := OfTrack(t); kind == nil || !kind.Shape.IsTracked() {
			return fmt.Errorf("tracks[%d].kind: %q is unknown; choose from %s", i, t.Kind, names(analysis.Shape.IsTracked))
		}
	}
	return nil
}

func names(suits func(analysis.Shape) bool) string {
	var list []string
	for _, k := range Kinds {
		if suits(k.Shape) {
			list = append(list, string(k.Name))
		}
	}
	return strings.Join(list, ", ")
}
