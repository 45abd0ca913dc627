//go:build !nogui

package export

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/panel/overlays"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// An exportKind is one choice of what to write.
type exportKind struct {
	title                string
	format               export.Format
	strip, blend, strobe bool
}

var exportKinds = []exportKind{
	{title: "PNG files", format: export.PNG},
	{title: "JPEG files", format: export.JPEG},
	{title: "TIFF stack", format: export.TIFF},
	{title: "JPEG-LS files", format: export.JPEGLS},
	{title: "MP4 video", format: export.MP4},
	{title: "GIF animation", format: export.GIF},
	{title: "Strip or grid of frames", format: export.PNG, strip: true},
	{title: "Multiple exposure", format: export.PNG, blend: true},
	{title: "Stroboscopic picture along a track", format: export.PNG, strobe: true},
}

func (k exportKind) isStill() bool { return k.strip || k.blend || k.strobe }

// isSequence reports whether k writes a file for each frame.
func (k exportKind) isSequence() bool { return !k.isStill() && k.format.HoldsOnePicture() }

func titlesOf(kinds []exportKind) (titles []string) {
	for _, k := range kinds {
		titles = append(titles, k.title)
	}
	return titles
}

// The options of the form's lists.
const (
	thisFrame, markedRange, allFrames, otherRange = "This frame", "Marked range", "All frames", "Other range"
	recordedValues, asDisplayed                   = "Recorded values, for analysis", "As displayed, for slides"
)

var (
	sampleChoices = []string{recordedValues, asDisplayed}
	exportZooms   = []float64{0.25, 0.5, 1, 2, 4, 8}
	blendTitles   = []string{"Minimum: dark things on a light ground", "Maximum: light things on a dark ground", "Mean"}
)

// The exportForm is the body of the Export dialog. It lasts as long as the
// window, so that each export starts from the choices of the last.
type exportForm struct {
	Shell
	ws     *workspace.Workspace
	dialog *dialog.Dialog
	// index is the frame that was on screen when the dialog opened.
	index int
	// suggested and suggestedFolder are what the form itself last filled in.
	suggested, suggestedFolder string
	// chosenSamples are the user's last choices for a single picture, and for any other export.
	chosenSamples map[bool]string
	// kindChosen says that the kind is not just left over from the last export.
	kindChosen bool
	// updating keeps the form from answering its own changes.
	updating bool

	name, folder, first, last, step   *ui.Entry
	kind, frames, samples             *ui.Select
	zoom, blend                       *ui.Select
	rate, tiles, pick, columns        *ui.Entry
	slowFirst, slowLast, factor       *ui.Entry
	ramp, both, renumber, marks, plot *ui.Check
	strobe                            *strobeRows
	overlays                          *overlays.Controls

	// These rows come and go.
	shownRows, clipRows, rampRow, stripRows, blendRow, bothRow, renumberRow, marksRow, plotRow *fyne.Container

	preview *exportPreview
	view    fyne.CanvasObject
}

func newExportForm(ws *workspace.Workspace, shell Shell) *exportForm {
	f := &exportForm{Shell: shell, ws: ws, preview: newExportPreview(), overlays: overlays.NewControls(ws, shell.Dialogs)}
	// The recorded values of a deep recording would make a black slide.
	f.chosenSamples = map[bool]string{true: asDisplayed, false: recordedValues}
	f.addControls()
	f.arrange()
	ws.Edited.Add(func(recipe.Recipe) { f.update() })
	ws.Restreamed.Add(func(*workspace.Recording) { f.update() })
	ws.Followed.Add(func(*workspace.Recording) { f.update() })
	ws.Closing.Add(func(*workspace.Recording) {
		f.pick.Set("")
		f.ramp.Set(false)
	})
	return f
}

func (f *exportForm) addControls() {
	entry := func(placeholder, text string, typed func()) *ui.Entry {
		e := ui.NewEntry(placeholder, nil)
		e.Set(text)
		e.OnChanged = func(string) { f.after(typed) }
		return e
	}
	list := func(options []string, chosen func()) *ui.Select {
		return ui.NewSelect(options, func(string) { f.after(chosen) })
	}
	typedRange := func() { f.frames.SetSelected(otherRange) }

	f.name, f.folder = entry("", "", f.followName), entry("", "", nil)
	f.kind = list(titlesOf(exportKinds), func() {
		f.kindChosen = true
		f.followKind()
	})
	f.frames = list([]string{thisFrame, markedRange, allFrames, otherRange}, f.fillRange)
	f.first, f.last, f.step = entry("", "", typedRange), entry("", "", typedRange), entry("1", "1", nil)
	f.samples = list(sampleChoices, func() { f.chosenSamples[f.isOnePicture()] = f.samples.Selected() })
	f.zoom, f.blend = newZoomSelect(func(string) { f.after(nil) }), list(blendTitles, nil)
	f.rate, f.factor = entry("", strconv.Itoa(export.DefaultRate), nil), entry("", strconv.Itoa(export.DefaultFactor), nil)
	f.slowFirst, f.slowLast = entry("", "", nil), entry("", "", nil)
	f.tiles, f.pick, f.columns = entry("", "6", nil), entry("numbers, as in 0, 5, 20", "", nil), entry("all", "", nil)
	f.ramp = ui.NewCheck("Speed ramp", func(bool) { f.after(f.fillRamp) })
	f.both = ui.NewCheck("All cameras in view, as arranged", func(bool) { f.after(nil) })
	f.both.Set(true)
	f.renumber = ui.NewCheck("Number the files from 0, so that they sort in order of time", func(bool) { f.after(nil) })
	f.renumber.Set(true)
	f.marks = ui.NewCheck("Tracks, measurements and annotations", func(on bool) { f.after(func() { f.ws.ShowMarks(on) }) })
	f.plot = ui.NewCheck("The plot, under the picture", func(on bool) { f.ws.Leader.ExportPlot(on) })
	f.strobe = newStrobeRows(func(string) { f.after(nil) })
}

