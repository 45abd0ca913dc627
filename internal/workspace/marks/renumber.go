package marks

import (
	"slices"

	"example.org/jlx/frame"
)

// Renumbered returns s with every frame's number replaced, by a function that keeps their order.
func (s Set) Renumbered(to func(frame.Number) frame.Number) Set {
	s = s.Clone()
	change := func(numbers ...*frame.Number) {
		for _, n := range numbers {
			*n = to(*n)
		}
	}
	changeFit := func(f *Fit) {
		if *f != (Fit{}) {
			change(&f.First, &f.Last)
		}
	}
	for i := range s.Markers {
		change(&s.Markers[i].Frame)
	}
	for i := range s.Measurements {
		m := &s.Measurements[i]
		changeFit(&m.Fit)
		for k := range m.Points {
			change(&m.Points[k].Frame)
		}
	}
	for i := range s.Tracks {
		t := &s.Tracks[i]
		t.Fixes, t.Lost, t.Flaws = slices.Clone(t.Fixes), slices.Clone(t.Lost), slices.Clone(t.Flaws)
		changeFit(&t.Fit)
		for k := range t.Fixes {
			change(&t.Fixes[k].Frame)
		}
		for k := range t.Lost {
			change(&t.Lost[k])
		}
		for k := range t.Flaws {
			change(&t.Flaws[k].First, &t.Flaws[k].Last)
		}
	}
	for i := range s.Annotations {
		for _, b := range []*Bound{&s.Annotations[i].Frames.First, &s.Annotations[i].Frames.Last} {
			if b.IsSet {
				change(&b.Frame)
			}
		}
	}
	return s
}
