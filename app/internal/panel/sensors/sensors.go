//go:build !nogui

// Package sensors is the panel that attaches sensor files to the recording, and sets up
// their times and channels.
package sensors

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Dialogs *dialog.Stack
	Files   *files.Chooser
}

type panel struct {
	Shell
	ws       *workspace.Workspace
	tab      *sidepanel.Tab
	intro    *fyne.Container
	list     *fyne.Container
	readout  *readout
	sections []*section
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, list: ui.Column(), readout: newReadout()}
	p.intro = ui.Column(ui.Heading("Sensor files"),
		ui.Note("Drop a CSV, LVM, TDMS or WAV file on the window, or add one here. Its channels run under the picture, in step with it."))
	add := shell.Actions.Add(action.Action{Label: "Add a sensor file…", Group: action.FileSensors, Run: p.askToAttach})
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Sensors", Order: sidepanel.Sensors, OnShow: p.show,
		Content: ui.Column(p.intro, p.readout.box, p.list, shell.Actions.PanelButton(add, "Add a sensor file…"))})
	ws.SignalsChanged.Add(func(*workspace.Recording) { p.show() })
	ws.Edited.Add(func(recipe.Recipe) { p.show() })
	ws.Followed.Add(func(*workspace.Recording) { p.show() })
	ws.Restreamed.Add(func(*workspace.Recording) { p.show() })
	ws.Shown.Add(p.followPlayhead)
	ws.TimesRead.Add(p.followPlayhead)
	ws.Closing.Add(func(*workspace.Recording) {
		p.sections, p.list.Objects = nil, nil
		p.readout.list(nil)
	})
	ws.SignalAttached.Add(func(r *workspace.Recording) {
		if r.IsLeader() {
			p.Tabs.Show(p.tab)
		}
	})
	ws.SignalAsked.Add(func(f workspace.SensorFile) {
		if f.IsMissing() {
			p.askToLocate(f)
		} else {
			p.askRate(f)
		}
	})
}

func (p *panel) followPlayhead(*workspace.Recording) {
	if p.ws.Leader != nil && p.Tabs.IsShowing(p.tab) {
		p.readout.follow(p.ws.Leader)
	}
}

// show keeps the controls of a file whose channels are the same, since one may have the keyboard.
func (p *panel) show() {
	if p.ws.Leader == nil || !p.Tabs.IsShowing(p.tab) {
		return
	}
	p.readout.list(p.ws.Signals())
	p.readout.follow(p.ws.Leader)
	before := p.sections
	p.sections, p.list.Objects = nil, nil
	for _, f := range p.ws.Leader.SensorFiles() {
		var s *section
		if i := slices.IndexFunc(before, func(s *section) bool { return s.suits(f) }); i >= 0 {
			s = before[i]
		} else {
			s = newSection(p, f)
		}
		s.show(f)
		p.sections, p.list.Objects = append(p.sections, s), append(p.list.Objects, s.box)
	}
	for _, other := range p.ws.Followers {
		if len(other.Recipe().Sensors) > 0 {
			p.list.Objects = append(p.list.Objects, p.wayTo(other))
		}
	}
	ui.SetVisible(p.intro, len(p.list.Objects) == 0)
	ui.SetVisible(p.list, len(p.list.Objects) > 0)
	p.tab.Page.Refresh()
}

// wayTo leads to the sensor files of a camera that is not the active one.
func (p *panel) wayTo(other *workspace.Recording) fyne.CanvasObject {
	var names []string
	for _, f := range other.SensorFiles() {
		names = append(names, f.Name)
	}
	return ui.Column(ui.Note(fmt.Sprintf("%s has %s.", printable.Line(other.Info().Name), sensor.List(names))),
		ui.NewButton("Go to that camera", func() { p.ws.Promote(other) }), ui.NewRule())
}

func (p *panel) askToAttach() {
	r := p.ws.Leader
	p.Files.Choose(chooser.Request{Kind: chooser.Open, Title: "Add a sensor file", Folder: r.OutputFolder, Wanted: chooser.SensorFiles}, func(paths []string) {
		if r.IsLeader() {
			p.ws.AttachSignals(paths...)
		}
	})
}

func (p *panel) askToLocate(f workspace.SensorFile) {
	r := p.ws.Leader
	p.Files.Choose(chooser.Request{Kind: chooser.Open, Title: "Locate " + f.Name, Folder: r.OutputFolder, Wanted: chooser.SensorFiles}, func(paths []string) {
		r.LocateSignal(f.Path, paths[0])
	})
}

func (p *panel) askRate(f workspace.SensorFile) {
	r, typed := p.ws.Leader, ""
	note := fmt.Sprintf("%s does not say when its samples were taken. How many were taken in a second? For example, 20000 or 20 kHz.", f.Name)
	if f.HasTimes {
		note = fmt.Sprintf("Samples a second, in place of the times in %s. Leave it empty to use the file's own.", f.Name)
	}
	if f.Rate > 0 {
		typed = units.Significant(f.Rate, 12)
	}
	p.Dialogs.AskText("Sample rate", note, typed, "Set", func(text string) (err error) {
		timing := sensor.Timing{TimeUnit: f.TimeUnit}
		if text != "" || !f.HasTimes {
			if timing.Rate, err = sensor.ParseRate(text); err != nil {
				return err
			}
		}
		return r.SetSignalTiming(f.Path, timing)
	})
}
