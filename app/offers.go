//go:build !nogui

package app

import (
	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
)

// addOffers fills the general sections of a right click's menus. They draw on many
// parts, whose actions they name by their keys.
func (w *window) addOffers() {
	w.picture.Offer(action.PictureGeneral, func(picture.Pointer) []ui.MenuItem { return w.pictureItems() })
	w.timeline.Offer(action.TimelineGeneral, w.timelineItems)
}

// itemsOf takes an empty key for a separator.
func (w *window) itemsOf(keys ...string) (items []ui.MenuItem) {
	for _, key := range keys {
		items = append(items, w.actions.Items(w.actions.Bound[key])...)
	}
	return items
}

func (w *window) pictureItems() (items []ui.MenuItem) {
	if w.picture.Tool() != nil {
		items = append(w.itemsOf(escapeKey), ui.MenuItem{})
	}
	play, screen := w.itemsOf("Space")[0], w.itemsOf(fullScreenKey)[0]
	play.Label = "Play"
	if w.ws.State.Playing {
		play.Label = "Pause"
	}
	if w.host.FullScreen() {
		screen.Label, screen.Checked = "Leave full screen", false
	}
	items = append(items, play, w.actions.MenuItem(w.transport.Backwards), ui.MenuItem{})
	items = append(append(items, w.itemsOf("F", "1")...), screen)
	return append(items, w.itemsOf("", "A", "Shift+T", "", "Ctrl+C", "Ctrl+E")...)
}

func (w *window) timelineItems(index int, _ frame.Range) []ui.MenuItem {
	here := func(label, key string) ui.MenuItem {
		a := w.actions.Bound[key]
		return w.actions.MenuItem(&action.Action{Label: label, Enabled: a.Enabled, Run: func() {
			w.ws.GoTo(index)
			a.Run()
		}})
	}
	items := []ui.MenuItem{here("Play from here", "Space"), {}, here("Set the in point here", "I"), here("Set the out point here", "O")}
	items = append(items, w.itemsOf("X", "")...)
	if _, found := w.ws.Leader.MarkerAt(index); !found {
		items = append(items, here("Add a marker here", "M"))
	}
	if w.ws.Leader.IsTimed() {
		items = append(items, here("Set time zero here", "Ctrl+T"))
	}
	return append(append(items, ui.MenuItem{}), w.actions.Items(w.timeline.Zoom, w.timeline.Numbers)...)
}
