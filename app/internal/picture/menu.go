//go:build !nogui

package picture

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
)

// Offer adds to the menu of a right click on the picture.
func (v *View) Offer(s action.Section, items func(Pointer) []ui.MenuItem) {
	v.actions.Offer(s, func() []ui.MenuItem { return items(v.Pointer()) })
}

// TappedSecondary implements fyne.SecondaryTappable.
func (v *View) TappedSecondary(e *fyne.PointEvent) {
	if v.ws.Leader == nil || !v.ws.Leader.Shown.Exists() {
		return
	}
	v.tools.keyed = false
	v.moveTo(v.screen.align(e.Position))
	c := v.CameraUnderPointer()
	if c == nil || c.Recording == nil {
		v.actions.ShowOffers(e.AbsolutePosition, action.PictureCamera)
		return
	}
	v.Activate(c)
	// A camera that has just been added may have no picture yet, and so nothing on it.
	if !v.ws.Leader.Shown.Exists() {
		v.actions.ShowOffers(e.AbsolutePosition, action.PictureCamera)
		return
	}
	v.actions.ShowOffers(e.AbsolutePosition, action.PictureMark, action.PictureCamera, action.PictureGeneral)
}
