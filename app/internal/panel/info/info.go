//go:build !nogui

// Package info is the panel that shows all that is known of the recording.
package info

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/rate"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// maxListedFields limits the panel; copying takes all.
const maxListedFields = 300

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Dialogs *dialog.Stack
}

// The panel shows all that is known of the recording.
type panel struct {
	Shell
	ws                              *workspace.Workspace
	tab                             *sidepanel.Tab
	warnings, series, facts, camera *fyne.Container
	// listed is what the panel describes now.
	listed *workspace.Streams
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, warnings: ui.Column(), facts: ui.Column(), camera: ui.Column()}
	setRate := shell.Actions.Add(action.Action{Label: "Set the capture rate…", Group: action.EditRate, Keys: []string{"Ctrl+R"},
		Run: func() { rate.AskCapture(ws, shell.Dialogs) }})
	next := shell.Actions.Add(action.Action{Label: "Next series", Group: action.EditRate, Keys: []string{"Ctrl+N"},
		Enabled: func() bool { return ws.Leader.FileInfo().SeriesCount > 1 }, Run: func() { ws.ShowSeries(ws.Leader.NextSeries()) }})
	addReadings(ws, shell.Actions)
	ws.Wanted.Add(func(r remedy.Remedy) {
		if r == remedy.SetRate {
			setRate.Run()
		}
	})
	p.series = container.NewGridWithColumns(2, shell.Actions.PanelButton(next, "Next series"), ui.NewButton("Choose…", p.askSeries))
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Info", Order: sidepanel.Info, OnShow: p.show, Content: ui.Column(p.warnings, p.series, p.facts,
		container.NewGridWithColumns(2, shell.Actions.PanelButton(setRate, "Set the rate…"), ui.NewButton("Copy all", p.copyAll)), p.camera)})
	ws.Restreamed.Add(func(*workspace.Recording) { p.show() })
	ws.Closing.Add(func(*workspace.Recording) { p.listed = nil })
}

// addReadings adds the ways to read a file that few need.
func addReadings(ws *workspace.Workspace, actions *action.Table) {
	add := func(a action.Action) {
		a.Group, a.Submenu = action.EditRate, "Read otherwise"
		actions.Add(a)
	}
	add(action.Action{Label: "Interlaced fields as frames", Run: ws.ToggleFields,
		Enabled: func() bool { return !ws.Leader.FileInfo().Pixel.IsBayer() },
		Checked: func() bool { return ws.Leader.Reading.Fields }})
	add(action.Action{Label: "In colour", Run: ws.ToggleColour,
		Enabled: func() bool { return ws.Leader.Reading.Colour || ws.Leader.FileInfo().Pixel == frame.Grey },
		Checked: func() bool { return ws.Leader.Reading.Colour }})
	order := func(label string, highFirst bool) {
		add(action.Action{Label: label, Run: func() { ws.SetByteOrder(highFirst) },
			Enabled: func() bool { return ws.Leader.TakesByteOrder() },
			Checked: func() bool { return ws.Leader.HasByteOrder(highFirst) }})
	}
	order("High byte first", true)
	order("Low byte first", false)
	add(action.Action{Label: "Size of the raw frames…", Run: func() { ws.Want(remedy.RawLayout) }, Enabled: func() bool { return ws.Leader.IsRaw() }})
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) || p.listed == p.ws.Leader.Streams() {
		return
	}
	leader := p.ws.Leader
	info := leader.FileInfo()
	p.listed, p.warnings.Objects, p.camera.Objects = leader.Streams(), nil, nil
	for i, text := range leader.Warnings() {
		if i == 0 {
			p.warnings.Objects = append(p.warnings.Objects, ui.Heading("Warnings"))
		}
		p.warnings.Objects = append(p.warnings.Objects, ui.NewParagraph(text, look.Warning))
		// The series have their own buttons below.
		if _, way := remedy.ForWindow(text); way != remedy.NextSeries {
			if n := leader.OfferFor(text); n.Offer != "" {
				p.warnings.Objects = append(p.warnings.Objects, ui.NewButton(n.Offer, n.Accept))
			}
		}
	}
	ui.SetVisible(p.warnings, len(p.warnings.Objects) > 0)
	ui.SetVisible(p.series, info.SeriesCount > 1)
	p.facts.Objects = []fyne.CanvasObject{ui.Heading("Recording"), ui.FieldTable(facts(leader))}
	if len(info.Metadata) > 0 {
		p.camera.Objects = []fyne.CanvasObject{ui.Heading("From the file"), ui.FieldTable(info.Metadata[:min(len(info.Metadata), maxListedFields)])}
	}
	if more := len(info.Metadata) - maxListedFields; more > 0 {
		p.camera.Add(ui.Note(fmt.Sprintf("Copy all has %d more.", more)))
	}
	p.tab.Page.Refresh()
}

