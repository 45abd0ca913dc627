// Package scene draws a recording's marks over its picture: trails, measurements with
// their readings, outlines, the calibration and annotations. The window, the clipboard
// and exports all draw them here, from the recipe alone, and so get the same pixels.
package scene

import (
	"context"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/lettering"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

// The colours of measurements, and of what sets the scale.
var (
	MeasurementColour = chart.Colour(2)
	scaleColour       = color.NRGBA{R: 0xf2, G: 0xb8, B: 0x4b, A: 0xff}
)

// TrackColour returns that of the track at a position in its set.
func TrackColour(position int) color.NRGBA { return chart.Colour([]int{1, 0, 3, 4, 5}[position%5]) }

// A Subject is all that a scene follows from.
type Subject struct {
	Marks marks.Set
	// Input is what they are measured in. Known is its Info, but never waits for a drive.
	Input analysis.Input
	Known *frame.Info
	// Plot has the curves whose values are written beside their marks, while it is open.
	Plot plotted.Choice
}

// A Scene is marks, and what is computed for them. Any goroutine may use it.
type Scene struct {
	Subject
	// values are the labels that could be given at once, and tasks find all else.
	values map[string]string
	tasks  map[string]*Task
	// crowded is nil, or hears that a label was left out for lack of room.
	crowded *atomic.Bool
}

// New returns a scene that has yet to be completed. It takes over what still holds of the one before, which may be nil.
func New(subject Subject, before *Scene) *Scene {
	s := &Scene{Subject: subject, values: map[string]string{}, tasks: map[string]*Task{}}
	for _, mark := range analyses.In(s.Marks) {
		view := s.viewOf(mark)
		if len(mark.Kind.Views) == 0 {
			if value, err := s.valueOf(mark, s.Known); err == nil {
				s.values[mark.Name] = value
				continue
			}
		} else if view == nil {
			continue
		}
		t := &Task{view: view, mark: mark, in: mark.Input(s.Input), turn: make(chan struct{}, 1)}
		if before != nil && t.equal(before.tasks[mark.Name]) {
			t = before.tasks[mark.Name]
		}
		s.tasks[mark.Name] = t
	}
	return s
}

// ForExport returns a scene like s, whose omissions include the labels that its own pictures had no room for.
func (s *Scene) ForExport() *Scene {
	own := *s
	own.crowded = new(atomic.Bool)
	return &own
}

// Holds reports whether the scene is of these marks, and has the readings of these curves.
func (s *Scene) Holds(set marks.Set, plot plotted.Choice) bool {
	return s.Marks.Equal(set) && s.Plot.Closed == plot.Closed && slices.Equal(s.Plot.Curves, plot.Curves)
}

// viewOf returns the view that gives a mark its readings or outlines, or nil.
func (s *Scene) viewOf(mark analyses.Mark) *analysis.View {
	views, curves, shown := mark.Kind.Views, s.Plot.Curves, -1
	if i := slices.IndexFunc(curves, func(c plotted.Curve) bool { return c.Result == mark.Name }); i >= 0 && !s.Plot.Closed && (i == 0 || len(curves) <= mostNamed) {
		shown = slices.IndexFunc(views, func(v analysis.View) bool { return curves[i].View == "" || curves[i].View == v.Name })
	}
	switch {
	case mark.Kind.Group == analysis.Shapes:
		return &views[0]
	case mark.Kind.Shape == analysis.Tracks:
		return &views[max(0, shown)]
	case mark.Kind.Shape.IsTracked() && shown >= 0 && views[shown].Smoothed:
		return &views[shown]
	}
	return nil
}

func (s *Scene) valueOf(mark analyses.Mark, times *frame.Info) (string, error) {
	in := mark.Input(s.Input)
	in.Info = times
	return valueOf(mark, in)
}

// Undone returns the tasks that have yet to be done, in the order of their marks.
func (s *Scene) Undone() (tasks []*Task) {
	for _, mark := range analyses.In(s.Marks) {
		if t := s.tasks[mark.Name]; t != nil && t.found.Load() == nil {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

// Complete does them all.
func (s *Scene) Complete(ctx context.Context, report progress.Func) error {
	for _, t := range s.Undone() {
		if err := t.Do(ctx, report); err != nil {
			return err
		}
	}
	return nil
}

// findingOf is empty until the mark's task is done.
func (s *Scene) findingOf(name string) finding {
	if t := s.tasks[name]; t != nil && t.found.Load() != nil {
		return *t.found.Load()
	}
	return finding{value: s.values[name]}
}

// IsEmpty reports whether there is nothing to draw in any frame. A nil scene is empty.
func (s *Scene) IsEmpty() bool {
	return s == nil || s.Marks.Placed() == 0 && (s.Marks.Style.NoCalibration || !s.Marks.IsCalibrated() && s.Marks.Axes == nil)
}

// Omissions says what the picture of a completed scene lacks, and why.
func (s *Scene) Omissions() (omissions []string) {
	var words strings.Builder
	for _, mark := range analyses.In(s.Marks) {
		words.WriteString(mark.Name)
		if mark.Kind.Shape.IsTracked() && mark.Track.Stabilized != s.Input.ToFiltered.Stabilized() {
			omissions = append(omissions, fmt.Sprintf("%s is left out, since it %s", mark.Name, mark.Track.Stabilizing()))
		} else if err := s.findingOf(mark.Name).err; err != nil {
			omissions = append(omissions, fmt.Sprintf("%s has no result to draw (%v)", mark.Name, err))
		}
	}
	if s.crowded != nil && s.crowded.Load() {
		omissions = append(omissions, "some names or values are left out, since the picture has no room for them: export it at a larger size")
	}
	for _, a := range s.Marks.Annotations {
		words.WriteString(a.Text)
	}
	if err := CheckLetters(words.String()); err != nil {
		omissions = append(omissions, err.Error())
	}
	return omissions
}

// CheckLetters fails for a text that cannot be written in full. It may look through the system's fonts.
func CheckLetters(text string) error {
	if missing := lettering.GoMedium.Missing(text); len(missing) > 0 {
		return fmt.Errorf("no font on this computer has %.12q (%U) as a plain letter, so empty boxes are drawn: install a font for that script", string(missing), missing[0])
	}
	return nil
}
