package workspace

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/scheduler"
)

// recall loads the recipe that was saved for the recording.
func (r *Recording) recall(ctx context.Context) error {
	r.keeper = r.w.store.Keeper(r.subject)
	loaded, err := r.keeper.Load(ctx)
	if err != nil {
		return err
	}
	r.saved, r.optional = loaded.Recipe, loaded.Recipe.Active()
	if loaded.Problem != nil {
		r.remark(Notice{Text: printable.Sentence(loaded.Problem), Severity: Caution})
	}
	if old := loaded.Displaced; old != nil {
		r.remark(Notice{Severity: Caution, Stays: true, Offer: "Use it here",
			Text:   fmt.Sprintf("The recipe saved for %s was made on other frames than it has now, so it is left out. It is kept for those.", r.subject.Info.Name),
			Accept: func() { r.apply(RecipeFile{Recipe: *old}, recipe.Namesake) }})
	}
	if old := loaded.Deleted; old != nil {
		r.remark(Notice{Stays: true, Offer: "Bring it back", Text: fmt.Sprintf("The recipe of %s has been deleted, so it starts afresh.", r.subject.Info.Name),
			Accept: func() { r.apply(RecipeFile{Recipe: *old}, recipe.Namesake) }})
	}
	r.Remarks = append(r.Remarks, unjoinedRemarks(r.saved)...)
	return nil
}

func (r *Recording) remark(n Notice) { r.Remarks = append(r.Remarks, n) }

func (r *Recording) prepareViewing(ctx context.Context) {
	now := r.Recipe()
	ownFilters := len(r.streams.Filters()) > 0 && slices.Equal(r.saved.Filters, now.Filters)
	ownRange := !r.saved.Frames.IsZero() && r.saved.Frames == now.Frames
	if (ownFilters || ownRange) && !r.browsed {
		r.remark(Notice{Text: "Your last range and filters are in force.", Offer: "Show all, unfiltered", Accept: func() {
			r.Edit("Show all", func(next *recipe.Recipe) { next.Frames, next.Filters = selection.Frames{}, nil })
		}})
	}
	r.Remarks = append(r.Remarks, r.leftOutRemarks()...)
	r.levelIfDark(ctx)
	r.OutputFolder = outputFolder(r.Name, r.subject.Info.Files)
	if warnings := r.Warnings(); len(warnings) > 0 {
		// Several recordings may be open, so the warning says whose it is.
		text := filepath.Base(r.Name) + ": " + warnings[0]
		if len(warnings) > 1 {
			text += fmt.Sprintf(" The Info panel has all %d warnings.", len(warnings))
		}
		r.remark(r.withOtherReading(Notice{Text: text, Severity: Caution}))
	}
}

func (r *Recording) leftOutRemarks() []Notice {
	if len(r.streams.LeftOut) == 0 {
		return nil
	}
	return []Notice{{Text: r.streams.DescribeLeftOut(), Severity: Caution, Stays: true, Offer: "Try again", Accept: r.restream}}
}

// DescribeLeftOut says which filters are not in force, and why. It is empty if all are.
func (s *Streams) DescribeLeftOut() string {
	if len(s.LeftOut) == 0 {
		return ""
	}
	text := fmt.Sprintf("%s is not applied, but stays in the recipe: %v.", s.LeftOut[0].Spec.Kind().Title, s.LeftOut[0].Err)
	if more := len(s.LeftOut) - 1; more > 0 {
		text += fmt.Sprintf(" The same goes for %s after it.", units.Count(more, "filter"))
	}
	return text
}

// levelIfDark keeps dark, deep data from being a black window.
func (r *Recording) levelIfDark(ctx context.Context) {
	levelled := r.Recipe()
	display := &levelled.Display
	// Levels that suit the picture without a missing filter would be saved, and outlast the fault.
	if display.Black != 0 || display.White != 0 || len(r.streams.LeftOut) > 0 {
		return
	}
	cursor := r.streams.Filtered.NewCursor(scheduler.Interactive)
	defer cursor.Close()
	lease, err := cursor.Get(ctx, r.Marked().First)
	if err != nil {
		return
	}
	defer lease.Release()
	var h render.Histogram
	h.Count(lease.Frame(), render.Quick)
	if h.NeedsLevels(r.Info().Black) {
		display.Black, display.White = h.AutoLevels()
		r.history.Amend(levelled)
		r.remark(Notice{Text: fmt.Sprintf("%s is shown with levels %d to %d. Its data is unchanged.", r.Info().Name, display.Black, display.White)})
	}
}

// outputFolder is the recording's own, unless nothing may be written there.
func outputFolder(name string, files []string) string {
	working, _ := os.Getwd()
	home, _ := os.UserHomeDir()
	folders := []string{working}
	if len(files) > 0 {
		last, _ := filepath.Abs(files[len(files)-1])
		folder := filepath.Dir(last)
		// Among the files of an image sequence, an export would become part of it.
		if stat, err := os.Stat(name); err != nil || stat.IsDir() || len(files) > 2 {
			folder = filepath.Dir(folder)
		}
		folders = []string{folder, working}
	}
	for _, folder := range folders {
		// A program started from a menu may be in the root folder.
		if atomicfile.IsWritable(folder) && folder != filepath.Dir(folder) {
			return folder
		}
	}
	return home
}

// Warnings returns what is amiss with the recording's files, as sentences.
func (r *Recording) Warnings() (warnings []string) {
	info := r.subject.Info
	if info.HeaderRate > 0 && info.Rate > 0 && r.streams.Rate == 0 {
		warnings = append(warnings, fmt.Sprintf("The header says %s, but the stored frames come at %s. Times follow the frames.",
			units.Rate(info.HeaderRate), units.Rate(info.Rate)))
	}
	for _, text := range r.streams.Recorded.Info().Warnings {
		warnings = append(warnings, printable.AsSentence(text))
	}
	return warnings
}

// WarnOfConcealment says once that frames read so far have made-up pixels. The
// decoder does not say which, so they cannot be crossed out.
func (r *Recording) WarnOfConcealment() {
	video, conceals := r.streams.Source.(interface{ Concealed() string })
	if conceals && !r.concealing && video.Concealed() != "" {
		r.concealing = true
		r.w.Tell(Notice{Severity: Caution, Stays: true,
			Text: r.Info().Name + " is damaged. In some frames ffmpeg has made up pixels, so measure with care."})
	}
}

// Thumbnail draws a frame to fill a picture. One that cannot be read leaves it as it is.
func (s *Streams) Thumbnail(ctx context.Context, picture *image.RGBA, index int, display render.Settings) {
	_ = s.Filtered.Each(ctx, frame.Range{First: index, Last: index}, func(_ int, f *frame.Frame) error {
		shape := render.ShapeOf(s.info)
		scale := max(float64(picture.Rect.Dx())/shape.Width(), float64(picture.Rect.Dy())/float64(shape.Y))
		view := render.Centred(shape, picture.Rect, scale)
		new(render.Renderer).Draw(picture, f, view, display, render.Fine)
		return nil
	})
}
