//go:build !nogui

package export

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/workspace/selection"
)

func (f *exportForm) open() {
	leader := f.ws.Leader
	f.index, f.kindChosen = leader.Shown.Index, false
	if f.folder.Text == f.suggestedFolder {
		f.suggestedFolder = leader.OutputFolder
		f.folder.Set(f.suggestedFolder)
	}
	f.name.Set(f.suggested)
	f.frames.SetSelected(thisFrame)
	if !leader.Recipe().Frames.IsZero() {
		f.frames.SetSelected(markedRange)
	}
	f.fillRange()
	f.step.Set(strconv.Itoa(max(1, leader.Marked().Step)))
	f.dialog = f.Dialogs.Show(dialog.Dialog{Title: "Export", Body: f.view, Width: 860, Verb: "Export", OnConfirm: f.confirm,
		OnClosed: func() {
			f.dialog = nil
			f.preview.stop()
		}})
	f.after(f.followKind)
	look.Canvas().Focus(f.name)
}

func (f *exportForm) folderRequest() chooser.Request {
	return chooser.Request{Kind: chooser.Folder, Title: "Export to", Folder: files.TypedPath(f.folder.Text)}
}

func (f *exportForm) setNumber(e *ui.Entry, index int) {
	e.Set(strconv.FormatInt(int64(f.ws.Leader.Info().Number(index)), 10))
}

func (f *exportForm) fillRange() {
	if r, named := map[string]frame.Range{
		thisFrame: {First: f.index, Last: f.index}, markedRange: f.ws.Leader.Marked(), allFrames: f.ws.Leader.Info().All(),
	}[f.frames.Selected()]; named {
		f.setNumber(f.first, r.First)
		f.setNumber(f.last, r.Last)
	}
}

// fillRamp proposes a tenth of the range, from the frame on screen.
func (f *exportForm) fillRamp() {
	if r, err := f.rangeOf(f.first, f.last); err == nil {
		first := max(r.First, min(f.index, r.Last))
		f.setNumber(f.slowFirst, first)
		f.setNumber(f.slowLast, min(r.Last, first+r.Len()/10))
	}
}

// followKind widens the range for a kind that makes no sense of one frame, and
// gives a typed name the kind's extension.
func (f *exportForm) followKind() {
	kind := f.chosenKind()
	if f.frames.Selected() == thisFrame && !kind.isSequence() {
		f.frames.SetSelected(allFrames)
		if !f.ws.Leader.Recipe().Frames.IsZero() {
			f.frames.SetSelected(markedRange)
		}
		f.fillRange()
	}
	if name := f.name.Text; name != f.suggested && !f.suits(kind, name) {
		f.name.Set(strings.TrimSuffix(name, filepath.Ext(name)) + "." + string(kind.format))
	}
}

// followName chooses the kind that a typed extension stands for.
func (f *exportForm) followName() {
	if name := f.name.Text; !f.suits(f.chosenKind(), name) {
		i := slices.IndexFunc(exportKinds, func(k exportKind) bool { return f.suits(k, name) })
		f.kind.SetSelected(exportKinds[i].title)
		f.followKind()
	}
}

func (f *exportForm) suits(k exportKind, name string) bool {
	// A strip may be a TIFF file, but who types one after an earlier strip means a stack.
	format := export.FormatOf(strings.TrimSpace(name))
	return format == "" || format == k.format || k.isStill() && f.kindChosen && !format.IsClip()
}

// update makes the form, its suggested name and its preview agree with its choices.
func (f *exportForm) update() {
	if f.dialog == nil || f.updating {
		return
	}
	f.updating = true
	defer func() { f.updating = false }()
	f.showRows()
	j, err := f.job()
	if err == nil && f.name.Text == f.suggested {
		err = f.suggestName(*j)
	}
	var summary export.Summary
	if err == nil {
		summary, err = f.aim(j)
	}
	ui.SetVisible(f.renumberRow, err == nil && j.Target.Sequence && j.SortsBackwards())
	f.dialog.ShowProblem(nil)
	f.preview.show(f.ws, j, f.index, summary, err)
	f.view.Refresh()
}

func (f *exportForm) suggestName(j export.Job) error {
	folder := files.TypedPath(f.folder.Text)
	name, err := stall.Guard(folder, func() (string, error) { return j.SuggestName(folder), nil })
	if err == nil {
		f.suggested = name
		f.name.Set(name)
	}
	return err
}

func (f *exportForm) aim(j *export.Job) (export.Summary, error) {
	path := files.TypedPath(f.name.Text)
	if path == "" {
		return export.Summary{}, errors.New("type a name")
	}
	if kind := f.chosenKind(); os.IsPathSeparator(path[len(path)-1]) && !kind.isSequence() {
		return export.Summary{}, errors.New("this is one file: add its name after the folder's, or export PNG files")
	}
	if !filepath.IsAbs(path) {
		// Join would drop the slash that asks for a folder.
		path = filepath.Clean(files.TypedPath(f.folder.Text)) + string(filepath.Separator) + path
	}
	j.Aim(path)
	j.Renumber = j.Target.Sequence && j.SortsBackwards() && f.renumber.Checked
	// It may read time stamps.
	aimed := *j
	return stall.Guard(f.ws.Leader.Name, aimed.Summary)
}