// facts describes the recording, with the user's rate but without filters.
func facts(leader *workspace.Recording) (fields []frame.Field) {
	info, own, last := leader.Info(), leader.FileInfo(), leader.Info().Frames-1
	add := func(name, value string, known bool) {
		if known {
			fields = append(fields, frame.Field{Name: name, Value: value})
		}
	}
	add("Name", info.Name, true)
	add("Format", strings.TrimSuffix(info.Format+", "+info.Codec, ", "), true)
	add("Picture", own.Layout.String(), true)
	add("Filtered", info.Layout.String(), info.Layout != own.Layout)
	add("Frames", fmt.Sprintf("%d, from %d to %d", info.Frames, info.Number(0), info.Number(last)), last > 0)
	add("Frames", fmt.Sprintf("1, numbered %d", info.Number(0)), last == 0)
	add("Rate", units.Rate(info.Rate)+rateOrigin(leader.Streams()), true)
	add("File's own rate", units.Rate(own.Rate), leader.Streams().Rate > 0 && own.Rate > 0)
	add("Header's rate", units.Rate(own.HeaderRate), own.HeaderRate > 0)
	start, timed := info.Time(0)
	end, _ := info.Time(last)
	add("Time", leader.Clock().Format(start)+" to "+leader.Clock().Format(end), timed && last > 0)
	add("Time", leader.Clock().Format(start), timed && last == 0)
	add("Time zero", leader.TimeZero(), timed)
	add("Exposure", units.Duration(info.Timeline.Exposure(0)), info.Timeline.Exposure(0) > 0)
	fields = append(fields, units.Particulars(own)...)
	add("Size on disk", units.Bytes(info.StoredBytes), info.StoredBytes > 0)
	add("Opened from", leader.Name, leader.Name != info.Name)
	return fields
}

func rateOrigin(s *workspace.Streams) string {
	switch {
	case s.Rate > 0:
		return ", set by you"
	case s.Source.Info().PlaybackRate:
		return ", perhaps only as played"
	case s.Source.Info().Stamped:
		return ", from the time stamps"
	}
	return ""
}

func (p *panel) askSeries() {
	info := p.ws.Leader.FileInfo()
	choices := fmt.Sprintf("a number from 0 to %d", info.SeriesCount-1)
	p.Dialogs.AskText("Series", "These files hold several recordings. Type "+choices+".", strconv.Itoa(info.Series), "Open", func(text string) error {
		series, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || series < 0 || series >= info.SeriesCount {
			return errors.New("type " + choices)
		}
		p.ws.ShowSeries(series)
		return nil
	})
}

func (p *panel) copyAll() {
	var text strings.Builder
	info := p.ws.Leader.FileInfo()
	for _, f := range append(facts(p.ws.Leader), info.Metadata...) {
		fmt.Fprintf(&text, "%s\t%s\n", f.Name, f.Value)
	}
	for _, warning := range p.ws.Leader.Warnings() {
		fmt.Fprintf(&text, "Warning\t%s\n", warning)
	}
	fyne.CurrentApp().Clipboard().SetContent(remedy.Text(text.String()))
	p.ws.Notify("Copied the recording's details.")
}
