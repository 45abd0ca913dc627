//go:build !nogui

package app

import (
	"cmp"
	"errors"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/recipe"
)

// addOverlays shows on the picture what an export as displayed would carry.
func addOverlays(w *window) {
	var renderer render.Renderer
	w.addOverlay(func(o overlay) {
		d := o.doc
		// A comparison has its own labels in the same corners.
		if d.comparison == nil {
			renderer.Annotate(o.Pixels, o.view.Bounds(sizeOf(d.shown.info.Layout)), d.recipe.Overlays, render.Facts{
				Info: d.shown.info, Index: d.shown.index, Rate: d.state.Rate, MetresPerPixel: d.exportInput().MetresPerPixel / o.view.Scale,
			})
		}
	})

	var hidden render.Overlays
	w.closing.add(func(*document) { hidden = render.Overlays{} })
	w.addAction(action{label: "Overlays", group: viewOverlays, keys: []string{"Shift+T"},
		checked: func() bool { return w.doc.recipe.Overlays != render.Overlays{} },
		run: func() {
			w.doc.edit("Overlays", func(r *recipe.Recipe) {
				if r.Overlays == (render.Overlays{}) {
					r.Overlays = cmp.Or(hidden, render.Overlays{Time: true, Frame: true, ScaleBar: true})
				} else {
					hidden, r.Overlays = r.Overlays, render.Overlays{}
				}
			})
		}})
}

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

const needsRate = "this recording has no known rate: supply it first, with Ctrl+R"

// overlayControls edit the recipe's overlays, in the panel and in the dialog.
type overlayControls struct {
	w        *window
	switches []*ui.Check
	caption  *ui.Entry
}

func newOverlayControls(w *window) *overlayControls {
	c := &overlayControls{w: w}
	for _, s := range overlaySwitches {
		c.switches = append(c.switches, ui.NewCheck(s.label, func(on bool) {
			var wish render.Overlays
			*s.of(&wish) = on
			if w.doc.exportInput().Possible(wish) != wish {
				c.refuse(errors.New(s.lacking))
				return
			}
			c.change(func(o *render.Overlays) { *s.of(o) = on })
		}))
	}
	c.caption = ui.NewEntry("none", func(text string) { c.change(func(o *render.Overlays) { o.Caption = text }) })
	return c
}

func (c *overlayControls) checks() (checks []fyne.CanvasObject) {
	for _, check := range c.switches {
		checks = append(checks, check)
	}
	return checks
}

func (c *overlayControls) change(change func(*render.Overlays)) {
	if c.w.doc == nil {
		return
	}
	next := c.w.doc.recipe.Overlays
	change(&next)
	if err := next.Validate(); err != nil {
		c.refuse(err)
		return
	}
	c.w.doc.edit("Overlays", func(r *recipe.Recipe) { r.Overlays = next })
}

func (c *overlayControls) refuse(why error) {
	c.show()
	if top := c.w.topDialog(); top != nil {
		top.showProblem(why)
	} else {
		c.w.warn(sentence(why))
	}
}

func (c *overlayControls) show() {
	o := c.w.doc.exportInput().Possible(c.w.doc.recipe.Overlays)
	for i, s := range overlaySwitches {
		c.switches[i].Set(*s.of(&o))
	}
	c.caption.Set(o.Caption)
}
