package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// Marks returns those of the recipe.
func (r *Recording) Marks() marks.Set { return r.Recipe().Marks }

// AnalysisInput returns what the recording's marks are measured in. It may wait for the
// drive, so use it in a job, or in the background, that starts before the next edit.
func (r *Recording) AnalysisInput() analysis.Input {
	s := r.streams
	return analysis.Input{Stream: s.Filtered, Info: s.Filtered.Info(), ToFiltered: s.Chain.Map, Scale: r.Scale(), Range: r.Marked(), AsksRate: r.viewing}
}

// Scale returns that of the recipe's calibration and axes.
func (r *Recording) Scale() gauge.Scale { return gauge.ScaleOf(r.Marks(), r.FileInfo()) }

// ShownPixel returns the height in metres of a pixel after the filters, given that
// of a recorded one. Zero stays zero.
func (r *Recording) ShownPixel(recorded float64) float64 {
	in := analysis.Input{ToFiltered: r.streams.Chain.Map, Scale: gauge.Scale{PixelAspect: r.FileInfo().PixelAspect}}
	return recorded * in.Pixel()
}

// ErrReading says that a value needs times which are being read. [Hooks.TimesRead] follows.
var ErrReading = errors.New("the time stamps are being read")

// Value returns that of a measurement whose kind has one, and never waits.
func (r *Recording) Value(m marks.Measurement) (gauge.Quantity, error) {
	mark, in := analyses.OfMeasurement(m), r.AnalysisInput()
	in.Info = r.Info()
	value, err := mark.Kind.Value(mark.Input(in))
	if err == gauge.ErrUnknownRate && r.IsTimed() {
		err = ErrReading
	}
	return value, err
}

// AddMeasurement names a measurement and keeps it, unless it can never have a value.
// One that only lacks the capture rate is kept, and its name comes with the error.
func (r *Recording) AddMeasurement(m marks.Measurement) (name string, err error) {
	kind := analyses.Named(m.Kind)
	if kind.Value != nil {
		_, err = r.Value(m)
	}
	if errors.Is(err, ErrReading) {
		err = nil
	}
	if err != nil && !errors.Is(err, gauge.ErrUnknownRate) {
		return "", err
	}
	m = r.withFilters(m)
	m.Name = r.Marks().FreeName(kind.Title)
	r.EditMarks(kind.Title, func(s *marks.Set) { s.Measurements = append(s.Measurements, m) })
	return m.Name, err
}

// MoveMeasurement replaces one whose points were dragged.
func (r *Recording) MoveMeasurement(m marks.Measurement) {
	r.EditMarks("Move "+m.Name, func(s *marks.Set) { *s.Measurement(m.Name) = r.withFilters(m) })
}

// withFilters notes what the filters do to motion, if a measurement's points are in several frames.
func (r *Recording) withFilters(m marks.Measurement) marks.Measurement {
	if slices.ContainsFunc(m.Points, func(s marks.Spot) bool { return s.Frame != m.Points[0].Frame }) {
		m.Magnified, m.Stabilized = m.Magnified || r.streams.Chain.Map.Magnifies(), cmp.Or(m.Stabilized, r.stabilized())
	}
	return m
}

// Rename gives a measurement or a track a name that the user typed, and returns it.
func (r *Recording) Rename(old, typed string) (string, error) {
	name := strings.TrimSpace(typed)
	switch {
	case name == old || !r.Marks().Has(old):
		return old, nil
	case name == "":
		return old, errors.New("type a name")
	case r.Marks().Has(name):
		return old, fmt.Errorf("%q is taken: choose another name", name)
	}
	r.Edit("Rename", func(next *recipe.Recipe) {
		next.Marks.Rename(old, name)
		next.Plot = next.Plot.Renamed(old, name)
	})
	return name, nil
}

// RemoveResult deletes a measurement or a track, with what follows from it and their curves.
// It returns the name of that edit.
func (r *Recording) RemoveResult(name string) (step string) {
	step = "Delete " + name
	r.Edit(step, func(next *recipe.Recipe) {
		next.Marks.Remove(name)
		next.Plot = next.Plot.Only(next.Marks.Has)
		if len(next.Plot.Curves) == 0 && len(next.Sensors) == 0 {
			next.Plot = plotted.Choice{}
		}
	})
	return step
}

// EditTrack is Edit for one track, if it still exists.
func (r *Recording) EditTrack(step, name string, change func(*marks.Track)) {
	if r.Marks().Track(name) != nil {
		r.EditMarks(step, func(s *marks.Set) { change(s.Track(name)) })
	}
}

func (r *Recording) stabilized() string { return r.streams.Chain.Map.Stabilized() }

