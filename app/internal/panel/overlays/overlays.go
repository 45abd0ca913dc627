//go:build !nogui

// Package overlays writes the time, the frame, a scale bar and a caption on the
// picture, and has the controls for them.
package overlays

import (
	"cmp"
	"errors"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Add shows on the picture what an export as displayed would carry.
func Add(ws *workspace.Workspace, actions *action.Table, view *picture.View) {
	var renderer render.Renderer
	view.AddCameraOverlay(func(o picture.Overlay) {
		r, overlays := o.Recording, ws.Leader.Recipe().Overlays
		if !r.IsLeader() {
			overlays = view.Layout().Following(overlays, r.Recipe().Overlays.Caption)
		}
		renderer.Touch = o.Cover
		in := r.ExportInput()
		renderer.Annotate(o.Pixels, o.View.Bounds(picture.SizeOf(r.Shown.Info.Layout)), overlays, render.Facts{
			Info: r.ShownOnLeadersClock(), Index: r.Shown.Index, Rate: float64(ws.State.Rate), MetresPerPixel: in.MetresPerPixel / o.View.Scale, Bar: in.Bar,
		})
	})

	var hidden render.Overlays
	ws.Closing.Add(func(*workspace.Recording) { hidden = render.Overlays{} })
	actions.Add(action.Action{Label: "Overlays", Group: action.ViewOverlays, Keys: []string{"Shift+T"},
		Checked: func() bool { return isWritten(ws.Leader.Recipe().Overlays) },
		Run: func() {
			ws.Leader.Edit("Overlays", func(r *recipe.Recipe) {
				var next render.Overlays
				if isWritten(r.Overlays) {
					hidden = r.Overlays
				} else {
					next = cmp.Or(hidden, render.Overlays{Time: true, Frame: true, ScaleBar: true})
				}
				next.Marks, next.Plot = r.Overlays.Marks, r.Overlays.Plot
				r.Overlays = next
			})
		}})
}

// isWritten leaves out the marks and the plot, which have their own switches.
func isWritten(o render.Overlays) bool { return o != render.Overlays{Marks: o.Marks, Plot: o.Plot} }

var overlaySwitches = []struct {
	label string
	of    func(*render.Overlays) *bool
	// lacking says what to do if the overlay's fact is unknown.
	lacking string
}{
	{"Time", func(o *render.Overlays) *bool { return &o.Time }, needsRate},
	{"Frame", func(o *render.Overlays) *bool { return &o.Frame }, ""},
	{"Slow motion", func(o *render.Overlays) *bool { return &o.Speed }, needsRate},
	{"Scale bar", func(o *render.Overlays) *bool { return &o.ScaleBar }, "a scale bar needs a scale: calibrate on a line of known length first, in the Measure menu"},
}

const needsRate = "this recording has no known rate: supply it first, with Set the capture rate in the Edit menu"

// Controls edit the recipe's overlays, in the panel and in the dialog.
type Controls struct {
	ws       *workspace.Workspace
	dialogs  *dialog.Stack
	switches []*ui.Check
	Caption  *ui.Entry
}

// NewControls returns ones that refuse in the top dialog, if there is one. Dialogs is nil for a panel.
func NewControls(ws *workspace.Workspace, dialogs *dialog.Stack) *Controls {
	c := &Controls{ws: ws, dialogs: dialogs}
	for _, s := range overlaySwitches {
		c.switches = append(c.switches, ui.NewCheck(s.label, func(on bool) {
			var wish render.Overlays
			*s.of(&wish) = on
			if ws.Leader.ExportInput().Possible(wish) != wish {
				c.refuse(errors.New(s.lacking))
				return
			}
			c.change(func(o *render.Overlays) { *s.of(o) = on })
		}))
	}
	c.Caption = ui.NewEntry("none", func(text string) { c.change(func(o *render.Overlays) { o.Caption = text }) })
	return c
}

// OfferTimes shows or hides the switches for the time and the slow motion. They have no say in a strip.
func (c *Controls) OfferTimes(offered bool) {
	for i, s := range overlaySwitches {
		ui.SetVisible(c.switches[i], offered || s.lacking != needsRate)
	}
}

// Checks returns the switches for what is written on the picture.
func (c *Controls) Checks() (checks []fyne.CanvasObject) {
	for _, check := range c.switches {
		checks = append(checks, check)
	}
	return checks
}

func (c *Controls) change(change func(*render.Overlays)) {
	if c.ws.Leader == nil {
		return
	}
	next := c.ws.Leader.Recipe().Overlays
	change(&next)
	if err := next.Validate(); err != nil {
		c.refuse(err)
		return
	}
	c.ws.Leader.Edit("Overlays", func(r *recipe.Recipe) { r.Overlays = next })
}

func (c *Controls) refuse(why error) {
	c.Show()
	if c.dialogs != nil && c.dialogs.Top() != nil {
		c.dialogs.Top().ShowProblem(why)
	} else {
		c.ws.Refuse(why)
	}
}

// Show makes the controls agree with the recipe.
func (c *Controls) Show() {
	o := c.ws.Leader.Overlays()
	for i, s := range overlaySwitches {
		c.switches[i].Set(*s.of(&o))
	}
	c.Caption.Set(o.Caption)
}
