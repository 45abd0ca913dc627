//go:build !nogui

package app

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/internal/workspace"
)

// sensorsAmong takes the sensor files out of what was dropped. Attach comes after the
// others have begun to open, so that a recording may be dropped together with its sensors.
func (w *window) sensorsAmong(dropped []fyne.URI) (others []fyne.URI, attach func()) {
	var files []string
	for _, uri := range dropped {
		if workspace.IsSensorFile(pathOf(uri)) && w.dialogs.Top() == nil {
			files = append(files, pathOf(uri))
		} else {
			others = append(others, uri)
		}
	}
	return others, func() { w.ws.AttachSignals(files...) }
}
