package render

import (
	"image"

	"example.org/jlx/frame"
)

// GreyWorld returns the gains that make an area of f grey on average: all of
// the picture if area is empty. Saturated pixels have lost their colour, and
// are left out. The gains are 1 if there is nothing to judge by.
func (s Settings) GreyWorld(f *frame.Frame, area image.Rectangle) (redGain, blueGain float64) {
	whole := image.Rect(0, 0, f.Width, f.Height)
	area = area.Intersect(whole)
	if area.Empty() {
		area = whole
	}
	if f.Pixel == frame.Grey {
		return 1, 1
	}
	var red, green, blue float64
	black, saturation := float64(s.sensorBlack), s.saturation(f.Layout)
	for y := area.Min.Y &^ 1; y < area.Max.Y; y += 2 {
		for x := area.Min.X &^ 1; x < area.Max.X; x += 2 {
			if r, g1, g2, b, ok := cell(f, x, y); ok && max(r, g1, g2, b) < saturation {
				red, green, blue = red+float64(r)-black, green+(float64(g1)+float64(g2))/2-black, blue+float64(b)-black
			}
		}
	}
	if min(red, green, blue) <= 0 {
		return 1, 1
	}
	return within(green/red, MinGain, MaxGain), within(green/blue, MinGain, MaxGain)
}

// cell returns the colours of the 2×2 cell at an even position.
func cell(f *frame.Frame, x, y int) (red, green1, green2, blue uint16, whole bool) {
	if f.Pixel == frame.RGB {
		return f.Sample(x, y, 0), f.Sample(x, y, 1), f.Sample(x, y, 1), f.Sample(x, y, 2), true
	}
	if x+1 >= f.Width || y+1 >= f.Height {
		return 0, 0, 0, 0, false
	}
	dx, dy := f.Pixel.Red()
	return f.Sample(x+dx, y+dy, 0), f.Sample(x+1-dx, y+dy, 0), f.Sample(x+dx, y+1-dy, 0), f.Sample(x+1-dx, y+1-dy, 0), true
}