func newZoomSelect(chosen func(string)) *ui.Select {
	var zooms []string
	for _, z := range exportZooms {
		zooms = append(zooms, strconv.Itoa(int(100*z))+"%")
	}
	s := ui.NewSelect(zooms, chosen)
	s.SetSelected(zooms[slices.Index(exportZooms, 1)])
	return s
}

const labelWidth, numberWidth = 70, 68

func formRow(label string, control fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(nil, nil, ui.Wide(labelWidth, ui.Label(label)), nil, control)
}

func numberField(e *ui.Entry) fyne.CanvasObject { return ui.Wide(numberWidth, e) }

// after follows a change by the user, which react may pass on to other controls.
func (f *exportForm) after(react func()) {
	if f.updating || f.dialog == nil {
		return
	}
	if react != nil {
		f.updating = true
		react()
		f.updating = false
	}
	f.update()
}

func (f *exportForm) arrange() {
	row, number := formRow, numberField
	// Tab follows the order of a container's objects, and Border puts its middle first.
	fill := func(fixed, rest fyne.CanvasObject) *fyne.Container {
		return container.New(layout.NewBorderLayout(nil, nil, fixed, nil), fixed, rest)
	}
	f.bothRow, f.renumberRow, f.marksRow = row("", f.both), row("", f.renumber), row("", f.marks)
	f.blendRow, f.plotRow = row("Combine", f.blend), row("", f.plot)
	f.rampRow = row("Slow from", ui.Row(number(f.slowFirst), ui.Label("to"), number(f.slowLast), ui.Label("and elsewhere"), ui.Wide(48, f.factor), ui.Label("× faster")))
	f.clipRows = ui.Column(row("Play at", ui.Row(number(f.rate), ui.Label("frames a second"), layout.NewSpacer(), f.ramp)), f.rampRow)
	f.stripRows = ui.Column(
		row("Show", fill(ui.Row(number(f.tiles), ui.Label("evenly spaced, or")), f.pick)),
		row("Columns", ui.Row(number(f.columns))))
	f.shownRows = ui.Column(
		row("Overlays", ui.Row(f.overlays.Checks()...)), f.marksRow, f.plotRow,
		row("Caption", container.NewBorder(nil, nil, nil, ui.Row(ui.Inset(look.Gap, 0, ui.Label("Size")), f.zoom), f.overlays.Caption)))
	controls := ui.Column(
		row("Name", f.name),
		row("Folder", f.Files.PathField(f.folder, f.folderRequest)),
		ui.Inset(0, look.Gap, ui.NewRule()),
		row("Format", f.kind),
		row("Frames", container.NewBorder(nil, nil, nil, ui.Row(number(f.first), ui.Label("to"), number(f.last), ui.Label("every"), ui.Wide(44, f.step)), f.frames)),
		f.renumberRow, row("Pixels", f.samples), f.bothRow, f.blendRow, f.strobe.view, f.stripRows, f.clipRows, f.shownRows)
	f.view = container.NewBorder(nil, nil, nil, container.New(layout.NewCustomPaddedLayout(0, 0, 20, 0), f.preview.view), controls)
}

func (f *exportForm) chosenKind() exportKind { return exportKinds[f.kind.SelectedIndex()] }

// isOnePicture reports whether the form describes a single PNG file.
func (f *exportForm) isOnePicture() bool {
	kind := f.chosenKind()
	chosen, err := f.rangeOf(f.first, f.last)
	return kind.format == export.PNG && (kind.isStill() || err == nil && chosen.Len() == 1)
}

// showRows leaves the rows that bear on the chosen kind.
func (f *exportForm) showRows() {
	kind, comparing := f.chosenKind(), f.ws.ShowsSeveral() && !f.chosenKind().isStill()
	forced := f.jobOfKind().AsDisplayed()
	if forced {
		f.samples.SetSelected(asDisplayed)
	} else {
		f.samples.SetSelected(f.chosenSamples[f.isOnePicture()])
	}
	f.samples.SetEnabled(!forced)
	ui.SetVisible(f.bothRow, comparing)
	ui.SetVisible(f.blendRow, kind.blend)
	ui.SetVisible(f.stripRows, kind.strip)
	ui.SetVisible(f.strobe.view, kind.strobe)
	f.strobe.offer(f.ws.Leader.Marks().Tracks)
	ui.SetVisible(f.marksRow, f.ws.HasMarks())
	f.marks.Set(f.ws.ShowsMarks())
	ui.SetVisible(f.plotRow, f.ws.Leader.HasPlot())
	f.plot.Set(f.ws.Leader.Recipe().Overlays.Plot)
	ui.SetVisible(f.clipRows, kind.format.IsClip())
	ui.SetVisible(f.rampRow, f.ramp.Checked)
	ui.SetVisible(f.shownRows, f.samples.Selected() == asDisplayed)
	f.overlays.Show()
	f.overlays.OfferTimes(!kind.strip)
}
