package export

import (
	"context"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/workspace/scene"
)

// scenes returns those that the job draws.
func (j *Job) scenes() (scenes []*scene.Scene) {
	for _, in := range j.inputs() {
		if j.AsDisplayed() && j.Overlays.Marks && !in.Marks.IsEmpty() {
			scenes = append(scenes, in.Marks)
		}
	}
	return scenes
}

// prepareMarks computes their readings and outlines.
func (j *Job) prepareMarks(ctx context.Context, report progress.Func) error {
	for _, s := range j.scenes() {
		if err := s.Complete(ctx, report); err != nil {
			return err
		}
	}
	return nil
}

// Omissions says, after Run, how the output falls short of what was asked for.
func (j *Job) Omissions() (omissions []string) {
	if j.drawback != "" {
		omissions = append(omissions, j.drawback)
	}
	if !j.AsDisplayed() {
		return omissions
	}
	for _, s := range j.scenes() {
		omissions = append(omissions, s.Omissions()...)
	}
	text := j.Overlays.Caption
	if j.Overlays.Plot && j.Plot != nil {
		text += j.Plot.Names
	}
	if err := scene.CheckLetters(text); err != nil {
		omissions = append(omissions, err.Error())
	}
	return omissions
}

// LacksMarks reports whether marks are asked for, and no recording has any.
func (j *Job) LacksMarks() bool { return j.AsDisplayed() && j.Overlays.Marks && len(j.scenes()) == 0 }