// Tracking is how a new track is made.
type Tracking struct {
	// Size is the side of the patch, or 0 to suit it to the feature.
	Size                int
	Model               marks.Model
	Forwards, Backwards bool
}

// Tracked is the outcome of a job of tracking.
type Tracked struct {
	// Name is empty if nothing was tracked. What was tracked before an error is kept.
	Name string
	// Gaps are those of the frames that were tracked, in rising order. To leave the picture is not one.
	Gaps []marks.Gap
	Err  error
}

// BeginTrack follows a feature of the leader within the marked range, and keeps its track.
func (w *Workspace) BeginTrack(kind *analysis.Kind, at marks.Spot, how Tracking, done func(Tracked)) {
	r := w.Leader
	start := marks.Track{Kind: kind.Name, Model: how.Model, Edge: kind.Shape == analysis.Edge, Stabilized: r.stabilized()}.Correct(at)
	w.track(start, at.Frame, how, done, func(runs []track.Run) string {
		start.Name = r.Marks().FreeName(kind.Title)
		r.EditMarks(kind.Title, func(s *marks.Set) { s.Tracks = append(s.Tracks, track.Splice(start, runs)) })
		return start.Name
	})
}

// PlaceByHand puts a track's feature where it was clicked, and goes to the next frame. If there
// is no track of that name it begins one. It returns the name.
func (w *Workspace) PlaceByHand(name string, at marks.Spot, backwards bool) string {
	const size = 15
	r := w.Leader
	if r.Marks().Track(name) == nil {
		kind := analyses.OfTrack(marks.Track{})
		name = r.Marks().FreeName(kind.Title)
		r.EditMarks(kind.Title, func(s *marks.Set) {
			s.Tracks = append(s.Tracks, marks.Track{Name: name, Kind: kind.Name, Size: size, Stabilized: r.stabilized()}.Correct(at))
		})
	} else if err := r.Marks().Track(name).CheckStabilized(r.stabilized()); err != nil {
		w.Warn(printable.Sentence(err))
		return name
	} else {
		// A step of its own name is undone by itself, however quick the clicks.
		r.EditTrack(fmt.Sprint("Click in frame ", at.Frame), name, func(t *marks.Track) { *t = t.Correct(at) })
	}
	next := r.Shown.Index + 1
	if backwards {
		next = r.Shown.Index - 1
	}
	if next < 0 || next >= r.Info().Frames {
		w.Notify("The recording ends here.")
	} else {
		w.GoTo(next)
	}
	return name
}

// CorrectTrack places a track's feature by hand, and goes on away from where the track began.
func (w *Workspace) CorrectTrack(name string, at marks.Spot, size int, done func(Tracked)) {
	r := w.Leader
	if before := r.Marks().Track(name); before != nil {
		if err := before.CheckStabilized(r.stabilized()); err != nil {
			done(Tracked{Err: err})
			return
		}
		r.EditTrack("Correction", name, func(t *marks.Track) { *t = t.Correct(at) })
		w.ExtendTrack(name, at.Frame, Tracking{Size: size, Forwards: !before.GoesBackwards(at.Frame), Backwards: before.GoesBackwards(at.Frame)}, done)
	}
}

// ExtendTrack tracks again from one of a track's fixes, with the track's own model.
func (w *Workspace) ExtendTrack(name string, from frame.Number, how Tracking, done func(Tracked)) {
	r := w.Leader
	w.track(*r.Marks().Track(name), from, how, done, func(runs []track.Run) string {
		if r.Marks().Track(name) == nil {
			return ""
		}
		r.EditTrack("Tracking", name, func(t *marks.Track) { *t = track.Splice(*t, runs) })
		return name
	})
}

func (w *Workspace) track(known marks.Track, from frame.Number, how Tracking, done func(Tracked), keep func([]track.Run) (name string)) {
	e := track.Extension{Track: known, From: from, Size: how.Size, Within: w.Leader.Marked(), Forwards: how.Forwards, Backwards: how.Backwards}
	var runs []track.Run
	w.StartJob(Job{Title: "Tracking",
		Run: func(ctx context.Context, s *Streams, report progress.Func) (err error) {
			runs, err = e.Follow(ctx, s.Chain, report)
			return err
		},
		Done: func(err error) {
			outcome := Tracked{Err: err}
			if len(runs) > 0 {
				outcome.Name = keep(runs)
			}
			for _, run := range runs {
				gaps := slices.DeleteFunc(run.Gaps(), func(g marks.Gap) bool { return run.Left && !g.Bridged })
				outcome.Gaps = append(outcome.Gaps, gaps...)
			}
			slices.SortFunc(outcome.Gaps, func(a, b marks.Gap) int { return cmp.Compare(a.First, b.First) })
			done(outcome)
		}})
}
