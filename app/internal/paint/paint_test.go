//go:build !nogui

package paint

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"
)

var white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}

func TestShapesCoverTheirArea(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(Surface)
		area float64
	}{
		"rectangle": {func(s Surface) { s.Fill(2, 3, 10, 5, white) }, 50},
		"line":      {func(s Surface) { s.Line(fyne.NewPos(5, 5), fyne.NewPos(35, 45), 2, white) }, 100 + math.Pi},
		"far line":  {func(s Surface) { s.Line(fyne.NewPos(-1e6, 20), fyne.NewPos(1e6, 20), 2, white) }, 100},
		"disc":      {func(s Surface) { s.Disc(fyne.NewPos(20, 20), 10, white) }, 100 * math.Pi},
		"ring":      {func(s Surface) { s.Ring(fyne.NewPos(20, 20), 10, 2, white) }, 40 * math.Pi},
	} {
		s := Surface{Pixels: image.NewRGBA(image.Rect(0, 0, 100, 100)), Scale: 2}
		c.draw(s)
		area := 0.0
		for i := 0; i < len(s.Pixels.Pix); i += 4 {
			area += float64(s.Pixels.Pix[i]) / 0xff / 4
		}
		if math.Abs(area/c.area-1) > 0.02 {
			t.Errorf("%s covers %.1f, want %.1f", name, area, c.area)
		}
	}
}

func TestDrawingStaysInsideTheSurface(t *testing.T) {
	whole, part := image.NewRGBA(image.Rect(0, 0, 60, 60)), image.Rect(20, 25, 40, 45)
	s := Surface{Pixels: whole.SubImage(part).(*image.RGBA), Scale: 1.3}
	random := rand.New(rand.NewPCG(1, 1))
	value := func() float32 {
		return []float32{float32(math.NaN()), float32(math.Inf(-1)), 1e30, 1, 1, 1, 1}[random.IntN(7)] * (random.Float32()*80 - 20)
	}
	at := func() fyne.Position { return fyne.NewPos(value(), value()) }
	for range 500 {
		s.Fill(value(), value(), value(), value(), white)
		s.Line(at(), at(), 3, white)
		s.Ring(at(), value(), 2, white)
		s.Pointer(at(), -6, white)
		s.Label(at(), "12.5 µs 速", Style{})
		s.Image(at(), whole)
	}
	for y := range 60 {
		for x := range 60 {
			if !image.Pt(x, y).In(part) && whole.RGBAAt(x, y).A != 0 {
				t.Fatalf("pixel %d, %d was painted", x, y)
			}
		}
	}
}

func TestTextIsAlignedAndCentredOnItsPosition(t *testing.T) {
	for align, left := range map[fyne.TextAlign]float64{fyne.TextAlignLeading: 0, fyne.TextAlignCenter: 0.5, fyne.TextAlignTrailing: 1} {
		s := Surface{Pixels: image.NewRGBA(image.Rect(0, 0, 200, 60)), Scale: 2}
		width := 2 * float64(s.Text(fyne.NewPos(50, 15), "HIH", Style{Align: align}))
		var ink image.Rectangle
		for i := range 200 * 60 {
			if x, y := i%200, i/200; s.Pixels.RGBAAt(x, y).A != 0 {
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		x, y := float64(ink.Min.X+ink.Max.X)/2, float64(ink.Min.Y+ink.Max.Y)/2
		if math.Abs(x-(100+(0.5-left)*width)) > 1.5 || math.Abs(y-30) > 1 {
			t.Errorf("alignment %v: text of width %v covers %v", align, width, ink)
		}
	}
}
