//go:build !nogui

package compare

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// A cameraRow is the camera at one place of the list, with its offset.
type cameraRow struct {
	panel *panel
	place int
	view  *fyne.Container

	name, remove *ui.Button
	offset       *ui.Entry
	offsetRow    *fyne.Container
	// listed is nil while the row is hidden. Its offset was last written as offsetText.
	listed     *workspace.Camera
	offsetText string
}

func newCameraRow(p *panel, place int) *cameraRow {
	r := &cameraRow{panel: p, place: place}
	r.name = ui.NewButton("", func() {
		if r.listed.Recording == nil {
			p.locate(r.listed)
		} else {
			p.Picture.Activate(r.listed)
		}
	})
	r.name.Kind, r.name.Leading = ui.Flat, true
	r.name.Offers = func() []ui.MenuItem { return p.offers(r.listed) }
	r.remove = ui.NewIconButton(look.Close, fmt.Sprint("Remove camera ", place+1), func() { p.ws.Remove(r.listed) })
	r.offset = ui.NewEntry("", r.setOffset)
	step := func(icon look.Icon, way string, frames int) *ui.Button {
		return ui.NewIconButton(icon, fmt.Sprintf("Move camera %d one frame %s", place+1, way), func() { p.ws.Move(r.listed.Recording, frames) })
	}
	r.offsetRow = ui.Form(ui.Label(fmt.Sprint("Offset of ", place+1)),
		container.NewBorder(nil, nil, nil, ui.Bar(step(look.StepBack, "back", -1), step(look.StepOn, "on", 1)), r.offset))
	r.view = container.NewBorder(container.NewBorder(nil, nil, nil, r.remove, r.name), nil, nil, nil, r.offsetRow)
	return r
}

func (r *cameraRow) show() {
	cameras := r.panel.ws.Cameras()
	inUse := len(cameras) > max(r.place, 1)
	ui.SetVisible(r.view, inUse)
	if !inUse {
		r.listed = nil
		return
	}
	c := cameras[r.place]
	r.listed = c
	r.remove.SetEnabled(r.panel.ws.CanRemove(c))
	// The offsets count from the first camera.
	hasOffset := c.Recording != nil && r.place > 0
	ui.SetVisible(r.offsetRow, hasOffset)
	// What is being typed stays, unless the offset changes meanwhile.
	if hasOffset && c.Recording.LockText() != r.offsetText {
		r.offsetText = c.Recording.LockText()
		r.offset.Set(r.offsetText)
	}
	state := "missing"
	r.name.Tip = "Locate " + c.Path
	if c.Recording != nil {
		state, r.name.Tip = rateOf(c.Recording), "Work on "+c.Path
	}
	const room = sidepanel.Width - 170
	r.name.SetText(fmt.Sprintf("%d  %s · %s", r.place+1, ui.Shorten(c.Name(), room), state))
	r.name.SetOn(c.Recording != nil && c.Recording.IsLeader())
}

func rateOf(r *workspace.Recording) string {
	if rate := r.Info().Rate; rate > 0 {
		return units.Rate(rate)
	}
	return "no rate"
}

func (r *cameraRow) setOffset(text string) {
	ws := r.panel.ws
	r.offsetText = ""
	// An entry also reports when it loses the keyboard, which may be after its camera has gone.
	if r.listed == nil || !ws.Has(r.listed) || r.listed.Recording == nil {
		return
	}
	if lock, err := r.listed.Recording.ParseLock(text); err != nil {
		ws.Refuse(err)
	} else {
		ws.SetLock(r.listed.Recording, lock)
	}
	r.show()
}
