package workspace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// Annotate keeps a new annotation, and returns its name. A box stands upright in the picture as shown.
func (r *Recording) Annotate(a marks.Annotation) (name string, err error) {
	if len(r.Marks().Annotations) >= marks.MaxAnnotations {
		return "", fmt.Errorf("a recording may have %d annotations: delete some", marks.MaxAnnotations)
	}
	if err := a.Validate(); err != nil {
		return "", err
	}
	name = new(r.Marks()).Annotate(a)
	r.EditMarks("Add "+name, func(s *marks.Set) { s.Annotate(a) })
	r.checkLetters(a.Text)
	return name, nil
}

// Level returns the direction among the recorded pixels, as a box has it, that runs
// to the right in the picture as shown.
func (r *Recording) Level(recorded marks.Point) (degrees float64) {
	step := r.streams.ToRecorded(r.streams.FromRecorded(recorded).Add(marks.Point{X: 1})).Sub(recorded)
	return math.Round(math.Atan2(step.Y, step.X)*180/math.Pi*1000) / 1000
}

// EditAnnotation is Edit for one annotation, if it still exists. The step's name is a verb.
func (r *Recording) EditAnnotation(step, name string, change func(*marks.Annotation)) error {
	before := r.Marks().Annotation(name)
	if before == nil {
		return nil
	}
	next := *before
	change(&next)
	if err := next.Validate(); err != nil {
		return err
	}
	r.EditMarks(step+" "+name, func(s *marks.Set) { *s.Annotation(name) = next })
	if next.Text != before.Text {
		r.checkLetters(next.Text)
	}
	return nil
}

func (r *Recording) checkLetters(text string) {
	r.w.Background(func(context.Context, *Streams) func() {
		if err := scene.CheckLetters(text); err != nil {
			return func() { r.w.Refuse(err) }
		}
		return nil
	})
}

// FollowTrack makes an annotation follow a track, or none for an empty name, from where it is
// in the frame on screen.
func (r *Recording) FollowTrack(name, track string) error {
	set, number := r.Marks(), r.Shown.Number()
	anchor, found := set.Track(track).PlaceIn(number, r.stabilized())
	if t := set.Track(track); t != nil {
		if err := t.CheckShown(r.stabilized()); err != nil {
			return err
		}
	}
	if track != "" && !found {
		return fmt.Errorf("%s has no position in frame %d: go to a frame in which it is seen, and choose it again", track, number)
	}
	return r.EditAnnotation("Attach", name, func(a *marks.Annotation) {
		step, _ := set.Shift(*a, number, r.stabilized())
		*a = a.Moved(step)
		a.Track, a.Anchor = track, anchor
	})
}

// VisitAnnotation goes to a frame in which one of the leader's shows, unless this is one or there is none.
func (w *Workspace) VisitAnnotation(a marks.Annotation) {
	now := w.Leader.Info().Number(w.Playhead())
	number := a.Frames.Nearest(now)
	if t := w.Leader.Marks().Track(a.Track); t != nil {
		next, _ := t.Find(number)
		for _, i := range []int{next - 1, next} {
			if i >= 0 && i < len(t.Fixes) && a.Frames.Has(t.Fixes[i].Frame) {
				number = t.Fixes[i].Frame
			}
		}
	}
	if number != now {
		w.GoToNumber(number)
	}
}

// TracksNear names up to so many tracks: those nearest to an annotation in the frame on screen.
func (r *Recording) TracksNear(a marks.Annotation, most int) (names []string) {
	set, number := r.Marks(), r.Shown.Number()
	step, _ := set.Shift(a, number, r.stabilized())
	a = a.Moved(step)
	aim := a.From
	if a.Figure == marks.FigureArrow {
		aim = a.To
	}
	distances := map[string]float64{}
	for _, t := range set.Tracks {
		names, distances[t.Name] = append(names, t.Name), math.Inf(1)
		if place, found := t.PlaceIn(number, r.stabilized()); found {
			distances[t.Name] = place.Sub(aim).Length()
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return names[:min(len(names), most)]
}
