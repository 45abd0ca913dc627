//go:build !nogui

package paint

import (
	"image"
	"math"

	"fyne.io/fyne/v2/canvas"
)

// NewRaster returns an object whose every pixel draw paints, at the next repaint
// after a Refresh. One pixel of the surface is one of the screen.
func NewRaster(draw func(Surface)) *canvas.Raster {
	var pixels image.RGBA
	raster := &canvas.Raster{ScaleMode: canvas.ImageScalePixels}
	raster.Generator = func(width, height int) image.Image {
		Reshape(&pixels, image.Rect(0, 0, max(width, 1), max(height, 1)))
		scale := float64(1)
		if units := raster.Size().Width; units >= 1 && width > 0 {
			// Fyne's scales are multiples of a tenth.
			scale = max(0.1, math.Round(float64(width)/float64(units)*10)/10)
		}
		draw(Surface{Pixels: &pixels, Scale: float32(scale)})
		return &pixels
	}
	return raster
}

// Reshape gives an image other bounds, reusing its memory. Its contents are then undefined.
func Reshape(img *image.RGBA, bounds image.Rectangle) {
	size := 4 * bounds.Dx() * bounds.Dy()
	if size > cap(img.Pix) {
		img.Pix = make([]byte, size)
	}
	img.Pix, img.Stride, img.Rect = img.Pix[:size], 4*bounds.Dx(), bounds
}
