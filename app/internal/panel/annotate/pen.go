//go:build !nogui

package annotate

import (
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// The pen is the one tool that places, chooses, moves and reshapes annotations.
type pen struct {
	*annotator
	tool *picture.Tool

	// draft is nil, or the annotation in hand. A new one has no name.
	draft *marks.Annotation
	// grip is the part that is held. Before is the annotation, and pressed the pointer, as they were when it was taken.
	grip    scene.Grip
	before  marks.Annotation
	pressed picture.Pointer
	// moved says that the pointer has left that place. Armed says that a click has begun a figure, which the next one ends.
	moved, armed bool
	// unchose says that the press let go of an annotation, so that a mere click begins nothing.
	unchose bool
}

func newPen(a *annotator) *pen {
	p := &pen{annotator: a}
	p.tool = a.Picture.AddTool(picture.Tool{Label: title, Group: action.EditMarkers, Keys: []string{"Alt+A"},
		Icon: `<path d="M4 20L5 15.5L16 4.5L19.5 8L8.5 19ZM13.5 7L17 10.5"/>`,
		Hint: p.hint, Press: p.press, Drag: p.move, Hover: p.move, Release: p.release, Draw: p.draw,
		Holds: func() bool { return p.draft != nil && p.draft.Name != "" },
		Begin: func() {
			a.ws.ShowMarks(true)
			a.Tabs.Show(a.panel.tab)
		},
		End: func() {
			p.draft, p.armed = nil, false
			a.choose("")
		}})
	a.Picture.AddDrafter(func(d scene.Draft) scene.Draft {
		if p.moved {
			d.Annotation = p.draft
		}
		return d
	})
	return p
}

func (p *pen) isUp() bool { return p.Picture.Tool() == p.tool }

func (p *pen) takeUp() {
	p.draft, p.armed = nil, false
	p.Picture.UseTool(p.tool)
}

var hints = map[marks.Figure]string{
	marks.FigureArrow:  "Drag from the arrow's tail to its point.",
	marks.FigureText:   "Click where the text goes.",
	marks.FigureLine:   "Drag from one end of the line to the other.",
	marks.FigureBox:    "Drag from one corner of the box to the opposite one.",
	marks.FigureCircle: "Drag from the circle's centre outwards.",
}

func (p *pen) hint() string {
	switch chosen := p.current(); {
	case p.armed:
		return "Click where it ends."
	case chosen != nil && chosen.Figure == marks.FigureText:
		return "Drag it to move it. A right click offers more."
	case chosen != nil:
		return "Drag it to move it, or a handle to reshape it. A right click offers more."
	}
	return hints[p.next.Figure]
}

func (a *annotator) picture() *scene.Picture {
	return new(picture.PictureOf(a.ws.Leader, a.Picture.Zoom()))
}

// under returns the annotation at the pointer and the part of it, or nil.
func (a *annotator) under(at picture.Pointer) (*marks.Annotation, scene.Grip) {
	set, view := a.ws.Leader.Marks(), a.Picture.Zoom()
	var pixel marks.Point
	pixel.X, pixel.Y = view.ToScreen(at.At.X, at.At.Y)
	name, grip := a.picture().Pick(set, a.chosen, pixel, at.Reach*view.Scale)
	for owner, plate := range a.Picture.Marks().Plates {
		if grip == scene.Whole && pixel.Nearest().In(plate) {
			name = owner
		}
	}
	return set.Annotation(name), grip
}

func (p *pen) press(at picture.Pointer) {
	if p.armed {
		p.move(at)
		return
	}
	found, grip := p.under(at)
	p.pressed, p.moved, p.unchose = at, false, p.chosen != ""
	switch {
	case found != nil:
		p.before, p.grip, p.draft = *found, grip, new(*found)
		p.choose(found.Name)
		return
	case at.Inside:
		p.before, p.grip = p.next, scene.End
		p.before.From, p.before.To = at.Recorded, at.Recorded
		if p.before.Figure == marks.FigureBox {
			p.before.Degrees = p.ws.Leader.Level(at.Recorded)
		}
		p.draft = new(p.before)
	case !p.unchose:
		p.ws.Warn("That is outside the picture. Click on the picture itself.")
	}
	p.choose("")
}

func (p *pen) move(at picture.Pointer) {
	if p.draft == nil {
		return
	}
	p.moved = p.moved || at.At.Sub(p.pressed.At).Length() > at.Reach/3
	// What was dragged right off the picture could not be taken hold of again.
	size := picture.SizeOf(p.ws.Leader.Shown.Info.Layout)
	to := marks.Point{X: max(0, min(at.At.X, float64(size.X-1))), Y: max(0, min(at.At.Y, float64(size.Y-1)))}
	*p.draft = p.picture().Dragged(p.ws.Leader.Marks(), p.before, p.grip, p.pressed.At, to, at.Shift)
}

func (p *pen) release(at picture.Pointer) {
	if p.draft == nil {
		return
	}
	p.move(at)
	made, isClick := *p.draft, at.At.Sub(p.pressed.At).Length() <= at.Reach
	p.draft = nil
	wasArmed := p.armed
	p.armed = false
	switch {
	case made.Name != "" && p.moved:
		step := "Reshape"
		if p.grip == scene.Whole {
			step = "Move"
		}
		p.edit(step, func(chosen *marks.Annotation) { *chosen = made })
	case made.Name != "", isClick && (p.unchose || wasArmed):
	case made.Figure == marks.FigureText:
		p.write(at.Recorded)
	case isClick:
		p.draft, p.armed = &made, true
	default:
		p.add(made)
	}
}

// write asks for a text to put at a recorded point.
func (a *annotator) write(at marks.Point) {
	made := marks.Annotation{Figure: marks.FigureText, From: at, Colour: a.next.Colour, Size: a.next.Size}
	// Fyne takes the keyboard away as a click ends, so the dialog comes after it.
	a.ws.After(0, func() {
		a.askText("", func(text string) error {
			err := checkText(text, made.Figure)
			if err == nil {
				made.Text = strings.TrimSpace(text)
				a.add(made)
			}
			return err
		})
	})
}

// draw shows the chosen annotation's handles.
func (p *pen) draw(o picture.Overlay) {
	chosen := p.current()
	if chosen == nil {
		return
	}
	if p.draft != nil {
		chosen = p.draft
	}
	shown := picture.PictureOf(o.Recording, o.View)
	l, shows := shown.LayOut(o.Recording.Marks(), *chosen)
	if !shows {
		return
	}
	for _, pixel := range l.Handles {
		at := fyne.NewPos(float32(pixel.X)/o.Scale, float32(pixel.Y)/o.Scale)
		o.Disc(at, 6, look.Backdrop)
		o.Disc(at, 4.5, look.Text)
	}
	if chosen.Figure == marks.FigureText {
		o.Marks.Frame(chosen.Name, look.Text)
	}
}