// jobOfKind returns a job that says what kind of thing is written, with none of its numbers yet.
func (f *exportForm) jobOfKind() *export.Job {
	j, kind := f.shownJob(), f.chosenKind()
	j.Target.Format, j.Displayed = kind.format, false
	if kind.isStill() && export.FormatOf(f.name.Text) == export.JPEG {
		j.Target.Format = export.JPEG
	}
	if !f.both.Checked || kind.isStill() {
		j.Comparison = nil
	}
	switch {
	case kind.strobe:
		j.Strobe = &export.Strobe{}
	case kind.strip:
		j.ContactSheet = &export.ContactSheet{}
	}
	return j
}

// job reads all of the form but the name.
func (f *exportForm) job() (j *export.Job, err error) {
	j, kind := f.jobOfKind(), f.chosenKind()
	j.Target.Format, j.Displayed, j.Zoom = kind.format, f.samples.Selected() == asDisplayed, exportZooms[f.zoom.SelectedIndex()]
	if j.Range, err = f.rangeOf(f.first, f.last); err != nil {
		return nil, err
	}
	if j.Range.Step, err = wholeIn(f.step, "the step"); err != nil {
		return nil, err
	}
	switch {
	case kind.blend:
		j.Blend = export.Blends[f.blend.SelectedIndex()]
	case kind.strobe:
		j.Strobe, err = f.strobe.read()
	case kind.strip:
		j.ContactSheet, err = f.strip()
	case kind.format.IsClip():
		err = f.readClip(j)
	}
	return j, err
}

func (f *exportForm) rangeOf(first, last *ui.Entry) (frame.Range, error) {
	chosen, err := selection.Parse(first.Text + ":" + last.Text)
	if err != nil {
		return frame.Range{}, errors.New("type two frame numbers, the lower one first")
	}
	return chosen.Resolve(f.ws.Leader.Info())
}

// wholeIn returns 0 for an empty entry.
func wholeIn(e *ui.Entry, what string) (int, error) {
	text := strings.TrimSpace(e.Text)
	n, err := strconv.ParseInt(cmp.Or(text, "0"), 10, 32)
	if err != nil || n < 1 && text != "" {
		return 0, fmt.Errorf("%s is %q: type a whole number, 1 or more", what, text)
	}
	return int(n), nil
}

func (f *exportForm) strip() (s *export.ContactSheet, err error) {
	s = &export.ContactSheet{}
	if s.Columns, err = wholeIn(f.columns, "the number of columns"); err != nil {
		return nil, err
	}
	if strings.TrimSpace(f.pick.Text) != "" {
		s.Frames, err = export.ParseFrames(f.pick.Text, f.ws.Leader.Info())
	} else {
		s.Count, err = wholeIn(f.tiles, "the number of frames")
	}
	return s, err
}

func clipRate(e *ui.Entry, format export.Format) (frame.Rate, error) {
	rate, err := units.ParseNumber(e.Text)
	if err != nil {
		return 0, fmt.Errorf("the rate %w", err)
	}
	return frame.Rate(rate), format.CheckRate(frame.Rate(rate))
}

func findEncoder(format export.Format) error {
	if _, err := ffmpeg.FFmpeg.Find(); err != nil && format == export.MP4 {
		return fmt.Errorf("an MP4 needs another program: %w", err)
	}
	return nil
}

func (f *exportForm) readClip(j *export.Job) (err error) {
	j.Rate, err = clipRate(f.rate, j.Target.Format)
	if err != nil || !f.ramp.Checked {
		return err
	}
	j.Ramp = &export.Ramp{}
	if j.Ramp.Slow, err = f.rangeOf(f.slowFirst, f.slowLast); err != nil {
		return err
	}
	j.Ramp.Factor, err = wholeIn(f.factor, "the ramp's factor")
	return err
}

func (f *exportForm) confirm() error {
	j, summary, err := f.checkedJob()
	if err != nil {
		return err
	}
	err = f.start(j, summary)
	exists, taken := errors.AsType[*atomicfile.ExistsError](err)
	if !taken {
		return err
	}
	replace := func() {
		j.Policy.Force = true
		if err := f.start(j, summary); err != nil {
			f.dialog.ShowProblem(err)
		} else {
			f.dialog.Close()
		}
	}
	if j.Target.Sequence {
		f.Dialogs.Confirm("Replace the files?", exists.Path+" exists already. The export replaces every file whose name it takes.", "Replace", replace)
	} else {
		f.Files.AskToReplace(exists.Path, replace)
	}
	return files.ErrNameTaken
}

// checkedJob returns the export, unless it can be told now that it would fail.
func (f *exportForm) checkedJob() (j *export.Job, summary export.Summary, err error) {
	if f.ws.Leader.IsRestreaming() {
		return nil, summary, errors.New("the filters are still being applied: try again when the picture has them")
	}
	if j, err = f.job(); err == nil {
		summary, err = f.aim(j)
	}
	if err != nil {
		return nil, summary, err
	}
	if err := findEncoder(j.Target.Format); err != nil {
		return nil, summary, err
	}
	folder := filepath.Dir(j.Target.Path)
	if _, err := files.Stat(folder); errors.Is(err, fs.ErrNotExist) && !j.Target.Sequence {
		return nil, summary, fmt.Errorf("there is no folder %s: choose another", folder)
	}
	return j, summary, nil
}

func (f *exportForm) start(j *export.Job, summary export.Summary) error {
	aimed := *j
	err := stall.Check(filepath.Dir(j.Target.Path), aimed.CheckTarget)
	if err == nil {
		f.queueExport(j, summary)
	}
	return err
}
