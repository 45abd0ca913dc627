package track

import (
	"example.org/jlx/internal/filter"
	"example.org/jlx/internal/measure/marks"
)

// Recorded returns a track that was followed in filtered frames, in the pixels
// of the recording. filtered takes the one to the other.
func Recorded(t marks.Track, filtered filter.Affine) marks.Track {
	t = t.Clone()
	back := filtered.Inverse()
	for i := range t.Fixes {
		p := &t.Fixes[i].Point
		p.X, p.Y = back.Apply(p.X, p.Y)
	}
	return t
}
