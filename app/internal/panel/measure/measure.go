//go:build !nogui

// Package measure is the measuring tools, the Results panel and the plots. It knows
// no kind of measurement: all come from the table in package analyses.
package measure

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/rate"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Dialogs *dialog.Stack
	Files   *files.Chooser
	Picture *picture.View
	Dock    *dock.Dock
}

// The measurer holds the tools, and which of their results is chosen. The results
// themselves are the marks of the recipe.
type measurer struct {
	Shell
	ws *workspace.Workspace
	// chosen names a measurement or a track, or is empty.
	chosen string
	// readings has the value of each measurement, as it is shown.
	readings []string
	// askedRate says that the dialog about a playback rate has come up by itself.
	askedRate bool

	// calibrators begin the tools that set the scale.
	calibrators []*action.Action
	// starters has the action that begins each kind.
	starters map[*analysis.Kind]*action.Action
	// moving is the mark that is being dragged, as it is now, or nil.
	moving *marks.Measurement

	tracker *tracker
	plot    *plot
	live    *live
	mapper  *mapper
	panel   *panel
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	m := &measurer{Shell: shell, ws: ws, starters: map[*analysis.Kind]*action.Action{}}
	m.addPlacers()
	m.tracker, m.plot, m.mapper = newTracker(m), newPlot(m), newMapper(m)
	m.live = &live{measurer: m, cancel: func() {}}
	m.addPickers()
	m.panel = newPanel(m)
	for kind, starter := range m.starters {
		if kind.Group != analysis.ByHand {
			starter.Submenu = string(kind.Group)
		}
	}
	m.Picture.OnTool = func() {
		m.plot.makeRoom()
		if ws.Leader != nil {
			m.panel.show()
		}
	}
	m.addDrawing()
	ws.Opened.Add(func(r *workspace.Recording) {
		m.chosen, m.askedRate = r.PlottedCurves().First().Mark.Name, false
		m.refresh()
	})
	ws.Renamed.Add(m.follow)
	ws.Restreamed.Add(func(*workspace.Recording) { m.refresh() })
	ws.TimesRead.Add(func(*workspace.Recording) {
		if slices.Contains(m.readings, beingRead) {
			m.refresh()
		}
	})
	ws.Edited.Add(func(before recipe.Recipe) {
		if now := ws.Leader.Recipe(); before.Frames != now.Frames || !before.Marks.Equal(now.Marks) || !before.Plot.Equal(now.Plot) {
			m.refresh()
		}
	})
}

// toolFor returns a kind's tool, without its behaviour.
func toolFor(kind *analysis.Kind, group action.Group) picture.Tool {
	t := picture.Tool{Label: cmp.Or(kind.Label, kind.Button, kind.Title), Group: group, Icon: look.Icon(kind.Icon)}
	if kind.Key != "" {
		t.Keys = []string{kind.Key}
	}
	return t
}

// kindInUse returns that of the tool in use, or nil.
func (m *measurer) kindInUse() *analysis.Kind {
	for kind, starter := range m.starters {
		if tool := m.Picture.Tool(); tool != nil && tool.Action == starter {
			return kind
		}
	}
	return nil
}

func (m *measurer) marks() marks.Set { return m.ws.Leader.Marks() }

// chosenMark has no kind if nothing is chosen.
func (m *measurer) chosenMark() analyses.Mark { return analyses.Find(m.marks(), m.chosen) }

func (m *measurer) refresh() {
	if !m.marks().Has(m.chosen) {
		m.chosen = ""
	}
	m.live.update()
	m.readings = m.readings[:0]
	for _, measurement := range m.marks().Measurements {
		m.readings = append(m.readings, m.read(measurement))
	}
	m.panel.show()
	m.plot.update()
	m.Picture.Changed()
}

const beingRead = "…"

