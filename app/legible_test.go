//go:build !nogui

package app

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/reach"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// lettersOf returns what the letters of a text take of the window.
func lettersOf(p *reach.Placed, text *canvas.Text) image.Rectangle {
	least, size := text.MinSize(), text.Size().Max(text.MinSize())
	x, y := p.At.X, p.At.Y+size.Height/2
	switch text.Alignment {
	case fyne.TextAlignCenter:
		x += (text.Size().Width - least.Width) / 2
	case fyne.TextAlignTrailing:
		x += text.Size().Width - least.Width
	}
	return image.Rect(int(x+1), int(y-text.TextSize/2), int(x+least.Width-1), int(y+text.TextSize/2))
}

// expectLegible fails if a text in view lies on another, or is cut off at its end.
func (r *rig) expectLegible(where string) {
	r.t.Helper()
	// A paragraph knows its height once it has been given its width.
	r.scene()
	scene, taken := r.scene(), map[image.Rectangle]string{}
	for _, p := range scene {
		text, is := p.Object.(*canvas.Text)
		if !is || strings.TrimSpace(text.Text) == "" {
			continue
		}
		letters := lettersOf(p, text)
		shows := func(x, y int) bool { return p.Has(fyne.NewPos(float32(x), float32(y))) }
		if !shows(letters.Min.X+1, letters.Min.Y) || !shows(letters.Min.X+1, letters.Max.Y) {
			continue
		}
		// An entry scrolls its text.
		if scene.Top(fyne.NewPos(float32(letters.Min.X+1), float32(letters.Min.Y)), reach.Is[*ui.Entry]) != nil {
			continue
		}
		if !shows(letters.Max.X-1, letters.Min.Y) {
			r.t.Errorf("%s, %q is cut off", where, text.Text)
		}
		for other, name := range taken {
			if letters.Overlaps(other) {
				r.t.Errorf("%s, %q at %v covers %q at %v", where, text.Text, letters, name, other)
			}
		}
		taken[letters] = text.Text
	}
}

func TestEveryMenuAndTabIsLegible(t *testing.T) {
	r := newRig(t, smallDemo)
	m := r.useMouse()
	if r.layout.narrow {
		t.Errorf("the top row needs %v for the titles of its tabs", r.layout.widestTop)
	}
	r.ws.Notify("Brief news.")
	r.ws.Warn(strings.Repeat("A long warning. ", 20))
	for _, size := range []fyne.Size{r.canvas.Size(), leastSize} {
		r.host.Resize(size)
		for _, a := range r.actions.In(action.ViewMenu) {
			if a.Submenu != "Side panel" {
				continue
			}
			r.actions.Do(a)
			r.expectLegible("with the " + a.Label)
			if width := r.tabs.Current.Content.MinSize().Width; width > sidepanel.Width {
				t.Errorf("the %s needs a width of %v", a.Label, width)
			}
		}
		for menu := range action.MenuCount {
			m.Click(menu.String())
			r.expectLegible("in the menu " + menu.String())
			for _, item := range m.Controls() {
				if item.Obstacle == control.OutOfView {
					t.Errorf("%q is out of view in a window of %v", item.Label, size)
				}
			}
			r.press("Escape")
		}
	}
}

func TestLabelsKeepOffTheTimeAndTheHint(t *testing.T) {
	r := newRig(t, smallDemo)
	// coveredBy returns the pixels of the picture that a change paints over.
	coveredBy := func(change func()) (covered image.Rectangle) {
		before := r.screenPixels()
		change()
		r.settle()
		after := r.screenPixels()
		for y := range after.Rect.Dy() {
			for x := range after.Rect.Dx() {
				if before.RGBAAt(x, y) != after.RGBAAt(x, y) {
					covered = covered.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		return covered
	}
	r.picture.UseTool(&picture.Tool{})
	r.settle()
	hint := coveredBy(func() { r.picture.UseTool(&picture.Tool{Hint: func() string { return "Click on something." }}) })
	clock := coveredBy(func() { r.ws.Leader.Edit("Overlays", func(next *recipe.Recipe) { next.Overlays.Time = true }) })
	taken := map[string]image.Rectangle{"the hint": hint, "the time": clock}
	r.ws.Leader.EditMarks("Annotations", func(set *marks.Set) {
		for _, place := range []image.Rectangle{hint, hint, clock, clock} {
			middle, a := place.Min.Add(place.Size().Div(2)), marks.Annotation{Figure: marks.FigureText, Text: "A label"}
			a.From.X, a.From.Y = r.picture.Zoom().ToPicture(float64(middle.X), float64(middle.Y))
			set.Annotate(a)
		}
	})
	r.settle()
	for name, plate := range r.picture.Marks().Plates {
		for other, place := range taken {
			if plate.Empty() || place.Empty() || plate.Overlaps(place) {
				t.Errorf("%s at %v covers %s at %v", name, plate, other, place)
			}
		}
		taken[name] = plate
	}
	if len(taken) != 6 {
		t.Errorf("on the picture are only %v", taken)
	}
}

func TestEveryDialogOfTheMenusIsLegible(t *testing.T) {
	r := newRig(t, smallDemo)
	m, opened := r.useMouse(), 0
	for _, a := range r.actions.All {
		if a.Name() == a.Label && !slices.Contains(r.actions.In(action.HelpMenu), a) || !r.actions.Allows(a) {
			continue
		}
		r.actions.Do(a)
		r.turn()
		if d := r.dialogs.Top(); d != nil {
			opened++
			r.expectLegible("in the dialog " + d.Title)
			if button := cmp.Or(d.Verb, "Close"); !m.Sees(button) {
				t.Errorf("%s lacks its button %s among %v", d.Title, button, m.Controls())
			}
		}
		r.closeOverlays()
	}
	if opened < 10 {
		t.Errorf("only %d dialogs opened", opened)
	}
}
