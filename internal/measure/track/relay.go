package track

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A relay takes over a changing feature that every contestant has just lost. It is a large patch
// that goes by light and shade, which outlast the blur and the changes that spoil detail.
type relay struct{ *patch }

func (r relay) fit(b *workbench, f *frame.Frame, guess pose) match {
	m := r.patch.fit(b, f, guess)
	m.changed = true
	return m
}

// relay returns a contestant that goes on from the frame before this step, or nil if
// what lay round the feature there has not moved on as one.
func (w *contestant) relay(b *workbench, s step) *contestant {
	size := min(127, max(63, int(w.size)))
	next := &contestant{follower: w.unretracted(), origin: w.origin, wavered: true}
	start := next.last.pose.movedTo(next.fixes[len(next.fixes)-1].Point)
	start.shape, start.freedom = rotation(start.turn), turns
	t := texture{asked: disc(size), noise: spatialNoise(s.before, around(start.at, 15))}
	t.template, t.slopes = newTemplate(b, s.before, start, t.asked)
	if !t.pinned() {
		return nil
	}
	t.allow(b, turns)
	for i := range next.course {
		next.course[i].pose = start.movedTo(next.course[i].at.Add(start.at.Sub(next.last.at))).turnedBy(next.course[i].turn - start.turn)
		next.course[i].changed = true
	}
	next.look, next.size, next.offset, next.last.pose = relay{newPatch(t, turns)}, float64(size), marks.Point{}, start
	next.rough, next.usual = max(next.rough, 0.2), next.course.usual()
	next.advance(b, s, nil)
	if !next.seen() || next.last.misfit() > t.compare(b, s.now, start).misfit()/2 || next.stride().Length() < 1.5 {
		return nil
	}
	return next
}

// unretracted returns a copy of w as it was before the step in which it was lost.
func (w *follower) unretracted() follower {
	n, was := w.missed-1, *w
	was.fixes, was.course = slices.Clone(w.fixes[:len(w.fixes)+n]), slices.Clone(w.course[:len(w.course)+n])
	was.lost, was.missed = slices.Clone(w.lost[:len(w.lost)-w.missed]), 0
	return was
}