func (m *measurer) read(measurement marks.Measurement) string {
	if headline := m.live.results[measurement.Name].headline; headline != "" {
		return headline
	}
	if kind := analyses.Named(measurement.Kind); kind.Value == nil {
		return strings.ToLower(kind.Views[0].Name)
	}
	q, err := m.ws.Leader.Value(measurement)
	switch {
	case errors.Is(err, workspace.ErrReading):
		return beingRead
	case errors.Is(err, gauge.ErrPlaybackRate):
		return "confirm the rate"
	case errors.Is(err, gauge.ErrUnknownRate):
		return "needs the capture rate"
	case err != nil:
		return "no value"
	}
	return m.ws.Leader.Scale().Format(q)
}

// choose picks a result, and plots it if it has a plot.
func (m *measurer) choose(name string) {
	m.chosen = name
	m.plot.retry()
	m.ws.Leader.PlotResult(name, m.plot.views[m.chosenMark().Kind])
	m.refresh()
}

// visit is choose, and goes to where the result can be seen.
func (m *measurer) visit(name string) {
	mark := analyses.Find(m.marks(), name)
	if len(mark.Sources) > 0 {
		mark.Track = mark.Sources[0]
	}
	_, isHere := mark.Track.Find(m.ws.Leader.Info().Number(m.ws.Playhead()))
	switch {
	case len(mark.Measurement.Points) > 0:
		m.ws.GoToNumber(mark.Measurement.Points[0].Frame)
	case len(mark.Track.Fixes) > 0 && !isHere:
		m.ws.GoToNumber(mark.Track.Fixes[0].Frame)
	}
	m.choose(name)
}

func (m *measurer) remove() {
	r, name := m.ws.Leader, m.chosen
	dependents := m.marks().Dependents(name)
	step := r.RemoveResult(name)
	if len(dependents) == 0 {
		return
	}
	m.ws.Tell(workspace.Notice{Text: "Deleted " + name + ", and with it " + strings.Join(dependents, ", ") + ".", Offer: "Undo", Accept: r.Undo,
		Lapsed: func() bool { return r.UndoName() != step }})
}

func (m *measurer) askName() {
	r, old := m.ws.Leader, m.chosen
	m.Dialogs.AskText("Rename", "The name is shown on the picture, and saved with the results.", old, "Rename", func(text string) error {
		// The new name is chosen before the edit, so that it stays chosen.
		m.chosen = strings.TrimSpace(text)
		name, err := r.Rename(old, text)
		m.chosen = name
		m.follow(recipe.Renaming{From: old, To: name})
		return err
	})
}

// follow keeps a result chosen under its new name.
func (m *measurer) follow(n recipe.Renaming) {
	if m.chosen == n.From {
		m.chosen = n.To
	}
}

// complain shows why something cannot be measured, with the way out.
func (m *measurer) complain(err error) {
	switch {
	case errors.Is(err, gauge.ErrPlaybackRate) && !m.askedRate:
		m.askedRate = true
		// Fyne takes the keyboard away as a click ends, so the dialog comes after it.
		m.ws.After(0, m.askRate)
	case errors.Is(err, gauge.ErrUnknownRate):
		m.offerRate(needsRate(err))
	case err != nil && !errors.Is(err, context.Canceled):
		m.ws.Refuse(err)
	}
}

func (m *measurer) askRate() { rate.AskCapture(m.ws, m.Dialogs) }

func (m *measurer) offerRate(why string) {
	r := m.ws.Leader
	supplied := r.Recipe().Rate
	m.ws.Tell(workspace.Notice{Text: why, Severity: workspace.Caution, Offer: "Set the rate…", Accept: m.askRate,
		Lapsed: func() bool { return r.Recipe().Rate != supplied }})
}

func needsRate(err error) string {
	if errors.Is(err, gauge.ErrPlaybackRate) {
		return "This needs the capture rate. The video's own may be only its playback speed."
	}
	return "This needs the capture rate, which the file does not give."
}

const outsidePicture = "That is outside the picture. Click on the picture itself."
