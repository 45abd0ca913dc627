//go:build !nogui

package look

import "fyne.io/fyne/v2"

// Canvas returns that of the program's one window, or nil. Fyne cannot name an
// object's canvas until it has painted it, and quick keys come sooner.
func Canvas() fyne.Canvas {
	windows := fyne.CurrentApp().Driver().AllWindows()
	if len(windows) == 0 {
		return nil
	}
	return windows[len(windows)-1].Canvas()
}

// Scale returns the number of screen pixels in one of Fyne's units.
func Scale() float32 {
	const long = 1000
	c := Canvas()
	if c == nil {
		return 1
	}
	pixels, _ := c.PixelCoordinateForPosition(fyne.NewPos(long, 0))
	return float32(pixels) / long
}
