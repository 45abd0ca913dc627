//go:build !nogui

// Package annotate is the tool and the panel for arrows, text, lines, boxes and circles,
// and for how much of a track is drawn.
package annotate

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Dialogs *dialog.Stack
	Picture *picture.View
}

// The annotator holds which annotation is chosen. They themselves are in the recipe.
type annotator struct {
	Shell
	ws *workspace.Workspace
	// chosen names an annotation, or is empty.
	chosen string
	// next has the figure, the colour and the size of the next new one.
	next marks.Annotation

	// starters are in the order of marks.Figures.
	starters                                []*action.Action
	retype, begin, end, always, copy, erase *action.Action

	pen   *pen
	panel *panel
}

var icons = map[marks.Figure]look.Icon{
	marks.FigureArrow:  `<path d="M5 19L18 6M10 6H18V14"/>`,
	marks.FigureText:   `<path d="M5 8V5H19V8M12 5V19M9 19H15"/>`,
	marks.FigureLine:   `<path d="M5 19L19 5"/>`,
	marks.FigureBox:    `<path d="M4 6H20V18H4Z"/>`,
	marks.FigureCircle: `<circle cx="12" cy="12" r="8"/>`,
}

// Add puts annotating in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	a := &annotator{Shell: shell, ws: ws, next: marks.Annotation{Figure: marks.FigureArrow}}
	a.pen = newPen(a)
	ws.ShowMarks(true)
	a.addActions()
	a.panel = newPanel(a)
	a.Picture.Offer(action.PictureMark, a.offer)
	ws.Closing.Add(func(*workspace.Recording) { a.chosen = "" })
	ws.Edited.Add(func(before recipe.Recipe) {
		now := ws.Leader.Marks()
		if now.Placed() > before.Marks.Placed() {
			ws.ShowMarks(true)
		}
		if !before.Marks.Equal(now) {
			a.refresh()
		}
	})
	ws.Restreamed.Add(func(*workspace.Recording) { a.refresh() })
	ws.Shown.Add(func(*workspace.Recording) {
		if a.pen.isUp() && !ws.ShowsMarks() {
			a.Picture.UseTool(nil)
		}
		a.panel.explain()
	})
}

// title names the tool, its submenu and its tab alike.
const title = "Annotate"

func (a *annotator) addActions() {
	// Each figure's item takes up the pen.
	a.pen.tool.Action.Unlisted = true
	a.Actions.Add(action.Action{Label: "Marks on the picture", Group: action.ViewMarks, Checked: a.ws.ShowsMarks, Run: func() { a.ws.ShowMarks(!a.ws.ShowsMarks()) }})
	for _, figure := range marks.Figures {
		a.starters = append(a.starters, a.Actions.Add(action.Action{Label: figure.Title(), Group: action.EditMarkers, Submenu: title, Icon: icons[figure],
			Checked: func() bool { return a.pen.isUp() && a.next.Figure == figure },
			Run: func() {
				a.next.Figure = figure
				a.choose("")
				a.pen.takeUp()
			}}))
	}
	add := func(spec action.Action) *action.Action {
		spec.Group, spec.Submenu, spec.Enabled = action.EditMarkers, title, func() bool { return a.current() != nil }
		return a.Actions.Add(spec)
	}
	here := func() marks.Bound { return marks.BoundAt(a.ws.Leader.Shown.Number()) }
	a.retype = add(action.Action{Label: "Edit its text…", Run: func() { a.askText(a.current().Text, a.setText) }})
	a.begin = add(action.Action{Label: "Show it from this frame", Run: func() { a.setFrames(a.current().Frames.From(here())) }})
	a.end = add(action.Action{Label: "Show it until this frame", Run: func() { a.setFrames(a.current().Frames.Until(here())) }})
	a.always = add(action.Action{Label: "Show it in all frames", Run: func() { a.setFrames(marks.Span{}) }})
	a.copy = add(action.Action{Label: "Duplicate the annotation", Run: a.duplicate})
	a.erase = add(action.Action{Label: "Delete the annotation", Keys: []string{"Delete"}, Borrows: true, Icon: look.Delete, Run: func() {
		name := a.chosen
		a.ws.Leader.EditMarks("Delete "+name, func(s *marks.Set) { s.RemoveAnnotation(name) })
	}})
}

// current returns the chosen annotation, or nil.
func (a *annotator) current() *marks.Annotation { return a.ws.Leader.Marks().Annotation(a.chosen) }

func (a *annotator) choose(name string) {
	// What is being typed in the panel is for the one chosen so far.
	look.Canvas().Unfocus()
	a.chosen = name
	a.refresh()
}

func (a *annotator) refresh() {
	if a.current() == nil {
		a.chosen = ""
	}
	a.panel.show()
	a.Picture.Changed()
}

// report shows why an edit was refused, if it was, and puts the controls back.
func (a *annotator) report(err error) {
	if err != nil {
		a.ws.Refuse(err)
	}
	a.refresh()
}

func (a *annotator) edit(step string, change func(*marks.Annotation)) {
	a.report(a.ws.Leader.EditAnnotation(step, a.chosen, change))
}

func (a *annotator) add(made marks.Annotation) {
	name, err := a.ws.Leader.Annotate(made)
	a.chosen = name
	a.report(err)
}

func (a *annotator) duplicate() {
	const apart = 24
	step := apart / a.Picture.Zoom().Scale / a.ws.Leader.Streams().Chain.Map.Scale()
	a.add(a.current().Moved(marks.Point{X: step, Y: step}))
}

func (a *annotator) setFrames(frames marks.Span) {
	a.edit("Frames of", func(chosen *marks.Annotation) { chosen.Frames = frames })
}

// setColour and setSize hold for the next annotation too.
func (a *annotator) setColour(c marks.Colour) {
	a.next.Colour = c
	a.edit("Colour of", func(chosen *marks.Annotation) { chosen.Colour = c })
}

func (a *annotator) setSize(size float64) {
	a.next.Size = size
	a.edit("Size of", func(chosen *marks.Annotation) { chosen.Size = size })
}

// looks returns the annotation whose colour and size the controls show.
func (a *annotator) looks() *marks.Annotation { return cmp.Or(a.current(), &a.next) }

func (a *annotator) follow(track string) { a.report(a.ws.Leader.FollowTrack(a.chosen, track)) }

func (a *annotator) setText(text string) error {
	if err := checkText(text, a.looks().Figure); err != nil {
		return err
	}
	a.edit("Text of", func(chosen *marks.Annotation) { chosen.Text = strings.TrimSpace(text) })
	return nil
}

func checkText(text string, figure marks.Figure) error {
	switch n := utf8.RuneCountInString(strings.TrimSpace(text)); {
	case n == 0 && figure == marks.FigureText:
		return errors.New("type some text")
	case n > marks.MaxText:
		return fmt.Errorf("the text has %d characters: use %d at most", n, marks.MaxText)
	}
	return nil
}

func (a *annotator) askText(initial string, accept func(string) error) {
	a.Dialogs.AskText("Text", "It is written on the picture, and in exports as displayed.", initial, "Write", accept)
}
